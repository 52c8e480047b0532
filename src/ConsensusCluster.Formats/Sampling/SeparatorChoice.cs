namespace ConsensusCluster.Formats;

/// <summary>Tells how the first lines of a text are split into fields.</summary>
internal static class SeparatorChoice
{
    /// <summary>
    /// Why a byte that splits most rows is still not the separator. Each is judged against splitting at spaces,
    /// which most files never need.
    /// </summary>
    private static readonly Func<Sample, Lazy<Sample>, bool>[] Objections =
        [LiesWithinQuotes, MixesTabsAndSpaces, IsDecimalComma, IsPartOfNames];

    /// <summary>The lines, split by the separator that gives the most rows one width.</summary>
    /// <param name="lines">The top of the text.</param>
    /// <param name="needsColumns">Whether a single column, such as <c>T cell;</c>, is no possible reading.</param>
    public static Sample Choose(SampleLines lines, bool needsColumns)
    {
        foreach (byte terminator in ";,"u8)
        {
            if (lines.MostEndIn(terminator) && Choose(lines, terminator) is { Width: > 1 } ended
                && (needsColumns || ended.Separator != Fields.Whitespace || ended.ColumnIs(0, Sample.IsReal)))
            {
                return ended;
            }
        }

        return Choose(lines, terminator: 0);
    }

    // Spaces come last, since names may hold them.
    private static Sample Choose(SampleLines lines, byte terminator)
    {
        var spaced = new Lazy<Sample>(() => new Sample(lines, Fields.Whitespace, terminator), isThreadSafe: false);
        Sample? best = null;
        foreach (byte separator in "\t;,|"u8)
        {
            if (separator != terminator && lines.Contain(separator))
            {
                var candidate = new Sample(lines, separator, terminator);
                int split = candidate.Rows.FindAll(row => row.Count > 1).Count;
                if (2 * split >= candidate.Rows.Count && split > 0 && (best is null || Score(candidate) > Score(best))
                    && !Array.Exists(Objections, objection => objection(candidate, spaced)))
                {
                    best = candidate;
                }
            }
        }

        return best ?? spaced.Value;
    }

    private static int Score(Sample sample) => sample.Width > 1 ? sample.UsualRows : 0;

    // "1" "Smith, J" "Lee, A"
    private static bool LiesWithinQuotes(Sample candidate, Lazy<Sample> bySpaces) =>
        candidate.Lines.HaveQuotes && bySpaces.Value is { Width: > 1 } spaced
        && spaced.UsualRows >= candidate.UsualRows / 2 && !spaced.HasUnquoted(candidate.Separator);

    // "1<tab>2" above "2 3"
    private static bool MixesTabsAndSpaces(Sample candidate, Lazy<Sample> bySpaces) =>
        candidate.Separator == '\t' && candidate.Rows.Exists(row => Array.Exists(row.Cells, AreSpacedNumbers))
        && bySpaces.Value.ColumnIs(0, Sample.IsReal);

    // 1 2 0,5
    private static bool IsDecimalComma(Sample candidate, Lazy<Sample> bySpaces) =>
        candidate.Separator == ',' && (candidate.Lines.Contain((byte)' ') || candidate.Lines.Contain((byte)'\t'))
        && bySpaces.Value is { Width: >= 3 } spaced && spaced.UsualRows >= candidate.UsualRows
        && spaced.ColumnIs(2, Sample.IsReal) && spaced.ColumnIs(0, HasNoComma) && spaced.ColumnIs(1, HasNoComma);

    // sp|P04637 sp|Q00987
    private static bool IsPartOfNames(Sample candidate, Lazy<Sample> bySpaces) =>
        candidate.Separator == '|' && bySpaces.Value is { Width: > 1 } spaced
        && Array.IndexOf(spaced.Rows[^1].Cells, "|") < 0;

    private static bool AreSpacedNumbers(string cell) =>
        cell.Contains(' ') && Array.TrueForAll(cell.Split(' ', StringSplitOptions.RemoveEmptyEntries), Sample.IsReal);

    private static bool HasNoComma(string cell) => !cell.Contains(',');
}
