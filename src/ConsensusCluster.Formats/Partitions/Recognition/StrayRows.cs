namespace ConsensusCluster.Formats;

/// <summary>Finds a first or last row that holds a count, units or totals, and would become a vertex.</summary>
internal static class StrayRows
{
    public const string Count =
        "this line seems to count the rows below it; --table-header yes skips it, and no reads it as a vertex";

    public static string Refusal(ColumnProfile column) =>
        $"this line has {Wording.Quote(column.LoneWord!)} where every other has a whole number, "
            + "so it seems to be no vertex; "
        + "delete it or, if it is one, give the format with --partition-format";

    /// <summary>The row at either end that has no whole number in any column of whole numbers.</summary>
    public static int? OddEnd(IReadOnlyList<ColumnProfile> columns) =>
        columns[0].OddEnd is { } row
            && columns.All(column => column.OddEnd == row && !ColumnWords.MeansNoCluster(column.LoneWord))
            ? row : null;

    /// <summary>Whether the first of some ids is the number of the others, which are names or count from 0.</summary>
    public static bool StartsWithCount(List<int> ids) => ids.Count > ColumnProfile.ManyValues && ids[0] == ids.Count - 1
        && ids.Index().Skip(1).All(id => id.Item < 0 || id.Item == id.Index - 1);

    /// <summary>A last row called Total, or a first or last row whose id is the only name among numbers.</summary>
    public static int? OddId(List<int> ids, IdCodes codes) => ids switch
    {
        [.., < 0 and int last] when codes.ToString(last)
            .ToUpperInvariant() is "TOTAL" or "TOTALS" or "GRAND TOTAL" or "SUM" => ids.Count - 1,
        [_, _, .., < 0] when codes.NameCount == 1 => ids.Count - 1,
        [< 0, _, _, ..] when codes.NameCount == 1 => 0,
        _ => null,
    };
}
