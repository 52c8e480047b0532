using static ConsensusCluster.Formats.ColumnProfile;

namespace ConsensusCluster.Formats;

/// <summary>Finds a narrow table without ids whose rows are not vertices, but a vertex in a run, or an edge.</summary>
internal static class StackedTable
{
    public const int MostColumns = 6;

    private const int RowsBeyondChance = 60;

    /// <summary>Why the rows are not vertices; null if they may be.</summary>
    public static string? Fault(List<ColumnProfile> columns)
    {
        if (columns.Count is < 2 or > MostColumns)
        {
            return null;
        }

        foreach (ColumnProfile run in columns.Count > 2 ? columns : [])
        {
            if (columns.Find(vertex => vertex != run && AreRunAndVertex(run, vertex)) is { } vertex)
            {
                return Wording.Stacked(
                    $"each value of column {vertex.Quoted} comes once for each of column {run.Quoted}");
            }
        }

        if (AreEnds(columns[0], columns[1]))
        {
            return "no two rows have the same first two values, so this is an edge list for --graph, and no partition";
        }

        return columns.Find(column => RepeatsVertices(column, columns) || CountsRuns(column)) is { } even
            ? Wording.Stacked($"each value of column {even.Quoted} comes {even.Rows / even.Distinct} times")
            : null;
    }

    // Two runs always have some pair of vertices in common, unless the table is tiny.
    private static bool AreRunAndVertex(ColumnProfile run, ColumnProfile vertex)
    {
        long grid = (long)run.Distinct * vertex.Distinct;
        bool fillsGrid = run.Rows >= RowsBeyondChance ? 3L * run.Rows >= grid
            : run.Rows == grid && (run.Rows >= 12 || Vocabulary.NamesVertices(vertex.Name));
        return run.Distinct > 1 && run.Distinct <= vertex.Distinct && run.Rows <= grid && vertex.Distinct < vertex.Rows
            && run.Missing + vertex.Missing == 0 && fillsGrid && run.PairsInBoth(vertex) == 0;
    }

    private static bool AreEnds(ColumnProfile source, ColumnProfile target) =>
        Math.Min(source.Distinct, target.Distinct) >= ManyValues && source.PairsByChance(target) >= 1
        && source.PairsInBoth(target) == 0;

    // Where several settings together name a run, no one column pairs with the vertices.
    private static bool RepeatsVertices(ColumnProfile column, List<ColumnProfile> columns) =>
        column is { IsEven: true, Distinct: >= ManyValues } && !Vocabulary.NamesClusters(column.Name)
        && (column.Kind == LabelKind.Text || columns.Exists(other => other.IsEven && other.Distinct < ManyValues))
        && !columns.Exists(other => other != column
            && (column.Partition[0] == column.Partition[1] ? column.AgreesWith(other) : column.Matches(other)));

    private static bool CountsRuns(ColumnProfile column) =>
        column is { IsEven: true, Rows: >= ManyValues } && Vocabulary.IsListOfRuns(column.Name);
}
