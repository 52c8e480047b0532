namespace ConsensusCluster.Formats;

/// <summary>Settles from the graph and the other files whether a first row is a header or a vertex.</summary>
internal static class FirstRows
{
    // A few other files say as much as thousands.
    private const int MostWitnesses = 8;

    /// <summary>The vertices that the files name if every doubtful row is one; null if they name none.</summary>
    public static KnownVertices? Evidence(PartitionFile[] files) =>
        Array.Find(files, file => file.Ids is not null) is { Ids: { } ids } file
            ? new(VertexSubsets.Union([ids, VertexIds.FromNames(file.Doubt?.Id is { } id ? [id] : []).List]), file.Name,
                Coverage.InDoubt)
            : null;

    /// <summary>The files, of which each that was read in the wrong way is read again.</summary>
    public static PartitionFile[] Settle(PartitionFile[] files, GraphFile? graph)
    {
        PartitionFile[] witnesses = [.. files.OrderBy(file => file.Doubt is not null).Take(MostWitnesses)];
        return Array.ConvertAll(files, file =>
        {
            PartitionFile[] others = Array.FindAll(witnesses, other => !ReferenceEquals(other, file));
            return file.Doubt is { } doubt && IsVertex(file, doubt, graph, others) == doubt.IsHeader
                ? doubt.ReadOtherWay() : file;
        });
    }

    /// <summary>Null if nothing shows what the row is.</summary>
    private static bool? IsVertex(PartitionFile file, FirstRowDoubt doubt, GraphFile? graph, PartitionFile[] others)
    {
        bool? ByCount(int count) => (file.HasRows(count), file.HasRows(count + (doubt.IsHeader ? -1 : 1))) switch
        {
            (true, _) => !doubt.IsHeader,
            (_, true) => doubt.IsHeader,
            _ => null,
        };
        if (doubt.Id is { } id && (graph is not null || others.Any(other => other.Ids is not null)))
        {
            // A graph shows a vertex that was taken for a header, but not the reverse: vertices may lack edges.
            bool? byGraph = graph is null ? null : graph.ListsVertices && ByCount(graph.VertexCount) == true;
            return doubt.IsHeader && file.Ids!.Has(id) ? false : IsNamedElsewhere(id, graph, others) ?? byGraph;
        }

        // A file that may leave out vertices has them all if its ids cannot be row numbers.
        bool IsWhole(PartitionFile other) => other.Ids is null || other.Missing != MissingLabels.Absent
            || (graph is null && !other.Ids.IsWithin(IdList.Range(0, file.RowCount + 2)));
        if (Array.Find(others, other => other.Doubt is null && IsWhole(other)) is { } whole)
        {
            return ByCount(whole.RowCount);
        }

        if (graph is not null)
        {
            return ByCount(graph.VertexCount) ?? NeedsRow(graph, file.RowCount - (doubt.IsHeader ? 0 : 1));
        }

        // The others only show that there are at least so many vertices, and nothing if they share the doubt.
        bool Shares(PartitionFile other) => other.Doubt?.Text == doubt.Text && other.Doubt.IsHeader == doubt.IsHeader;
        return others.Any(other => !Shares(other) && ByCount(other.RowCount) == true) ? true : null;
    }

    /// <summary>Whether the other inputs have a vertex; null if they need not have it.</summary>
    private static bool? IsNamedElsewhere(string id, GraphFile? graph, PartitionFile[] others)
    {
        IEnumerable<IdList?> lists =
            others.Where(other => graph is null || other.Doubt is null).Select(other => other.Ids);
        if (lists.Concat(graph?.Namings.Select(naming => naming.Ids) ?? []).Any(ids => ids?.Has(id) == true))
        {
            return true;
        }

        bool Lacks(PartitionFile other) =>
            other is { Ids: not null, Missing: not MissingLabels.Absent } && other.Doubt?.Id != id;
        return graph is null && others.Any(Lacks) ? false : null;
    }

    /// <summary>Whether an edge list has a number beyond the rows below the doubtful one.</summary>
    private static bool? NeedsRow(GraphFile graph, int rows) =>
        graph is { ListsVertices: false, Namings: [{ Ids: { AreNumbers: true, Count: > 0 } ids }] }
            ? ids.CodeAt(ids.Count - 1) - Math.Min(1, ids.CodeAt(0)) >= rows : null;
}
