namespace ConsensusCluster.Formats;

/// <summary>Tells whether a table has a run in each row, and not in each column.</summary>
internal sealed class TableOrientation
{
    private const int FewestColumns = 12, MostBytesIfTall = 8 << 20;

    private readonly Sample sample;
    private readonly int lineCount;
    private readonly TablePart part;
    private readonly double agreement, lead;

    private TableOrientation(ReadOnlySpan<byte> text, Sample sample)
    {
        (this.sample, lineCount) = (sample, text.Count((byte)'\n'));
        part = new TablePart(text, sample, HasHeader);
        agreement = part.RowCount > 1 ? part.RowAgreement : 0;
        lead = part.RowCount > 1 ? agreement - part.ColumnAgreement : 0;
    }

    public enum RunsLie
    {
        InColumns,
        InRows,
        EitherWay,
    }

    /// <summary>
    /// The rules for a table of many columns whose names do not show that its runs lie in the columns.
    /// </summary>
    public static IReadOnlyList<ReadingRule<TableOrientation, RunsLie>> Rules { get; } =
    [
        new("it has only one row", "1 1 1 1 2 2 2 2 3 3 3 3", RunsLie.InRows,
            table => table.sample.Rows.Count == (table.HasHeader ? 2 : 1) || table.sample.Rows.Count == 1),
        new("its rows are named as runs", "run1 1 1 1 1 2 2 2 2 3 3 3 3\nrun2 2 2 2 2 1 1 1 1 3 3 3 3", RunsLie.InRows,
            table => table.NamesRunsInRows && table.lead > -0.1),
        new("its rows have fewer labels than its columns", "1 1 1 1 1 1 1 1 1 1 1 1\n2 2 2 2 2 2 2 2 2 2 2 2",
            RunsLie.InColumns,
            table => table.part.RowCount < 2 || table.part.RowsHaveFewerLabels),
        new("its long rows agree, and its columns less so", "1 1 1 1 2 2 2 2 3 3 3 3\n1 1 1 1 2 2 2 2 3 3 3 3",
            RunsLie.InRows,
            table => table.IsWide(2) && table.RowsLead
                && (table.HasHeader ? table.NamesVerticesInColumns : !table.HasRowIds)),
        new("only its very long rows number their clusters without gaps",
            "0 0 1 2 3 4 5 6 7 8 9 9 8 7 6 5 4 3 2 1\n5 9 8 7 6 5 4 3 2 1 0 4 5 6 7 8 9 0 1 2", RunsLie.InRows,
            table => table.IsWide(10) && table.part.OnlyRowsAreNumbered
                && (!table.HasHeader || table.NamesVerticesInColumns)),
        new("its rows agree more than its columns, but are many or have ids",
            string.Concat(Enumerable.Repeat("1 1 1 1 2 2 2 2 3 3 3 3\n", 7)), RunsLie.EitherWay,
            table => table.RowsLead || (table.IsWide(10) && table.part.OnlyRowsAreNumbered)),
        new("both ways agree, as with two clusters, and no names tell them apart",
            "1 1 1 1 1 1 2 2 2 2 2 2\n2 2 2 2 2 2 1 1 1 1 1 1\n1 1 1 1 1 1 2 2 2 2 2 2", RunsLie.EitherWay,
            table => table.IsWide(2) && table.IsUnnamed
                && (table.agreement >= 0.5 || (table.agreement >= 0.1 && table.lead >= 0.05))),
        new("its rows do not agree", "1 1 2 2 1 1 2 2 1 1 2 2\n1 2 1 2 1 2 1 2 1 2 1 2", RunsLie.InColumns,
            _ => true),
    ];

    private bool HasHeader => IsHeader(sample.Rows[0]);

    private bool HasRowIds => sample.Rows.Count > 3 && !sample.From(1)[0].Repeats;

    private string MiddleName => sample.Rows[0][sample.Width / 2];

    private bool RowsLead => agreement >= 0.3 && lead >= 0.15;

    private bool NamesRunsInRows =>
        Vocabulary.NamesRun(sample.Rows[0][0]) || sample.Rows.Skip(1).All(row => Vocabulary.NamesRun(row[0]));

    private bool NamesVerticesInColumns => Vocabulary.NamesIds(MiddleName);

    // pandas and R number the rows and columns of any matrix.
    private bool IsUnnamed => HasHeader ? IsDefaultName(MiddleName) && Sample.IsReal(sample.Rows[^1][0]) : !HasRowIds;

    /// <summary>Whether no cell comes twice. Labels repeat along a row, and names do not.</summary>
    public static bool IsHeader(SampleRow row) =>
        row.Cells[..(row[row.Count - 1].Length == 0 ? ^1 : ^0)] is var cells
            && cells.Distinct().Count() == cells.Length;

    /// <summary>
    /// The rule that decides; null if the table's size or names leave no doubt that its runs are columns.
    /// </summary>
    public static ReadingRule<TableOrientation, RunsLie>? Decide(TextInput input, Sample sample)
    {
        bool IsWide(long lines) => 2 * lines <= sample.Width;
        if ((sample.Width < FewestColumns && !NamesRunsOnlyInRows(sample))
            || IsNamedUpright(sample.Rows[0], sample.Rows[^1])
            || (input.Length > MostBytesIfTall && !IsWide(input.Length.Value / (sample.LongestLine + 1))))
        {
            return null;
        }

        // The part must come from the whole table: the first vertices may all lie in one cluster.
        ReadOnlySpan<byte> text = input.Peek(MostBytesIfTall);
        text = IsWide(text.Count((byte)'\n')) ? input.Peek(Limits.LineBytes) : text;
        if (text.Length >= MostBytesIfTall && !IsWide(text.Count((byte)'\n')))
        {
            return null;
        }

        var table = new TableOrientation(text, sample);
        return Rules.First(rule => rule.Applies(table));
    }

    private static bool NamesRunsOnlyInRows(Sample sample) => sample is { Width: > 3, Rows.Count: > 2 }
        && sample.Rows.Skip(1).All(row => Vocabulary.NamesRun(row[0]))
        && !sample.From(0)[0].Repeats
        && !sample.Rows[0].Cells.Skip(1).Any(Vocabulary.NamesRun);

    private static bool IsDefaultName(string name) => Sample.Shape(name) is "0" or "V0" or "X0";

    private static bool IsNamedUpright(SampleRow first, SampleRow last)
    {
        string middle = first[first.Count / 2];
        return Vocabulary.NamesVertices(first[0])
            || (IsHeader(first) && Vocabulary.NamesLabels(middle) && !Vocabulary.NamesIds(middle)
                && !IsDefaultName(middle))
            || (Vocabulary.NamesIds(last[0]) && !Vocabulary.NamesRun(last[0]) && !Vocabulary.NamesIds(last[1]));
    }

    private bool IsWide(int times) => (long)times * lineCount <= sample.Width;
}
