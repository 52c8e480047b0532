using ConsensusCluster.Core;
using static ConsensusCluster.Formats.ColumnProfile;

namespace ConsensusCluster.Formats;

/// <summary>Finds a line that holds a count, more headings, units or totals, and would become a vertex.</summary>
/// <param name="file">What was read.</param>
/// <param name="plan">How it was read.</param>
/// <param name="request">The user's flags.</param>
internal sealed class StrayRows(PartitionFile file, PartitionPlan plan, InputRequest request)
{
    private const string IsCount =
        "this line seems to count the rows below it; --table-header yes skips it, and no reads it as a vertex";
    private const string DeleteIt = "delete it, or give --partition-format to keep it";
    private const int MostHeadings = 3;

    private readonly List<ColumnProfile> runs = file.Profiles;
    private readonly IdList ids = file.Ids ?? IdList.Range(0, 0);

    /// <summary>The row at either end that has no whole number in any column of whole numbers.</summary>
    private int? OddEnd => runs[0].OddEnd is { } row
        && runs.TrueForAll(run => run.OddEnd == row && !Vocabulary.MeansNoCluster(run.LoneWord)) ? row : null;

    /// <summary>Refuses a few words among many numbers, where they lead their lines as headings do.</summary>
    public void CheckClusters()
    {
        if (ids.Codes.NameCount == 0 || ids.Count < ManyValues || 5L * ids.Codes.NameCount > ids.Count)
        {
            return;
        }

        // Such a list keeps the order of the file.
        int[] words =
            [.. Enumerable.Range(0, ids.Count).Where(row => ids.CodeAt(row) < 0 && !Sample.IsWhole(ids[row]))];
        if (words.Length > 0
            && words.All(row => row == 0 || ids.CodeAt(row - 1) < 0 || file.LineOf(row - 1) != file.LineOf(row)))
        {
            throw Fault(words[0], $"{ids.Quoted(words[0])} stands among numbers, so it seems to be a heading or a "
                + $"remark; {DeleteIt}");
        }
    }

    /// <summary>Refuses a long list of labels of which some lines, or all, are no labels.</summary>
    public void CheckLabels(List<SampleRow> top)
    {
        (ColumnProfile labels, int rows) = (runs[0], file.RowCount);
        bool allDiffer = labels.Distinct == labels.Rows, hasNoHeader = labels.Name == "" && request.TableHeader is null;
        bool IsFirstAlone() => labels.Partition.Sizes[labels.Partition[0]] == 1;
        bool ArePairs() => top.TrueForAll(row => row[0].AsSpan().ContainsAny(':', '='))
            && top.DistinctBy(row => row[0].Split(':', '=')[1]).Count() < top.Count / 2;
        (long line, string? cause) = top[0][0] switch
        {
            _ when allDiffer && file.BlankRows.Any(row => row > 0 && row < rows) =>
                (0, "its lines all differ and come in blocks, which seem to be clusters; put each cluster on one line"),
            _ when allDiffer && ArePairs() =>
                (top[0].Line, "each line seems to hold a vertex and its label; separate them by a comma or a space"),
            string first when hasNoHeader && first == $"{rows - 1}" && labels.Distinct < rows / 2 && IsFirstAlone() =>
                (top[0].Line, IsCount),
            string first when hasNoHeader && first == labels.LoneWord && Vocabulary.IsLabel(first) => (top[0].Line,
                "this header comes again below, so the file seems to hold several runs; give each a file or a column"),
            _ when labels.OddEnd > 0 && labels.LoneWord!.Any(char.IsAsciiDigit)
                && labels.LoneWord.AsSpan().ContainsAny(":= ") => (file.LineOf(rows - 1), NoNumber(labels)),
            _ => (0L, (string?)null),
        };
        if (cause is not null)
        {
            throw new InputException(file.Name, line, cause);
        }

        // pandas heads a Series without a name with 0.
        if (hasNoHeader && request.Graph is null && top[0][0] == "0" && labels.Partition.Codes.AloneCount == 1
            && IsFirstAlone())
        {
            plan.Findings.Note(file.Name, "first_row", $"took line {top[0].Line} ('0') as a vertex, which is alone; "
                + $"{Setting.Option("table-header", "yes")} reads it as a header");
        }
    }

