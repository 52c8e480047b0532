namespace ConsensusCluster.Formats;

/// <summary>Finds a row that holds a count, more headings, units or totals, and would become a vertex.</summary>
internal static class StrayRows
{
    public const string Count =
        "this line seems to count the rows below it; --table-header yes skips it, and no reads it as a vertex";

    public const string HeaderAgain = "this line comes again further down, as a header does when tables are joined; "
        + "delete the later ones or, if they are vertices, give the format with --partition-format";

    private const string IfVertex = "if it is one, give the format with --partition-format";
    private const int MostHeadings = 3;

    public static string Refusal(string id) =>
        $"{id} is unlike the other ids and reads as a heading or a sum, so it seems to be no vertex; "
        + $"delete this line or, {IfVertex}";

    public static string Refusal(ColumnProfile column) =>
        $"this line has {Wording.Quote(column.LoneWord!)} where every other has a whole number, "
        + $"so it seems to be no vertex; delete it or, {IfVertex}";

    /// <summary>The row at either end that has no whole number in any column of whole numbers.</summary>
    public static int? OddEnd(IReadOnlyList<ColumnProfile> columns) =>
        columns[0].OddEnd is { } row
            && columns.All(column => column.OddEnd == row && !ColumnWords.MeansNoCluster(column.LoneWord))
            ? row : null;

    /// <summary>Whether each column of whole numbers has one word of its own, which the first row holds.</summary>
    public static bool RepeatsHeader(IReadOnlyList<ColumnProfile> columns, SampleRow first) => columns.Count > 1
        && columns.All(column => first.Cells.Contains(column.LoneWord) && !ColumnWords.MeansNoCluster(column.LoneWord))
        && columns.DistinctBy(column => column.LoneWord).Count() == columns.Count;

    /// <summary>
    /// Among ids that all have digits: a first or last row whose id is a word of tables, as in the further header rows
    /// that pandas writes, or the dots that stand for rows left out.
    /// </summary>
    public static int? Heading(List<int> ids, IdCodes codes)
    {
        bool HasDigit(int row) => ids[row] >= 0 || codes.Text(ids[row], []).ContainsAnyInRange((byte)'0', (byte)'9');
        if (ids.Count < ColumnProfile.ManyValues || codes.NameCount == 0)
        {
            return null;
        }

        int[] wordy = [.. Enumerable.Range(0, ids.Count).Where(row => !HasDigit(row)).Take(MostHeadings + 2)];
        bool IsStray(int row, string id) =>
            id is ".." or "..." || ((row < MostHeadings || row == ids.Count - 1) && IsTableWord(id));
        int found = Array.FindIndex(wordy, row => IsStray(row, codes.ToString(ids[row])));
        return found >= 0 && wordy.Length <= MostHeadings + 1 ? wordy[found] : null;
    }

    /// <summary>Whether the first of some ids is the number of the others, which are names or count from 0.</summary>
    public static bool StartsWithCount(List<int> ids) => ids.Count > ColumnProfile.ManyValues && ids[0] == ids.Count - 1
        && ids.Index().Skip(1).All(id => id.Item < 0 || id.Item == id.Index - 1);

    /// <summary>A last row called Total, or a first or last row whose id is the only name among numbers.</summary>
    public static int? OddId(List<int> ids, IdCodes codes) => ids switch
    {
        [.., < 0 and int last] when IsTotal(codes.ToString(last)) => ids.Count - 1,
        [_, _, .., < 0] when codes.NameCount == 1 => ids.Count - 1,
        [< 0, _, _, ..] when codes.NameCount == 1 => 0,
        _ => null,
    };

    private static bool IsTotal(string id) => id.ToUpperInvariant() is "TOTAL" or "TOTALS" or "GRAND TOTAL" or "SUM";

    private static bool IsTableWord(string id) =>
        IsTotal(id) || id.EndsWith(':') || HeaderWords.IsId(id) || ColumnWords.NameListOfRuns(id)
        || ColumnWords.NameClusters(id) || id.ToUpperInvariant() is "ALL" or "MEAN" or "COUNT" or "TYPE";
}
