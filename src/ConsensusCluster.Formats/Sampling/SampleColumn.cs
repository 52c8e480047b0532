namespace ConsensusCluster.Formats;

/// <summary>What nearly all cells of a column hold.</summary>
internal enum CellKind
{
    Empty,
    Whole,
    Decimal,
    Date,
    Text,
}

/// <summary>
/// One column of the first rows of a table, and the facts about it that tell vertices from other values.
/// </summary>
internal sealed class SampleColumn(int index, string name, List<SampleRow> rows)
{
    private CellKind? kind;

    public int Index => index;

    /// <summary>Its header; empty if it has none.</summary>
    public string Name => name;

    /// <summary>What <c>--edge-columns</c> calls it.</summary>
    public string Key => Name switch
    {
        _ when Name.Length == 0 || Sample.IsReal(Name) => $"{Index + 1}",
        _ => Name.All(letter => char.IsLetterOrDigit(letter) || letter is '_' or '.') ? Name : Wording.Quote(Name),
    };

    public string Title => Name.Length > 0 ? $"the column {Wording.Quote(Name)}" : $"column {Index + 1}";

    public string[] Cells { get; } = [.. rows.ConvertAll(row => row[index])];

    /// <summary>The number of different cells, missing ones included.</summary>
    public int Distinct => field > 0 ? field : field = Cells.ToHashSet().Count;

    public bool Repeats => Distinct < Cells.Length;

    public bool IsBlank => Array.TrueForAll(Cells, cell => cell.Length == 0);

    /// <summary>The different cells that are not missing.</summary>
    public HashSet<string> Values =>
        field ??= [.. Array.FindAll(Cells, cell => cell == "-1" || !Sample.IsMissing(cell))];

    public CellKind Kind => kind ??= Values.Count switch
    {
        0 => CellKind.Empty,
        _ when ShareOfValues(Sample.IsReal) >= 0.9 =>
            ShareOfValues(HasFraction) > 0.2 ? CellKind.Decimal : CellKind.Whole,
        _ => ShareOfValues(IsDate) >= 0.9 ? CellKind.Date : CellKind.Text,
    };

    public bool IsText => Kind == CellKind.Text;

    public bool IsNumeric => Kind is CellKind.Whole or CellKind.Decimal;

    /// <summary>
    /// Whether it holds names, or whole numbers that are not written as <c>1.0</c>, as weights often are.
    /// </summary>
    public bool LooksLikeIds => IsText || (Kind == CellKind.Whole && ShareOfValues(cell => cell.Contains('.')) == 0);

    public bool IsUnique => Values.Count == Cells.Length;

    public bool IsAscending => Kind == CellKind.Whole && IsUnique && NeverFalls;

    public bool NeverFalls => IsNumeric
        && Enumerable.Range(1, Cells.Length - 1).All(row => Number(row - 1) <= Number(row));

    /// <summary>Whether equal cells stand together.</summary>
    public bool IsGrouped => Enumerable.Range(1, Cells.Length - 1).Count(row =>
        Cells[row] != Cells[row - 1]) < Values.Count;

    /// <summary>Whether it holds the seconds or milliseconds since 1970 of a day from 1995 to 2039.</summary>
    public bool LooksLikeUnixTime =>
        IsNumeric && ShareOfValues(cell => Parse(cell) is (> 8e8 and < 2.2e9) or (> 8e11 and < 2.2e12)) == 1;

    public double Largest => Values.Max(Parse);

    /// <summary>Whether a cell starts as 2024-05-17, 17/05/2024 or 09:30 does.</summary>
    public static bool IsDate(string cell)
    {
        string shape = string.Concat(cell.Take(11).Select(letter => char.IsAsciiDigit(letter) ? '0' : letter));
        return shape is "00:00" or "00:00:00" or "0:00:00" || shape.StartsWith("0000-00-00", StringComparison.Ordinal)
            || (shape.Split(' ')[0].Split('/') is [_, _, _] parts && string.Concat(parts).Trim('0').Length == 0);
    }

    public double Number(int row) => Parse(Cells[row]);

    public double ShareOfValues(Func<string, bool> test) => (double)Values.Count(test) / Math.Max(1, Values.Count);

    /// <summary>The share of this column's values that the other has too.</summary>
    public double ShareIn(SampleColumn other) => ShareOfValues(other.Values.Contains);

    /// <summary>Whether both hold whole numbers of about one range and variety.</summary>
    public bool HasNumbersLike(SampleColumn other)
    {
        static bool AreClose(double a, double b) => a <= 1.5 * b && b <= 1.5 * a;
        return Kind == CellKind.Whole && other.Kind == CellKind.Whole
            && AreClose(Values.Count, other.Values.Count) && AreClose(Largest, other.Largest);
    }

    public bool Meets(SampleColumn other) => Values.Overlaps(other.Values);

    /// <summary>The share of rows that would be self-loops if these two were the ends.</summary>
    public double Loops(SampleColumn other) => ShareOfRows(row => Cells[row] == other.Cells[row]);

    /// <summary>The share of rows that would be new edges, and no repeats, if these two were the ends.</summary>
    public double NewPairs(SampleColumn other)
    {
        var pairs = new HashSet<string>(StringComparer.Ordinal);
        return ShareOfRows(row => pairs.Add($"{Cells[row]}\n{other.Cells[row]}"));
    }

    public double ShareOfRows(Func<int, bool> test) =>
        (double)Enumerable.Range(0, Cells.Length).Count(test) / Cells.Length;

    private static double Parse(string cell) => Token.Encode(cell) switch
    {
        var text when Numbers.TryParseWhole(text, out long whole) => whole,
        var text => Numbers.TryParseReal(text, out float real) ? real : double.NaN,
    };

    private static bool HasFraction(string cell) =>
        (cell.Contains('.') || cell.Contains(',') || cell.LastIndexOf('-') > 0) && !Sample.IsWhole(cell);
}
