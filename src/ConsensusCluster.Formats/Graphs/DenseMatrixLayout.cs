namespace ConsensusCluster.Formats;

/// <summary>Where a square matrix in text keeps its names and its values.</summary>
/// <param name="Sample">The top of the file.</param>
/// <param name="FirstRow">The index in the sample of the first row of values.</param>
/// <param name="ColumnNames">The header above the values; empty if there is none.</param>
/// <param name="HasRowNames">Whether each row starts with a name.</param>
internal sealed record DenseMatrixLayout(Sample Sample, int FirstRow, string[] ColumnNames, bool HasRowNames)
{
    public const int MostTitleRows = 10;

    private const int CornerSize = 40;

    /// <summary>The number of values in a row.</summary>
    public int Size => Width(Sample) - (HasRowNames ? 1 : 0);

    /// <summary>Whether the header only counts the columns, as 0, 1, 2 and R's V1, V2, V3 do.</summary>
    public bool HeaderCounts => Counts(ColumnNames);

    private int SampledRows => Sample.Rows.Count - FirstRow;

    /// <summary>
    /// The layout, if the rows hold nothing but numbers after perhaps a header and a column of names.
    /// </summary>
    public static DenseMatrixLayout? Of(Sample sample, bool? hasHeader)
    {
        List<SampleRow> rows = sample.Rows;
        int width = Width(sample),
            top = rows.FindIndex(row => row.Count >= width - 1 && row[1].Length + row[2].Length > 0);
        if (width < 2 || top is < 0 or > MostTitleRows || !AreValues(rows[^1], 1))
        {
            return null;
        }

        SampleRow first = rows[top];
        string[] cells = first.Cells[..Math.Min(first.Count, width)];
        bool hasCorner = cells.Length == width && cells[0].Length == 0
            && (!AreValues(first, 1) || Counts(cells[1..]) || NamesRows(cells[1..], rows, top));
        bool isShort = cells.Length == width - 1
            || (cells[^1].Length == 0 && cells[0].Length > 0 && !AreValues(first, 0) && !AreValues(first, 1));
        bool headed = hasHeader ?? (hasCorner || isShort || !AreValues(first, 1)
            || (width > 4 && (Counts(cells) || NamesRows(cells[1..], rows, top))));
        bool named = !AreValues(rows[^1], 0) || (headed && (hasCorner || isShort || NamesRows(cells[1..], rows, top)));
        string[] names = !headed ? [] : isShort ? cells[..(width - 1)] : named ? cells[1..] : cells;
        return top + (headed ? 1 : 0) < rows.Count
            ? new DenseMatrixLayout(sample, top + (headed ? 1 : 0), names, named) : null;
    }

    /// <summary>Reads a value of a matrix. One that is missing is NaN.</summary>
    public static bool TryParseValue(ReadOnlySpan<byte> cell, out float value)
    {
        bool isTrue = cell.Length == 4 && Token.StartsWith(cell, "true"), isFalse = cell.Length == 5
            && Token.StartsWith(cell, "false");
        value = isTrue ? 1 : 0;
        return isTrue || isFalse || cell.IsEmpty || Numbers.TryParseWeight(cell, out value);
    }

    /// <summary>
    /// Whether a column is named as a row is, allowing for R, which makes "X1.a" of the header "1-a".
    /// </summary>
    public static bool AreOneName(string column, string row) => column == row
        || (HeaderWords.Plain(row) is { Length: > 0 } plain
            && (HeaderWords.Plain(column) == plain || HeaderWords.Plain(column) == "X" + plain));

    /// <summary>
    /// Why this is the matrix of a graph, and no edge list or table of measurements; null if nothing shows it.
    /// </summary>
    public string? Evidence()
    {
        if (Size < 2 || (Sample.Lines.IsWhole ? SampledRows != Size && Size < 5 : SampledRows > Size))
        {
            return null;
        }

        // ,a,b,c above a,0,1,1
        bool namesAgree = HasRowNames && ColumnNames.Length > 0 && NamesRows(ColumnNames, Sample.Rows, FirstRow - 1);
        if (namesAgree && !HeaderCounts)
        {
            return "its rows are named as its columns are";
        }

        if (Size < 3 || (Sample.Lines.IsWhole && SampledRows != Size)
            || (HasRowNames && ColumnNames.Length > 0 && !HeaderCounts))
        {
            return null;
        }

        int corner = Math.Min(CornerSize, Math.Min(SampledRows, Size));
        (int Row, int Column)[] cells = [.. Enumerable.Range(0, corner * corner).Select(cell =>
            Math.DivRem(cell, corner))];
        bool evenDiagonal = Enumerable.Range(0, corner).All(i => Value(i, i).Equals(Value(0, 0)))
            && Value(0, 0) is 0 or 1 or float.NaN;
        bool symmetric = Array.TrueForAll(cells, cell =>
            AreClose(Value(cell.Row, cell.Column), Value(cell.Column, cell.Row)));
        bool binary = Array.TrueForAll(cells, cell => Value(cell.Row, cell.Column) is 0 or 1);
        return symmetric && (Size > 4 || evenDiagonal || binary) ? "it is square and symmetric"
            : evenDiagonal && (Size > 4 || binary) ? "it is square, with one value on its diagonal"
            : null;
    }

    private static bool AreClose(float a, float b) => a.Equals(b) || Math.Abs(a - b) <= 1e-4 * Math.Abs(a);

    // A separator may end every row.
    private static int Width(Sample sample) =>
        sample.Rows.Count > 1 && sample.Rows.TrueForAll(row => row[sample.Width - 1].Length == 0)
            ? sample.Width - 1 : sample.Width;

    private static bool AreValues(SampleRow row, int from) =>
        row.Cells.Skip(from).Take(CornerSize).All(cell => TryParseValue(Token.Encode(cell), out _));

    private static bool Counts(string[] names) =>
        names is [string first, _, ..] && first is [.. string stem, '0' or '1']
        && stem is "" or "V" or "X" or "Var"
        && Enumerable.Range(0, names.Length).All(i => names[i] == $"{stem}{i + first[^1] - '0'}");

    private static bool NamesRows(string[] names, List<SampleRow> rows, int header)
    {
        int count = Math.Min(names.Length, rows.Count - header - 1);
        return count > 1 && names.Take(count).Distinct().Count() == count
            && Enumerable.Range(0, count).All(i => AreOneName(names[i], rows[header + 1 + i][0]));
    }

    private float Value(int row, int column) =>
        TryParseValue(Token.Encode(Sample.Rows[FirstRow + row][column + (HasRowNames ? 1 : 0)]), out float value)
            ? value : float.NaN;
}