    public void CheckTable(TableLayout layout)
    {
        if (OddEnd is { } end && (ids.Count == 0 ? runs.Count > 1 : IsUnlikeNeighbour(end)))
        {
            throw Fault(end, NoNumber(runs[0]));
        }

        // The first id is the number of the others, which are names or count from 0.
        if (request.TableHeader is null && !layout.HasHeader && ids.Count > ManyValues && ids.CodeAt(0) == ids.Count - 1
            && Enumerable.Range(1, ids.Count - 1).All(row => ids.CodeAt(row) < 0 || ids.CodeAt(row) == row - 1))
        {
            throw Fault(0, IsCount);
        }

        // Every row of a result was a vertex to the run that wrote it.
        if (layout.Names is not ["vertex", "cluster", ..] && Heading() is { } odd)
        {
            throw Fault(odd, $"{ids.Quoted(odd)} is unlike the other ids and reads as a heading or a sum, so it seems "
                + $"to be no vertex; {DeleteIt}");
        }

        // Each column of whole numbers has one word of its own, which the first row holds.
        if (!layout.HasHeader && runs.Count > 1
            && plan.Sample!.Rows.Find(top => top.Line == file.LineOf(0)) is { } first
            && runs.TrueForAll(run => first.Cells.Contains(run.LoneWord) && !Vocabulary.MeansNoCluster(run.LoneWord))
            && runs.DistinctBy(run => run.LoneWord).Count() == runs.Count)
        {
            throw Fault(0, "this line comes again further down, as a header does when tables are joined; "
                + "delete the later ones, or give --partition-format to keep them");
        }
    }

    /// <summary>Reports a last row called Total, or a row at an end whose id is the only name among numbers.</summary>
    public void ReportOddId()
    {
        int last = ids.Count - 1;
        bool IsOdd(int row) => row >= 0 && ids.CodeAt(row) < 0
            && ((ids.Codes.NameCount == 1 && ids.Count > 2) || (row == last && IsTotal(ids[row])));
        if (Array.FindAll([last, Math.Min(0, last)], IsOdd) is [int row, ..])
        {
            plan.Findings.Warn($"{file.Name}:{file.LineOf(row)}", "odd_vertex",
                $"took {ids.Quoted(row)} as a vertex; if the row holds totals or units, delete it");
        }
    }

    /// <summary>Where each row is a run, a score or a count may stand before or after the vertices.</summary>
    public void CheckRunRows()
    {
        int[] ends = ids.Count < ManyValues ? [] : [0, ids.Count - 1];
        string shape = Sample.Shape(ids[ids.Count / 2]);
        bool IsSeries() =>
            shape.EndsWith('0') && Enumerable.Range(4, ids.Count - 8).All(column => Sample.Shape(ids[column]) == shape);
        if ((OddEnd ?? ends.FirstOrDefault(end => Sample.Shape(ids[end]) != shape && IsSeries(), -1))
            is >= 0 and int odd)
        {
            string doubt = $"column {Wording.Quote(ids[odd])} is unlike the others, and may describe each run";
            plan.Findings.Warn(file.Name, "odd_vertex", plan.Basis == Basis.Given ? doubt
                : throw Fault(0, $"the table has a row for each run, but {doubt}; {DeleteIt}"));
        }
    }

    private static string NoNumber(ColumnProfile column) => $"this line has {Wording.Quote(column.LoneWord!)} where "
        + $"every other has a whole number, so it seems to be no vertex; {DeleteIt}";

    private static bool IsTotal(string id) => id.ToUpperInvariant() is "TOTAL" or "TOTALS" or "GRAND TOTAL" or "SUM";

    private static bool IsTableWord(string id) =>
        IsTotal(id) || id.EndsWith(':') || Vocabulary.IsId(id) || Vocabulary.IsListOfRuns(id)
        || Vocabulary.NamesClusters(id) || id.ToUpperInvariant() is "ALL" or "MEAN" or "COUNT" or "TYPE";

    /// <summary>
    /// Among ids that all have digits: a first or last row whose id is a word of tables, as in the further header rows
    /// that pandas writes, or the dots that stand for rows left out.
    /// </summary>
    private int? Heading()
    {
        bool IsWord(int row) => ids.CodeAt(row) < 0 && !ids.Text(row, []).ContainsAnyInRange((byte)'0', (byte)'9');
        bool IsStray(int row) =>
            ids[row] is ".." or "..." || ((row < MostHeadings || row == ids.Count - 1) && IsTableWord(ids[row]));
        int[] words = ids.Count < ManyValues || ids.Codes.NameCount == 0 ? []
            : [.. Enumerable.Range(0, ids.Count).Where(IsWord).Take(MostHeadings + 2)];
        return words.Length <= MostHeadings + 1 && Array.FindAll(words, IsStray) is [int stray, ..] ? stray : null;
    }

    private bool IsUnlikeNeighbour(int end) => (runs.Count > 1 || Sample.IsReal(runs[0].LoneWord!))
        && Sample.Shape(ids[end]) != Sample.Shape(ids[end == 0 ? 1 : end - 1]);

    private InputException Fault(int row, string cause) => new(file.Name, file.LineOf(row), cause);
}
