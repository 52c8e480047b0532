using ConsensusCluster.Core;

namespace ConsensusCluster.Formats;

/// <summary>
/// Puts the graph and every partition on one numbering. The search breaks ties by vertex number, so the numbering
/// depends on nothing but the ids: numbers ascend, and names follow their table or, without one, natural order.
/// </summary>
internal sealed class VertexMatcher
{
    private readonly InputRequest request;
    private readonly List<string> notes;
    private readonly List<PartitionFile> files;

    // The partition files that have ids, or else the truth. The first sets the order, whatever the order of the arguments.
    private readonly List<PartitionFile> named;
    private readonly bool truthLeads;

    private IdList? numbering;
    private IdList? rowOrder;
    private string owner = "";

    // The ids of the rows of files that have none, and where that order comes from.
    private IdList? positions;
    private string positionsOwner = "";

    public VertexMatcher(InputRequest request, IReadOnlyList<PartitionFile> partitions, PartitionFile? truth, List<string> notes)
    {
        (this.request, this.notes) = (request, notes);
        files = truth is null ? [.. partitions] : [.. partitions, truth];
        named = new List<PartitionFile>(partitions).FindAll(file => file.Ids is not null);
        truthLeads = named.Count == 0 && truth?.Ids is not null;
        named = truthLeads ? [truth!] : named;
        if (named.Count == 0)
        {
            return;
        }

        PartitionFile leader = named[0];
        foreach (PartitionFile file in named)
        {
            leader = file.IsTable && (!leader.IsTable || NaturalOrder.Compare(file.Name, leader.Name) < 0) ? file : leader;
        }

        named.RemoveAt(named.FindIndex(file => ReferenceEquals(file, leader)));
        named.Insert(0, leader);
        IdList ids = leader.Ids!;
        numbering = leader.IsTable && !truthLeads && !ids.AreNumbers ? ids : ids.Sorted();
        (rowOrder, owner, positionsOwner) = (leader.IsTable ? ids : numbering, leader.Name, leader.Name);
        positions = ids.AreNumbers ? numbering : leader.IsTable ? ids : null;
    }

    public static bool IsIdentity(int[] map)
    {
        for (int i = 0; i < map.Length; i++)
        {
            if (map[i] != i)
            {
                return false;
            }
        }

        return true;
    }

    /// <summary>The ids that were read from a file of partitions.</summary>
    public IdList? IdsOf(string file) => named.Find(read => read.Name == file)?.Ids;

    /// <summary>The vertices that an edge list must keep to, if the partitions name them.</summary>
    public KnownVertices? VerticesForEdgeList()
    {
        named.ForEach(file => RowsOf(file, file.Ids!));
        return numbering is null ? null : new KnownVertices(numbering, owner, named[0].Reading);
    }

    /// <summary>Matches the graph's vertices, and returns what builds it. Building waits until every file is known to fit.</summary>
    public Func<EdgeSource> MatchGraph(GraphFile graph)
    {
        IdList ids = graph.ListsVertices ? MatchListed(graph) : graph.Namings[0].Ids;
        if (numbering is null)
        {
            numbering = rowOrder = EdgeListVertices(graph, ids);
            (owner, positionsOwner, positions) = (graph.Name, graph.Name, ids.AreNumbers ? numbering : null);
        }

        bool same = ids == numbering || (ids.RangeStart is { } start && start == numbering.RangeStart);
        int[]? map = same ? null : ids.PositionsIn(numbering);
        return () => graph.Edges(numbering.Count, map is null || IsIdentity(map) ? null : map);
    }

    /// <summary>Every file on the common numbering, the truth last.</summary>
    public (PartitionFile[] Files, VertexIds Ids) MatchPartitions()
    {
        if (numbering is null)
        {
            // With nothing to count by, blank lines are labels only where that makes the files agree.
            int count = files.Find(file => file.WithBlankLines is null)?.RowCount
                ?? (files.TrueForAll(file => file.RowCount == files[0].RowCount) ? files[0] : files[0].WithBlankLines!).RowCount;
            numbering = rowOrder = positions = IdList.Range(request.FirstId ?? 0, count);
            owner = positionsOwner = files[0].Name;
        }

        var matched = new PartitionFile[files.Count];
        var ownNotes = new string?[files.Count];
        new Parallelism(request.Threads).For(files.Count, i =>
        {
            PartitionFile file = files[i].Ids is null ? ByPosition(files[i], out ownNotes[i]) : files[i];
            matched[i] = RowsOf(file, file.Ids!) is { } vertexOfRow ? file with { Columns = [.. file.Columns.Select(column => Reorder(column, vertexOfRow))] } : file;
        });
        notes.AddRange(ownNotes.OfType<string>().Take(3));
        return (matched, new VertexIds(numbering, rowOrder == numbering ? null : rowOrder!.PositionsIn(numbering)));
    }

