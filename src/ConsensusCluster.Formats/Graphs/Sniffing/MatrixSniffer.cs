using static ConsensusCluster.Formats.MatrixLayout;

namespace ConsensusCluster.Formats;

/// <summary>Tells whether a table is the square matrix of a graph, and where it has names.</summary>
internal static class MatrixSniffer
{
    // How many rows and columns are compared.
    private const int CornerSize = 40;

    // A matrix of up to so many columns could as well be a few edges.
    private const int WidestEdgeList = 4;

    /// <summary>The layout, if the rows hold only numbers after perhaps a header and a column of names.</summary>
    public static MatrixLayout? Layout(Sample sample, bool? hasHeader)
    {
        // A separator may end every row.
        List<SampleRow> rows = sample.Rows;
        int width = sample.Width - (rows.Count > 1 && sample.From(0)[sample.Width - 1].IsBlank ? 1 : 0);
        int top = rows.FindIndex(row => row.Count >= width - 1 && row[1].Length + row[2].Length > 0);
        if (width < 2 || top is < 0 or > Sample.MostTitleRows || !AreValues(rows[^1], 1))
        {
            return null;
        }

        SampleRow first = rows[top];
        string[] cells = first.Cells[..Math.Min(first.Count, width)];
        bool namesRows = NamesRows(cells[1..], rows, top) && (hasHeader == true || !IsMirrorImage(cells, rows[top..]));
        bool hasCorner = cells.Length == width && cells[0].Length == 0
            && (!AreValues(first, 1) || Counts(cells[1..]) || namesRows);
        bool isShort = cells.Length == width - 1
            || (cells[^1].Length == 0 && cells[0].Length > 0 && !AreValues(first, 1));
        bool headed = hasHeader ?? (hasCorner || isShort || !AreValues(first, 1)
            || (width > WidestEdgeList && (Counts(cells) || namesRows)));
        bool named = !AreValues(rows[^1], 0) || (headed && (hasCorner || isShort || namesRows));
        string[] names = isShort ? cells[..(width - 1)] : cells[(named ? 1 : 0)..];
        int firstRow = top + (headed ? 1 : 0);
        var layout = new MatrixLayout(sample, firstRow, width - (named ? 1 : 0), headed ? names : [], named);
        return firstRow < rows.Count ? layout : null;
    }

    /// <summary>Why this is a matrix, and no edge list or measurements; null if nothing shows it.</summary>
    public static string? Evidence(MatrixLayout matrix)
    {
        (Sample sample, int firstRow, int size, string[] names, bool hasRowNames) = matrix;
        List<SampleRow> rows = sample.Rows[firstRow..];
        bool maybeSquare = sample.Lines.IsWhole ? rows.Count == size : rows.Count <= size;
        if (size < 2 || (!maybeSquare && (!sample.Lines.IsWhole || size <= WidestEdgeList)))
        {
            return null;
        }

        // ,a,b,c above a,0,1,1. The reader deals with another order, and with a name that is spelled apart.
        if (hasRowNames && names.Length > 0 && !matrix.HeaderCounts)
        {
            bool mostAgree = maybeSquare && size > 2 && 2 * rows.Count(row => names.Contains(row[0])) > rows.Count;
            return mostAgree || NamesRows(names, sample.Rows, firstRow - 1) ? "its rows are named as its columns are"
                : null;
        }

        float Value(int row, int column) => ValueOf(rows[row][column + (hasRowNames ? 1 : 0)]);
        int corner = Math.Min(CornerSize, Math.Min(rows.Count, size));
        bool All(Func<int, int, bool> test) =>
            Enumerable.Range(0, corner * corner).All(cell => test(cell / corner, cell % corner));
        bool evenDiagonal =
            Value(0, 0) is 0 or 1 or float.NaN && All((i, j) => i != j || Value(i, i).Equals(Value(0, 0)));
        bool isNoEdgeList = size > WidestEdgeList || All((i, j) => Value(i, j) is 0 or 1);
        return (size > 2 && maybeSquare) switch
        {
            true when (isNoEdgeList || evenDiagonal) && All((i, j) => AreClose(Value(i, j), Value(j, i))) =>
                "it is square and symmetric",
            true when isNoEdgeList && evenDiagonal => "it is square, with one value on its diagonal",
            _ => null,
        };
    }

    /// <summary>
    /// The first row of a symmetric matrix equals its first column, just as names do. Numbers there are names only
    /// if they look like ids beside the other values, and it takes more to show that if the corner is a value too.
    /// </summary>
    private static bool IsMirrorImage(string[] first, List<SampleRow> rows)
    {
        if (!AreValues(rows[0], 1))
        {
            return false;
        }

        float[] ids = Array.ConvertAll(first[1..], ValueOf);
        float[] values = [.. rows.Skip(1).Take(CornerSize).SelectMany(row => row.Cells.Skip(1).Take(CornerSize))
            .Select(ValueOf).Where(float.IsFinite)];
        bool ascend = ids.Zip(ids.Skip(1)).All(pair => pair.First < pair.Second);
        bool areWhole = first.Skip(1).All(Sample.IsWhole);
        if (AreValues(rows[0], 0) && (first[0].Length > 0 || rows[1][1].Length == 0))
        {
            bool valuesAreNoCounts = values.Any(value => !float.IsInteger(value)) || values.All(value => value <= 1);
            return !(areWhole && (ascend || valuesAreNoCounts));
        }

        return !(areWhole || ascend || ids.Min() > values.DefaultIfEmpty().Max());
    }

    private static bool NamesRows(string[] names, List<SampleRow> rows, int header)
    {
        int count = Math.Min(names.Length, rows.Count - header - 1);
        return count > 1 && names.Take(count).Distinct().Count() == count
            && Enumerable.Range(0, count).All(i => AreOneName(names[i], rows[header + 1 + i][0]));
    }

    private static bool AreClose(float a, float b) => a.Equals(b) || Math.Abs(a - b) <= 1e-4 * Math.Abs(a);

    private static bool AreValues(SampleRow row, int from) =>
        row.Cells.Skip(from).Take(CornerSize).All(cell => TryParseValue(Token.Encode(cell), out _));

    private static float ValueOf(string cell) => TryParseValue(Token.Encode(cell), out float value) ? value : float.NaN;
}
