using ConsensusCluster.Core;
using static ConsensusCluster.Formats.ColumnProfile;

namespace ConsensusCluster.Formats;

/// <summary>
/// Refuses a table, once it is read, whose columns are not what they were taken for: a run each. A column passes if its
/// name says that it is a run, or if it agrees with others.
/// </summary>
/// <param name="file">The table.</param>
/// <param name="columns">Its columns of labels.</param>
/// <param name="hasHeader">Whether their names come from the file.</param>
internal sealed class ColumnAudit(string file, List<ColumnProfile> columns, bool hasHeader)
{
    private const string PointsOrColumns = Wording.UsePoints + ", or pick labels with --columns";
    private const int MostWitnesses = 8, MostListed = 40;

    private readonly ILookup<string, ColumnProfile> series = columns.ToLookup(column => SeriesOf(column.Name));

    /// <summary>Whether a column has no label, or only one word, such as <c>None</c>, beside numbered runs.</summary>
    public static Predicate<ColumnProfile> SaysNothing(List<ColumnProfile> columns, bool hasHeader)
    {
        bool dropsWords = hasHeader && columns.Exists(column => column is { IsNumbered: true, Distinct: > 1 });
        return column =>
            column.Rows == 0 || (dropsWords && column is { Kind: LabelKind.Text, Distinct: 1, Rows: >= 8 });
    }

    /// <summary>Refuses columns that the user did not pick and that are not runs.</summary>
    public void CheckRuns()
    {
        if (WholeFault() is { } cause)
        {
            throw new InputException(file, cause);
        }

        ColumnProfile? odd = columns.Find(column => Fault(column) is not null);
        List<ColumnProfile> strangers = Strangers();
        if (odd is null && strangers.Count == 0)
        {
            return;
        }

        string suspect =
            hasHeader ? "a batch, a sample or a measurement" : "a batch, or part of a name that needs quotes";
        cause = odd is null ? $"column {strangers[0].Quoted} does not agree with the runs, so it seems to be {suspect}"
            : $"{(odd.Name.Length > 0 ? $"column {odd.Quoted}" : "it")} {Fault(odd)}, not labels";
        string[] likely = [.. columns.Take(MostListed)
            .Where(column => hasHeader && Fault(column) is null && !strangers.Contains(column))
            .Where(column => Vocabulary.NamesClusters(column.Name) || AgreesWithAnother(column))
            .Select(column => column.Name)];
        throw new InputException(file, $"{cause}; " + likely switch
        {
            [] => odd is null ? "pick the runs with --columns" : PointsOrColumns,
            _ => $"pick the runs with --columns; likely ones are {Words.Examples(likely.Select(Wording.Quote), 4)}",
        });
    }

    /// <summary>Reports what passes the checks and may still be a mistake.</summary>
    public void Report(List<Finding> findings)
    {
        if (columns.Find(column => Vocabulary.MeansNoCluster(column.LoneWord)) is { } worded)
        {
            findings.Note(file, "word_as_cluster", $"took {Wording.Quote(worded.LoneWord!)}{In(worded)} as a cluster "
                + $"like any other; write NA for a missing label");
        }
    }

    private static string In(ColumnProfile column) => column.Name.Length > 0 ? $" in column {column.Quoted}" : "";

    // r1, r2 and r3 are a series, and so are a, b and c.
    private static string SeriesOf(string name) => name.Length == 1 ? "" : Sample.Shape(name);

    private string? WholeFault() => columns.Find(column => column.Kind == LabelKind.Lists) switch
    {
        { } lists => $"some rows list several clusters{In(lists)}, but {Wording.NoOverlap}",
        _ when AreIndicators() => "its columns of 0 and 1 seem to mark one cluster each; "
            + $"give each vertex its cluster in one column, since {Wording.NoOverlap}",
        _ when AreCounts() => $"its columns neither agree nor are named as runs; {PointsOrColumns}",
        _ => null,
    };