    private static NamedPartition Reorder(NamedPartition column, int[] vertexOfRow)
    {
        int[] labels = new int[vertexOfRow.Length];
        for (int row = 0; row < labels.Length; row++)
        {
            labels[vertexOfRow[row]] = column.Partition[row];
        }

        return column with { Partition = Partition.FromLabels(labels) };
    }

    private IdList MatchListed(GraphFile graph)
    {
        var matcher = new GraphMatcher(graph, request, notes);
        IdList ids = named.Count > 0 ? matcher.Match(named) : matcher.OwnIds();
        if (numbering is null || (truthLeads && ids.Count == numbering.Count))
        {
            numbering = ids.AreNumbers ? ids.Sorted() : ids;
            rowOrder = truthLeads && named[0].IsTable ? rowOrder : ids;
        }

        owner = ids.Count == numbering.Count && named.Count == 0 || ids.RangeStart is not null ? graph.Name : owner;
        (positions, positionsOwner) = (ids, graph.Name);
        return ids;
    }

    /// <summary>The vertices of an edge list that only files without ids accompany. Those may have rows for vertices without edges.</summary>
    private IdList EdgeListVertices(GraphFile graph, IdList ids)
    {
        if (files.Count == 0 || ids.Count == files[0].RowCount || ids.Count == files[0].WithBlankLines?.RowCount || !ids.AreNumbers)
        {
            return ids;
        }

        (int lowest, int highest) = ids.Count == 0 ? (0, 0) : (ids.CodeAt(0), ids.CodeAt(ids.Count - 1));
        int count = highest > files[0].RowCount ? (files[0].WithBlankLines ?? files[0]).RowCount : files[0].RowCount;
        int first = request.FirstId ?? (lowest == 0 ? 0 : highest >= count ? 1 : throw new InputException(graph.Name,
            $"its ids run from {lowest} to {highest} and {files[0].Name} has {count} rows without ids, so they could count from 0 or from 1; say which with --first-id"));
        if (highest < 0 || lowest < first || highest - first >= count)
        {
            throw new InputException(files[0].Name, $"it has {Wording.Count(count, "row")} without ids, but {graph.Name} has {Wording.Vertices(ids.Count)}, "
                + $"from {ids[0]} to {ids[ids.Count - 1]}{IdMismatch.Aside(files[0].Reading)}");
        }

        notes.Add($"{files[0].Name}: took its rows as the vertices {first} to {first + count - 1}, of which {count - ids.Count} have no edge in {graph.Name}");
        return IdList.Range(first, count);
    }

    private PartitionFile ByPosition(PartitionFile file, out string? note)
    {
        note = null;
        if (file.SingletonIds is { } own && own.Count == numbering!.Count && IdMismatch.Absent(own, numbering).Count == 0)
        {
            return file with { Ids = own };
        }

        if (positions is null)
        {
            throw new InputException(file.Name, $"it gives labels without vertex ids, and the names in {owner} have no order to pair them with; "
                + $"add a column of ids{IdMismatch.Aside(file.Reading)}");
        }

        if (file.RowCount != positions.Count && file.WithBlankLines?.RowCount != positions.Count)
        {
            throw new InputException(file.Name, $"it has {Wording.Count(file.RowCount, "row")} of labels, "
                + $"but {positionsOwner} has {Wording.Vertices(positions.Count)}{IdMismatch.Aside(file.Reading)}");
        }

        if (positions.RangeStart is not (0 or 1))
        {
            note = $"{file.Name} has no vertex ids, so its rows were paired with the vertices of {positionsOwner} in order "
                + $"({Wording.Examples(Enumerable.Range(0, positions.Count).Select(row => positions[row]))})";
        }

        return (file.RowCount == positions.Count ? file : file.WithBlankLines!) with { Ids = positions };
    }

    /// <summary>The vertex of each row of a file, or null if its rows are already in order.</summary>
    private int[]? RowsOf(PartitionFile file, IdList ids)
    {
        if (ids == numbering || (ids.RangeStart is { } start && start == numbering!.RangeStart && ids.Count == numbering.Count))
        {
            return null;
        }

        int[] vertexOfRow = ids.PositionsIn(numbering!);
        int stranger = Array.IndexOf(vertexOfRow, -1);
        if (stranger >= 0 || ids.Count != numbering!.Count)
        {
            throw IdMismatch.Error(file.Name, stranger >= 0 ? file.LineOf(stranger) : 0, ids, owner, numbering!, file.Reading);
        }

        return IsIdentity(vertexOfRow) ? null : vertexOfRow;
    }
}
