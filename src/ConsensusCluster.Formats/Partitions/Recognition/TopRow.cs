namespace ConsensusCluster.Formats;

/// <summary>What can be said of a row near the top of a table, beside the rows below it.</summary>
/// <param name="sample">The top of the file.</param>
/// <param name="index">The row.</param>
/// <param name="isFirst">Whether nothing but a title stands above it.</param>
internal sealed class TopRow(Sample sample, int index, bool isFirst)
{
    private const int ManyRows = 30;

    private readonly SampleRow row = sample.Rows[index];
    private readonly List<SampleRow> below = sample.Rows[(index + 1)..];

    public int Width => sample.Width;

    public bool IsLast => below.Count == 0;

    /// <summary>Whether the row is as wide as the table, or lacks only the corner, as R's header does.</summary>
    public bool Fits => row.Count == Width || LacksCell || (row.Count > Width && Filled <= Width);

    public bool LacksCell => row.Count == Width - 1;

    public bool IsFull => Fits && Filled >= Math.Min(2, Width);

    public bool IsFirstCellAlone => Filled == 1 && Width > 1;

    public bool HasEmptyCorner => row[0].Length == 0 && Width > 1;

    public bool IsAllNumbers => Array.TrueForAll(row.Cells, Sample.IsReal);

    public bool FollowsRows => index > 0 && !isFirst;

    public bool IdIsLikeNext => LookAlike(row[0], below[0][0]);

    public bool IsIdAndNumbers => (Sample.IsWhole(row[0]) || IdIsLikeNext) && row.Cells.Skip(1).All(Sample.IsWhole);

    public bool IdIsTextOverNumbers => IsTextOverNumbers(0);

    /// <summary>
    /// Whether the first cell has a kind of character, such as a space or a capital, that no id below has.
    /// </summary>
    public bool IdIsOfAnotherStyle =>
        below.Count > 1 && !IdIsLikeNext && !below.Exists(other => Style(other[0]) == Style(row[0]));

    public bool IdIsPhrase => row[0].Contains(' ') && !below.Exists(other => other[0].Contains(' '));

    public bool IdNamesRun =>
        isFirst && Width > 1 && ColumnWords.NameRun(row[0]) && IsWordOfItsOwn(0, ColumnWords.NameRun);

    public bool HasHeaderWord => !Array.Exists(row.Cells, cell => cell.EndsWith(':'))
        && Enumerable.Range(0, row.Count).Any(column =>
            (HeaderWords.IsId(row[column]) || HeaderWords.IsLabel(row[column])) && !Recurs(column)
            && (column == 0 || IsLast || !LookAlike(row[0], below[^1][0])));

    /// <summary>Whether text stands over numbers. One odd label does not count beside an id like the others.</summary>
    public bool HasTextOverNumbers =>
        Enumerable.Range(0, Width).Count(column => IsTextOverNumbers(column) && !Recurs(column)) > (HasUsualId ? 1 : 0);

    /// <summary>Whether the row counts its columns from 0, and is not merely the row of a vertex 0.</summary>
    public bool NumbersColumns => isFirst && row.Cells.Index().All(cell => cell.Item == $"{cell.Index}")
        && (!below.Exists(other => other[0].All(char.IsAsciiDigit)) || (Sample.Distinct(below, 0) < below.Count
            && (Width >= 5 || (Width > 1 && below.Count >= ManyRows && !Enumerable.Range(0, Width).All(Recurs)))));

    public bool IsInNoCluster => Width > 1 && !ColumnWords.NameIds(row[0])
        && LabelColumns.All(column => ColumnWords.MeansNoCluster(row[column]));

    public bool RepeatsLabel => Width > 2 && LabelColumns.All(column => row[column] == row[1]);

    /// <summary>Whether the row could be the seed or the k of each run, in a table without ids.</summary>
    public bool HoldsSettings =>
        isFirst && Width > 2 && below.Count >= ManyRows && 2 * Sample.Distinct(below, 0) < below.Count
            && AreSettings(row)
        && (!Enumerable.Range(0, Width).Any(Recurs)
            || (Width >= 5 && Rises(row) && !below.Exists(Rises)));

    /// <summary>Whether the row's labels are text that no other row has, while some labels below repeat.</summary>
    public bool HasLoneLabels => isFirst && below.Count > 1 && (Width == 1 || !IdIsLikeNext)
        && LabelColumns.All(column => !Sample.IsReal(row[column]) && !Sample.IsMissing(row[column]) && !Recurs(column)
            && !LookAlike(row[column], below[0][column]) && !sample.ColumnIs(column, Sample.IsReal))
        && !below.Exists(other => LabelColumns.Any(column => other[column] == row[Width - 1]))
        && DistinctLabelShare < 1;

