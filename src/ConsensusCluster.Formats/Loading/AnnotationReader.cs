using ConsensusCluster.Core;

namespace ConsensusCluster.Formats;

/// <summary>The user's labels on the vertices of a job.</summary>
/// <param name="Labels">The labels. Their levels are those that some vertex has, in natural order.</param>
/// <param name="LabelsElsewhere">The labels that the file gives only to vertices that the job lacks.</param>
/// <param name="Findings">What the user should know about the file.</param>
internal sealed record LoadedAnnotation(
    Annotation Labels, IReadOnlyList<string> LabelsElsewhere, IReadOnlyList<Finding> Findings);

/// <summary>Reads one column of labels as texts. The file and the job may each have other vertices too.</summary>
internal static class AnnotationReader
{
    /// <param name="given">A file or <c>FILE:COLUMN</c>. The default is <c>cluster</c>, or the only column.</param>
    /// <param name="ids">The vertices of the job.</param>
    /// <param name="cancellation">Stops the work.</param>
    /// <param name="points">The file of the job's points, if it has one: its rows are the vertices in order.</param>
    /// <exception cref="InputException">The file is faulty, or has none of the vertices.</exception>
    public static LoadedAnnotation Read(string given, VertexIds ids, string? points, CancellationToken cancellation)
    {
        (string path, string? column) = PartitionPaths.SplitColumn(given) ?? new PartitionPath(given);
        string? idColumn = FileIdentity.AreSame(path, points ?? "") ? "none" : null;
        var request = new InputRequest { MissingLabels = MissingLabels.Absent, KeepLabels = true, IdColumn = idColumn };
        var choice = new ColumnChoice(column is null ? [] : [column]) { Default = "cluster" };
        PartitionFile read = PartitionLoader.ReadOne(path, request, choice, cancellation);
        PartitionFile file = FirstRows.Settle([read], new GraphFile("", ids.Count).NamedBy(ids.List))[0];
        List<Finding> findings = [.. file.Findings];
        int[] vertexOfRow = Match(file, ids, findings), own = file.Columns[0].Partition.ToPartialLabels();
        (string Text, int[] Vertices)[] labels = [.. Enumerable.Range(0, own.Length)
            .Where(row => own[row] >= 0)
            .GroupBy(row => own[row])
            .Select(rows => (Text: file.LabelOf!(rows.First()),
                rows.Select(row => vertexOfRow[row]).Where(vertex => vertex >= 0).ToArray()))
            .OrderBy(label => label.Text, Comparer<string>.Create(NaturalOrder.Compare))];
        (string Text, int[] Vertices)[] here = Array.FindAll(labels, label => label.Vertices.Length > 0);
        int[] codes = [.. Enumerable.Repeat(-1, ids.Count)];
        for (int level = 0; level < here.Length; level++)
        {
            Array.ForEach(here[level].Vertices, vertex => codes[vertex] = level);
        }

        return new LoadedAnnotation(
            new Annotation(codes, [.. here.Select(label => label.Text)]),
            [.. labels.Where(label => label.Vertices.Length == 0).Select(label => label.Text)],
            findings);
    }

    public static LoadedAnnotation Read(string given, VertexIds ids, CancellationToken cancellation = default) =>
        Read(given, ids, null, cancellation);

    /// <summary>The vertex of each row, or -1: by id, or else by order if both sides have the same number.</summary>
    private static int[] Match(PartitionFile file, VertexIds ids, List<Finding> findings)
    {
        if (file.Ids is { } own)
        {
            int[] byId = own.PositionsIn(ids.List);
            bool onlyCounts = ids.List.RangeStart is 0 or 1 && own.Count == ids.Count;
            if (onlyCounts && own.Sorted().RangeStart is int first && first == 1 - ids.List.RangeStart)
            {
                findings.Note(file.Name, "paired_by_place", $"took its ids to count the vertices from {first}");
                return own.PositionsIn(IdList.Range(first, ids.Count));
            }

            if (byId.Max() >= 0)
            {
                return byId;
            }

            if (!onlyCounts || !file.IsTable)
            {
                throw IdMismatch.Error(file.Name, 0, own, "this job", ids.List, file.Reading);
            }
        }

        if (ids.Positions is not { } order || !file.HasRows(order.Count))
        {
            throw new InputException(file.Name, $"its {Words.Count(file.RowCount, "label")} have no vertex ids, and "
                + $"cannot pair with the {Words.Vertices(ids.Count)} of this job in order; add a column of ids");
        }

        if (file.Ids is not null || order.RangeStart is not (0 or 1))
        {
            findings.Note(file.Name, "paired_by_order", "its rows were paired with the vertices in order");
        }

        int[] vertices = order.PositionsIn(ids.List);
        return file.RowCount == order.Count ? vertices
            : Array.ConvertAll(file.PlacesAmongBlanks(), place => vertices[place]);
    }
}
