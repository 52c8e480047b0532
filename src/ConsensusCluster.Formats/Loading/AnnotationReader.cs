using ConsensusCluster.Core;

namespace ConsensusCluster.Formats;

/// <summary>The user's labels on the vertices of a job.</summary>
/// <param name="Labels">The labels. Their levels are those that some vertex has, in natural order.</param>
/// <param name="LabelsElsewhere">The labels that the file gives only to vertices that the job lacks.</param>
/// <param name="Findings">What the user should know about the file.</param>
internal sealed record LoadedAnnotation(
    Annotation Labels, IReadOnlyList<string> LabelsElsewhere, IReadOnlyList<Finding> Findings);

/// <summary>Reads one column of labels, with their texts. The file and the job may each have vertices of their own.</summary>
internal static class AnnotationReader
{
    /// <param name="given">A file or <c>FILE:COLUMN</c>. Without a column it is <c>cluster</c>, or the only one.</param>
    /// <param name="ids">The vertices of the job.</param>
    /// <param name="cancellation">Stops the work.</param>
    /// <exception cref="InputException">The file is faulty, or has none of the vertices.</exception>
    public static LoadedAnnotation Read(string given, VertexIds ids, CancellationToken cancellation = default)
    {
        (string path, string? column) = PartitionPaths.SplitColumn(given) ?? new PartitionPath(given);
        List<string> notes = [];
        var choice = new ColumnChoice(column is null ? [] : [column]);
        PartitionFile file = new PartitionReader(new() { MissingLabels = MissingLabels.Absent }, cancellation)
            .Read(path, PartitionFormat.Auto, choice, notes);
        choice.CheckAllMatched(path);
        if (file.Columns.Count > 1)
        {
            throw new InputException(file.Name, $"pick one column as {file.Name}:COLUMN from "
                + ColumnChoice.List(file.Columns.Select(named => named.Name)));
        }

        int[] vertexOfRow = (file.Ids ?? ids.List).PositionsIn(ids.List);
        if (vertexOfRow.Length != file.RowCount || vertexOfRow.Max() < 0)
        {
            throw new InputException(file.Name, "its vertices are not those of this job");
        }

        int[] own = file.Columns[0].Partition.ToPartialLabels();
        var labels = Enumerable.Range(0, own.Length).Where(row => own[row] >= 0).GroupBy(row => own[row])
            .Select(rows => (Text: file.LabelOf(rows.First()), Vertices: rows.Select(row => vertexOfRow[row])
                .Where(vertex => vertex >= 0).ToArray()))
            .OrderBy(label => label.Text, Comparer<string>.Create(NaturalOrder.Compare))
            .ToLookup(label => label.Vertices.Length > 0);
        int[] codes = new int[ids.Count];
        Array.Fill(codes, -1);
        foreach ((int level, (_, int[] vertices)) in labels[true].Index())
        {
            Array.ForEach(vertices, vertex => codes[vertex] = level);
        }

        return new LoadedAnnotation(
            new Annotation(codes, [.. labels[true].Select(label => label.Text)]),
            [.. labels[false].Select(label => label.Text)],
            notes.ConvertAll(note => Finding.Note("reading", note)));
    }
}
