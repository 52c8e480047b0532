namespace ConsensusCluster.Formats;

/// <summary>What can be said of a row near the top of a table, beside the rows below it.</summary>
/// <param name="sample">The top of the file.</param>
/// <param name="index">The row.</param>
/// <param name="isFirst">Whether nothing but a title stands above it.</param>
internal sealed class TopRow(Sample sample, int index, bool isFirst)
{
    private const int ManyRows = 30;

    private readonly SampleRow row = sample.Rows[index];
    private readonly SampleTable below = sample.From(index + 1);

    public int Width => sample.Width;

    public bool IsLast => Ids.Length == 0;

    /// <summary>Whether the row is as wide as the table, or lacks only the corner, as R's header does.</summary>
    public bool Fits => row.Count == Width || LacksCell || (row.Count > Width && Filled <= Width);

    public bool LacksCell => row.Count == Width - 1;

    public bool IsFull => Fits && Filled >= Math.Min(2, Width);

    public bool IsFirstCellAlone => Filled == 1 && Width > 1;

    public bool HasEmptyCorner => row[0].Length == 0 && Width > 1;

    public bool IsAllNumbers => Array.TrueForAll(row.Cells, Sample.IsReal);

    public bool FollowsRows => index > 0 && !isFirst;

    public bool IdIsLikeNext => LookAlike(row[0], Ids[0]);

    public bool IsIdAndNumbers => (Sample.IsWhole(row[0]) || IdIsLikeNext) && row.Cells.Skip(1).All(Sample.IsWhole);

    public bool IdIsTextOverNumbers => IsTextOverNumbers(0);

    /// <summary>
    /// Whether the first cell has a kind of character, such as a space or a capital, that no id below has.
    /// </summary>
    public bool IdIsOfAnotherStyle =>
        Ids.Length > 1 && !IdIsLikeNext && !Ids.Select(Style).Contains(Style(row[0]));

    public bool IdIsPhrase => row[0].Contains(' ') && !Ids.Any(id => id.Contains(' '));

    public bool IdNamesRun =>
        isFirst && Width > 1 && Vocabulary.NamesRun(row[0]) && IsWordOfItsOwn(0, Vocabulary.NamesRun);

    public bool HasHeaderWord => !Array.Exists(row.Cells, cell => cell.EndsWith(':'))
        && Enumerable.Range(0, row.Count).Any(column =>
            (Vocabulary.IsId(row[column]) || Vocabulary.IsLabel(row[column])) && !Recurs(column)
            && (column == 0 || IsLast || !LookAlike(row[0], Ids[^1])));

    /// <summary>Whether only the first cell speaks for a header: the others look like labels, not names.</summary>
    public bool MayBeVertexNamedAsHeader => isFirst && Width > 1 && row.Count == Width && !IsLast && IsFull
        && Vocabulary.IsId(row[0]) && HasHeaderWord && !IdIsTextOverNumbers && !Recurs(0)
        && LabelColumns.All(column =>
            Recurs(column) || (Sample.IsWhole(row[column]) && sample.ColumnIs(column, Sample.IsWhole)))
        && (Width == 2 || row.Cells.Distinct().Count() < Width);

    public bool HeadsPandasSeries => Width == 2 && row[1] == "0" && sample.Separator == ',';

    /// <summary>Whether text stands over numbers. One odd label does not count beside an id like the others.</summary>
    public bool HasTextOverNumbers =>
        Enumerable.Range(0, Width).Count(column => IsTextOverNumbers(column) && !Recurs(column)) > (HasUsualId ? 1 : 0);

    /// <summary>Whether the row counts its columns from 0, and is not merely the row of a vertex 0.</summary>
    public bool NumbersColumns => isFirst && row.Cells.Index().All(cell => cell.Item == $"{cell.Index}")
        && (!Ids.Any(id => id.All(char.IsAsciiDigit)) || (below[0].Repeats
            && (Width >= 5 || (Width > 1 && Ids.Length >= ManyRows && !Enumerable.Range(0, Width).All(Recurs)))));

    public bool IsInNoCluster => Width > 1 && !Vocabulary.NamesIds(row[0])
        && LabelColumns.All(column => Vocabulary.MeansNoCluster(row[column]));

    public bool RepeatsLabel => Width > 2 && LabelColumns.All(column => row[column] == row[1]);

    /// <summary>Whether the row could be the seed or the k of each run, in a table without ids.</summary>
    public bool HoldsSettings =>
        isFirst && Width > 2 && Ids.Length >= ManyRows && 2 * below[0].Distinct < Ids.Length
            && AreSettings(row)
        && (!Enumerable.Range(0, Width).Any(Recurs)
            || (Width >= 5 && Rises(row) && !below.Rows.Exists(Rises)));