    public bool LabelsRepeatOften => DistinctLabelShare <= 0.5;

    /// <summary>Whether the ids below are one numbered series, to which the first cell does not belong.</summary>
    public bool IdIsOutsideSeries => Width > 1 && !IdIsLikeNext && IsSeries(0);

    public bool HasColumnNames => (Width > 1 && IsWordOfItsOwn(0, ColumnWords.NameIds))
        || LabelColumns.Any(column => IsWordOfItsOwn(column, ColumnWords.NameLabels));

    /// <summary>
    /// Whether the last label is unlike the others: they are a numbered series, or all start with a capital.
    /// </summary>
    public bool LabelIsOfAnotherStyle =>
        IsSeries(Width - 1)
        || (row[Width - 1] is [>= 'a' and <= 'z', ..]
            && below.TrueForAll(other => other[Width - 1] is [>= 'A' and <= 'Z', ..]));

    /// <summary>Whether a long list of labels has no other that comes only once.</summary>
    public bool IsOnlyLoneLabel =>
        Width == 1 && below.Count >= ManyRows && below.CountBy(other => other[0]).All(label => label.Value > 1);

    /// <summary>Whether the row, as a header, is better than a header above it, which then was a title.</summary>
    public bool IsAllNames => !Array.Exists(row.Cells, Sample.IsReal) && !LookAlike(row[0], sample.Rows[^1][0]);

    private int Filled => Array.FindLastIndex(row.Cells, cell => cell.Length > 0) + 1;

    private IEnumerable<int> LabelColumns => Width == 1 ? [0] : Enumerable.Range(1, Width - 1);

    private double DistinctLabelShare =>
        below.SelectMany(other => LabelColumns.Select(column => other[column])).Distinct()
            .Count() / ((double)below.Count * LabelColumns.Count());

    private bool HasUsualId =>
        Width > 1 && (IdIsLikeNext
            || (!IdIsTextOverNumbers && !IsSeries(0) && below.TrueForAll(other => other[0].Length == row[0].Length)));

    /// <summary>An id without what sets it apart in its family: its digits, and the bases of a barcode.</summary>
    public static string Shape(string id) =>
        string.Concat(
            id.Select(letter => letter is 'C' or 'G' or 'T' ? 'A' : letter).Where(letter => !char.IsAsciiDigit(letter)))
        + (id.Any(char.IsAsciiDigit) ? "0" : "");

    private static long[] WholeNumbers(SampleRow row) =>
        Array.ConvertAll(row.Cells, cell => Numbers.TryParseWhole(Token.Encode(cell), out long number) ? number : -1);

    private static IEnumerable<long> Steps(long[] numbers) =>
        numbers.Zip(numbers.Skip(1), (before, after) => after - before);

    private static bool Rises(SampleRow row) => Steps(WholeNumbers(row)).All(step => step > 0);

    // Runs give a vertex without edges one of their last numbers, and those lie close together.
    private static bool AreSettings(SampleRow row) => WholeNumbers(row) is var numbers
        && numbers.Min() >= 0 && numbers.Distinct().Count() == numbers.Length
        && (Steps(numbers).Distinct().Count() == 1 || numbers.Max() >= 3 * numbers.Min());

    private static bool LookAlike(string a, string b) => a.Length > 0 && Shape(a) == Shape(b);

    private static (bool, bool, bool, bool) Style(string id) =>
        (id.Any(char.IsLower), id.Any(char.IsUpper), id.Any(char.IsDigit), !id.All(char.IsLetterOrDigit));

    private bool IsSeries(int column) =>
        below.TrueForAll(other => other[column].Any(char.IsAsciiDigit) && LookAlike(other[column], below[0][column]));

    private bool IsWordOfItsOwn(int column, Func<string, bool> isOfKind) =>
        isOfKind(row[column]) && !below.Exists(other => isOfKind(other[column]));

    private bool IsTextOverNumbers(int column) => !Sample.IsMissing(row[column]) && !Sample.IsWhole(row[column])
        && !LabelColumn.IsNull(Token.Encode(row[column]))
        && sample.ColumnIs(column, Sample.IsReal(row[column]) ? Sample.IsWhole : Sample.IsReal);

    private bool Recurs(int column) => below.Exists(other => other[column] == row[column]);
}
