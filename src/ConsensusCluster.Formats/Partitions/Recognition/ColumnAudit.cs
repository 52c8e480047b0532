using ConsensusCluster.Core;

namespace ConsensusCluster.Formats;

/// <summary>What a whole column's labels look like.</summary>
/// <param name="Labels">The column as a partition.</param>
/// <param name="Missing">How many labels are missing.</param>
/// <param name="Kind">What the others are.</param>
/// <param name="Largest">The largest that is a whole number.</param>
internal sealed record ColumnProfile(NamedPartition Labels, int Missing, LabelKind Kind, long Largest)
{
    public string Name => Labels.Name;

    public Partition Partition => Labels.Partition;

    /// <summary>The number of rows that have a label.</summary>
    public int Rows => Partition.VertexCount - Missing;

    public int Distinct => Partition.CommunityCount - Missing;
}

/// <summary>What most of a column's different labels are.</summary>
internal enum LabelKind
{
    Whole,
    Decimal,
    Text,

    /// <summary>Whole numbers, with some rows that list several of them.</summary>
    Lists,
}

/// <summary>Refuses a table, once it is read, whose columns are not what they were taken for: a run each.</summary>
internal sealed class ColumnAudit(string file, List<ColumnProfile> columns)
{
    public const string OneRowEach = "a table needs one row for each vertex and one column for each run";
    public const string NoOverlap = "clusters may not overlap";

    private const int ManyValues = 20, MostWitnesses = 8, MostListed = 40, MostStackedColumns = 6, RowsBeyondChance = 60;

    /// <summary>The refusal of a table that has a row for each vertex in each run.</summary>
    public static string Stacked(string evidence) => $"the table looks stacked (run, vertex, label), since {evidence}; "
        + $"{OneRowEach}, which pivot in pandas or pivot_wider in R makes";

    /// <summary>Refuses columns that the user did not pick and that are not runs.</summary>
    public void CheckRuns()
    {
        if (columns.Find(column => column.Kind == LabelKind.Lists) is { } lists)
        {
            throw new InputException(file, $"some rows list several clusters{In(lists)}, but {NoOverlap}");
        }

        if (columns.Exists(column => EdgeWords.IsSource(column.Name)) && columns.Exists(column => EdgeWords.IsTarget(column.Name)))
        {
            throw new InputException(file, "its columns are a source and a target, so this is an edge list for --graph, and no partition");
        }

        if (AreIndicators())
        {
            throw new InputException(file, "its columns of 0 and 1 seem to mark one cluster each; "
                + $"give each vertex its cluster in one column, and mind that {NoOverlap}");
        }

        if (columns.Find(column => Fault(column) is not null) is not { } odd)
        {
            return;
        }

        List<ColumnProfile> rest = [.. columns.Take(MostListed).Where(column => Fault(column) is null)];
        string[] others = [.. (rest.Exists(AgreesWithAnother) ? rest.Where(AgreesWithAnother) : rest).Select(column => column.Name)];
        throw new InputException(file, $"{(odd.Name.Length > 0 ? $"column {Wording.Quote(odd.Name)}" : "it")} {Fault(odd)}, not labels; "
            + (others.Length > 0 ? $"pick the runs with --columns or FILE:COLUMN; likely ones are {ColumnChoice.List(others)}"
                : "cluster such data first or, if these are labels after all, pick them as FILE:COLUMN"));
    }

    /// <summary>The columns of text, such as a sample's name, that agree with none of the numbered runs beside them.</summary>
    public List<ColumnProfile> Strangers()
    {
        List<ColumnProfile> texts = columns.FindAll(column => column is { Kind: LabelKind.Text, Rows: >= ManyValues });
        return texts.Count is > 0 and <= MostListed && columns.Exists(IsNumbered) ? texts.FindAll(text => !AgreesWithAnother(text)) : [];
    }

    /// <summary>Refuses a narrow table without ids in which two columns together name the rows.</summary>
    public void CheckNotStacked()
    {
        foreach (ColumnProfile run in columns.Count is >= 3 and <= MostStackedColumns ? columns : [])
        {
            if (columns.Find(vertex => vertex != run && AreRunAndVertex(run, vertex)) is { } vertex)
            {
                throw new InputException(file, Stacked(
                    $"each value of column {Wording.Quote(vertex.Name)} comes once for each of column {Wording.Quote(run.Name)}"));
            }
        }
    }