    // The few rows that each column marks add up to about all rows.
    private bool AreIndicators() => columns.Count >= 3
        && columns.TrueForAll(
            column => column is { Kind: LabelKind.Whole, Largest: 1, Distinct: 2, Rows: >= ManyValues })
        && columns.Sum(
            column => column.Rows - column.Partition.Codes.Sizes[0]) / (double)columns[0].Rows is >= 0.8 and <= 1.25
        && !AgreesWithAnother(columns[0]);

    private bool AreCounts() => hasHeader && columns.Count >= 4
        && columns.TrueForAll(column => column is { Kind: LabelKind.Whole, Rows: >= ManyValues })
        && !columns.Exists(column => Vocabulary.NamesClusters(column.Name))
        && 2 * series.Max(names => names.Count()) < columns.Count
        && 2 * columns.Take(MostWitnesses).Count(MatchesAnother) < Math.Min(MostWitnesses, columns.Count);

    private string? Fault(ColumnProfile column) => column switch
    {
        _ when IsMeasurement(column) => "holds measurements",
        { Kind: LabelKind.Text, Rows: >= ManyValues } when columns.Count > 1 && column.Distinct == column.Rows =>
            "gives each row a name of its own",
        _ => null,
    };

    private bool IsMeasurement(ColumnProfile column)
    {
        bool isNamedRun = Vocabulary.NamesRun(column.Name);
        bool isNamedSo = Vocabulary.NamesMeasurement(column.Name) && !isNamedRun && column.Distinct > 2;
        bool isScattered = columns.Count > 1 && column.IsScattered;
        return column.Kind switch
        {
            LabelKind.Text => false,
            _ when column.IsNumbered => isNamedSo && columns.Count > 1 && !AgreesWithAnother(column),
            _ when isNamedSo => true,
            LabelKind.Whole when isNamedRun => false,

            // A table of neighbours also names vertices, and each of its columns lies within the clusters.
            LabelKind.Whole when columns.TrueForAll(other => other.MayNameVertices) =>
                isScattered && columns.Count > 2 && column.Distinct < 0.8 * column.Rows && !MatchesAnother(column),
            LabelKind.Decimal when columns.Count == 1 => column.IsScattered && 2 * column.Distinct > column.Rows,
            _ => isScattered && !AgreesWithAnother(column),
        };
    }

    /// <summary>
    /// The columns that no name vouches for and that have nothing in common with the runs beside them.
    /// </summary>
    private List<ColumnProfile> Strangers()
    {
        Predicate<ColumnProfile> isRun = hasHeader
            ? column => Vocabulary.NamesClusters(column.Name) || series[SeriesOf(column.Name)].Count() > 1
            : column => column.Kind != LabelKind.Text;
        List<ColumnProfile> doubted =
            [.. columns.Where(column => !isRun(column) && column.Rows >= ManyValues).Take(MostListed)];
        if (doubted.Count == 0)
        {
            return [];
        }

        List<ColumnProfile> runs = columns.FindAll(column => isRun(column) && column.Distinct > 1);
        runs = runs.Count > 0
            ? runs : doubted.FindAll(column => column.Kind == LabelKind.Whole && MatchesAnother(column));
        bool IsStranger(ColumnProfile column) => column.Distinct == 1
            ? column.Kind == LabelKind.Text && runs[0].Kind != LabelKind.Text
            : Spread(runs).All(column.IsUnrelatedTo) && !runs.Contains(column);
        return runs.Count == 0 ? [] : doubted.FindAll(IsStranger);
    }

    // Runs often go from coarse to fine, so witnesses come from all along the table.
    private static IEnumerable<ColumnProfile> Spread(List<ColumnProfile> runs) =>
        runs.Where((_, place) => place % (1 + (runs.Count / MostWitnesses)) == 0);

    private bool AgreesWithAnother(ColumnProfile column) => Witnesses(column).Any(column.AgreesWith);

    private bool MatchesAnother(ColumnProfile column) => Witnesses(column).Any(column.Matches);

    private IEnumerable<ColumnProfile> Witnesses(ColumnProfile column) => columns
        .Where(other => other != column && other.Distinct > 1 && !Vocabulary.NamesMeasurement(other.Name))
        .Take(MostListed)
        .OrderBy(other => other.Kind == LabelKind.Whole ? 0 : 1)
        .Take(MostWitnesses);
}