    /// <summary>Whether the row's labels are text that no other row has, while some labels below repeat.</summary>
    public bool HasLoneLabels => isFirst && Ids.Length > 1 && (Width == 1 || !IdIsLikeNext)
        && LabelColumns.All(column => !Sample.IsReal(row[column]) && !Sample.IsMissing(row[column]) && !Recurs(column)
            && !LookAlike(row[column], below[column].Cells[0]) && !sample.ColumnIs(column, Sample.IsReal))
        && !LabelColumns.Any(column => below[column].Cells.Contains(row[Width - 1]))
        && DistinctLabelShare < 1;

    public bool LabelsRepeatOften => DistinctLabelShare <= 0.5;

    /// <summary>Whether the ids below are one numbered series, to which the first cell does not belong.</summary>
    public bool IdIsOutsideSeries => Width > 1 && !IdIsLikeNext && IsSeries(0);

    public bool HasColumnNames => (Width > 1 && IsWordOfItsOwn(0, Vocabulary.NamesIds))
        || LabelColumns.Any(column => IsWordOfItsOwn(column, Vocabulary.NamesLabels));

    /// <summary>
    /// Whether the last label is unlike the others: they are a numbered series, or all start with a capital.
    /// </summary>
    public bool LabelIsOfAnotherStyle =>
        IsSeries(Width - 1)
        || (row[Width - 1] is [>= 'a' and <= 'z', ..]
            && below[Width - 1].Cells.All(label => label is [>= 'A' and <= 'Z', ..]));

    /// <summary>Whether a long list of labels has no other that comes only once.</summary>
    public bool IsOnlyLoneLabel =>
        Width == 1 && Ids.Length >= ManyRows && Ids.CountBy(id => id).All(label => label.Value > 1);

    /// <summary>Whether the row, as a header, is better than a header above it, which then was a title.</summary>
    public bool IsAllNames => !Array.Exists(row.Cells, Sample.IsReal) && !LookAlike(row[0], sample.Rows[^1][0]);

    private string[] Ids => below[0].Cells;

    private int Filled => Array.FindLastIndex(row.Cells, cell => cell.Length > 0) + 1;

    private IEnumerable<int> LabelColumns => Width == 1 ? [0] : Enumerable.Range(1, Width - 1);

    private double DistinctLabelShare =>
        LabelColumns.SelectMany(column => below[column].Cells).Distinct().Count()
        / ((double)Ids.Length * LabelColumns.Count());

    private bool HasUsualId =>
        Width > 1 && (IdIsLikeNext
            || (!IdIsTextOverNumbers && !IsSeries(0) && Ids.All(id => id.Length == row[0].Length)));

    private static long[] WholeNumbers(SampleRow row) =>
        Array.ConvertAll(row.Cells, cell => Numbers.TryParseWhole(Token.Encode(cell), out long number) ? number : -1);

    private static IEnumerable<long> Steps(long[] numbers) =>
        numbers.Zip(numbers.Skip(1), (before, after) => after - before);

    private static bool Rises(SampleRow row) => Steps(WholeNumbers(row)).All(step => step > 0);

    // Runs give a vertex without edges one of their last numbers, and those lie close together.
    private static bool AreSettings(SampleRow row) => WholeNumbers(row) is var numbers
        && numbers.Min() >= 0 && numbers.Distinct().Count() == numbers.Length
        && (Steps(numbers).Distinct().Count() == 1 || numbers.Max() >= 3 * numbers.Min());

    private static bool LookAlike(string a, string b) => a.Length > 0 && Sample.Shape(a) == Sample.Shape(b);

    private static (bool, bool, bool, bool) Style(string id) =>
        (id.Any(char.IsLower), id.Any(char.IsUpper), id.Any(char.IsDigit), !id.All(char.IsLetterOrDigit));

    private bool IsSeries(int column) =>
        below[column].Cells.All(cell => cell.Any(char.IsAsciiDigit) && LookAlike(cell, below[column].Cells[0]));

    private bool IsWordOfItsOwn(int column, Func<string, bool> isOfKind) =>
        isOfKind(row[column]) && !below[column].Cells.Any(isOfKind);

    private bool IsTextOverNumbers(int column) => !Sample.IsMissing(row[column]) && !Sample.IsWhole(row[column])
        && sample.ColumnIs(column, Sample.IsReal(row[column]) ? Sample.IsWhole : Sample.IsReal);

    private bool Recurs(int column) => below[column].Cells.Contains(row[column]);
}