    private static string In(ColumnProfile column) => column.Name.Length > 0 ? $" in column {Wording.Quote(column.Name)}" : "";

    // Two runs always have some pair of vertices in common, unless the table is tiny.
    private static bool AreRunAndVertex(ColumnProfile run, ColumnProfile vertex)
    {
        long grid = (long)run.Distinct * vertex.Distinct;
        bool fillsGrid = run.Rows >= RowsBeyondChance ? 3L * run.Rows >= grid
            : run.Rows == grid && (run.Rows >= 12 || ColumnWords.NameVertices(vertex.Name));
        return run.Distinct > 1 && run.Distinct <= vertex.Distinct && run.Rows <= grid && vertex.Distinct < vertex.Rows
            && run.Missing + vertex.Missing == 0 && fillsGrid && PairsInBoth(run.Partition, vertex.Partition) == 0;
    }

    private static long PairsInBoth(Partition a, Partition b) =>
        (a.JoinedPairs + b.JoinedPairs - PartitionDistances.Between(a.WithAbsentAlone(), b.WithAbsentAlone()).Mirkin) / 2;

    // Clusters are mostly numbered from 0 or 1 without gaps.
    private static bool IsNumbered(ColumnProfile column) => column.Kind == LabelKind.Whole && column.Distinct >= 0.9 * column.Largest;

    // Label propagation names a cluster after one of its vertices.
    private static bool MayNameVertices(ColumnProfile column) =>
        column.Largest <= column.Partition.VertexCount && 2 * column.Largest >= column.Rows;

    // Measurements take many values, of which none is common.
    private static bool IsScattered(ColumnProfile column) =>
        (column.Distinct >= ManyValues || (column.Rows >= 8 && column.Distinct > 0.8 * column.Rows))
        && (column.Partition.Codes.Sizes is not [int largest, ..] || largest <= Math.Max(3, column.Rows / 8));

    // The few rows that each column marks add up to about all rows.
    private bool AreIndicators() => columns.Count >= 3
        && columns.TrueForAll(column => column is { Kind: LabelKind.Whole, Largest: 1, Distinct: 2, Rows: >= ManyValues })
        && columns.Sum(column => column.Rows - column.Partition.Codes.Sizes[0]) / (double)columns[0].Rows is >= 0.8 and <= 1.25
        && !AgreesWithAnother(columns[0]);

    private string? Fault(ColumnProfile column) =>
        IsMeasurement(column) ? "holds measurements"
        : columns.Count > 1 && column is { Kind: LabelKind.Text, Rows: >= ManyValues } && column.Distinct == column.Rows
            ? "gives each row a name of its own"
        : null;

    private bool IsMeasurement(ColumnProfile column)
    {
        bool isNamedSo = ColumnWords.NameMeasurement(column.Name) && !ColumnWords.NameRun(column.Name) && column.Distinct > 2;
        return column.Kind switch
        {
            LabelKind.Text => false,
            _ when IsNumbered(column) => isNamedSo && columns.Count > 1 && !AgreesWithAnother(column),
            _ when isNamedSo => true,
            LabelKind.Whole when ColumnWords.NameRun(column.Name) || columns.TrueForAll(MayNameVertices) => false,
            LabelKind.Decimal when columns.Count == 1 => IsScattered(column) && 2 * column.Distinct > column.Rows,
            _ => columns.Count > 1 && IsScattered(column) && !AgreesWithAnother(column),
        };
    }

    /// <summary>Whether rows of one value tend to share a label in another column too, as they do among runs.</summary>
    private bool AgreesWithAnother(ColumnProfile column)
    {
        Partition own = column.Partition;
        double pairs = column.Rows * (column.Rows - 1.0) / 2;
        return own.JoinedPairs > column.Rows / 10 && columns
            .Where(other => other != column && other.Distinct > 1 && !ColumnWords.NameMeasurement(other.Name))
            .OrderBy(other => other.Kind == LabelKind.Whole ? 0 : 1)
            .Take(MostWitnesses)
            .Any(other => PartitionDistances.Between(own, other.Partition).AdjustedRand >= 0.25 || LiesWithin(other.Partition));

        bool LiesWithin(Partition coarse)
        {
            double chance = coarse.JoinedPairs / pairs, share = (double)PairsInBoth(own, coarse) / own.JoinedPairs;
            return share - chance > 0.7 * (1 - chance);
        }
    }
}
