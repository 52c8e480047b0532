using ConsensusCluster.Core;

namespace ConsensusCluster.Formats;

/// <summary>How a text table of points is laid out, as told from its first rows.</summary>
internal sealed class TextLayout
{
    private readonly Sample sample;
    private readonly bool[] numeric;
    private readonly List<SampleRow> rows;

    public TextLayout(TextInput input, bool? hasHeader)
    {
        if (Token.StartsWith(input.Peek(), "%%MatrixMarket"))
        {
            throw new InputException(input.Name, "this is a Matrix Market file; give a graph with --graph, "
                + "or the principal components of a count matrix with --points");
        }

        sample = Sample.Take(input);
        List<SampleRow> all = sample.Rows.Count > 0 ? sample.Rows : throw PointFile.NoPoints(input.Name);
        List<SampleRow> later = all[(all.Count / 2)..];
        numeric = [.. Enumerable.Range(0, sample.Width).Select(column => HoldsNumbers(later, column))];
        int first = hasHeader == false ? 0 : FirstPoint(all, hasHeader == true);
        rows = first < all.Count ? all[first..] : throw PointFile.NoPoints(input.Name);

        // The first full row names the columns. Titles are shorter, and units come after it.
        SampleRow? header = all[..first].MaxBy(row => Math.Min(Width - 1, row.Cells.Count(cell => cell.Length > 0)));
        Names = NamesFrom(header?.Cells ?? CommentCells(), input.Name, header?.Line ?? 0);
        SkippedRows = [.. all[..first].Where(row => row != header)];
        DecimalMark = HasDecimalCommas() ? (byte)',' : (byte)'.';
    }

    public int Width => sample.Width;

    public byte Separator => sample.Separator;

    public byte DecimalMark { get; }

    /// <summary>Each column's name, or an empty one.</summary>
    public string[] Names { get; }

    /// <summary>The line of the first point.</summary>
    public long FirstLine => rows[0].Line;

    /// <summary>Titles and units above the first point.</summary>
    public SampleRow[] SkippedRows { get; }

    public Fields NewFields() => sample.NewFields();

    public bool IsNumeric(int column) => numeric[column];

    public string[] Top(int column) => [.. rows.Select(row => row[column])];

    // Digits with marks between or around them count too, so that "1,234.5" or "12%" is refused and not left out.
    private static bool IsNumber(string cell) =>
        Numbers.TryParseWeight(Token.Encode(cell), out _) || MissingWords.Include(cell)
        || (cell.Any(char.IsAsciiDigit) && cell.TrimStart('-', '\u2212').All(IsPartOfNumber));

    private static bool IsPartOfNumber(char letter) =>
        char.IsAsciiDigit(letter) || char.IsWhiteSpace(letter) || letter is '.' or ',' or '\'' or '%' or '$' or '€';

    private static bool HoldsNumbers(List<SampleRow> rows, int column)
    {
        string[] cells =
            [.. rows.Select(row => row[column]).Where(cell => !MissingWords.Include(cell) || cell == "-1")];
        return 2 * cells.Count(IsNumber) >= cells.Length;
    }

    private int FirstPoint(List<SampleRow> all, bool hasHeader)
    {
        int first = all.FindIndex(IsPoint);
        if (first < 0)
        {
            return numeric.Contains(true) ? all.Count : 1;
        }

        bool isHeader = first == 0 && (hasHeader || (all.Count > 1 && IsHeaderOfNumbers(all[0])));
        return isHeader ? 1 : first;
    }

    private bool IsPoint(SampleRow row)
    {
        string[] cells = [.. row.Cells.Where((cell, column) => column < Width && numeric[column] && cell.Length > 0)];
        int numbers = cells.Count(IsNumber);
        return numbers > 0 && 2 * numbers >= cells.Length;
    }

    /// <summary>As pandas names the columns of a matrix, <c>0,1,2</c>, or a spectrum's: <c>id,400,410</c>.</summary>
    private bool IsHeaderOfNumbers(SampleRow row)
    {
        string[] numbers = [.. row.Cells.Where(Sample.IsReal)];
        bool counts = numbers is ["0" or "1", _, ..] && TableColumns.CountUp(numbers);
        bool hasFractions =
            sample.Rows.Exists(other => other.Cells.Any(cell => Sample.IsReal(cell) && !Sample.IsWhole(cell)));
        bool namesIds = Vocabulary.IsId(row[0]) || (row[0].Length == 0 && (counts || !numeric[0]));
        return namesIds || (counts && (hasFractions || numbers is ["0", _, _, ..]));
    }

    /// <summary>The header that <c>numpy.savetxt</c> writes as a comment, if there is one.</summary>
    private string[] CommentCells()
    {
        Fields fields = NewFields();
        return fields.Split(Token.Encode(sample.Comment)) && fields.Count == Width
            ? [.. Enumerable.Range(0, Width).Select(column => Token.Decode(fields[column]))]
            : [.. Enumerable.Repeat("", Width)];
    }

    private string[] NamesFrom(string[] header, string file, long line)
    {
        if (header.Length == Width - 1)
        {
            // R gives its row names no cell in the header, and some programs end only the rows with a separator.
            return rows.TrueForAll(row => row[Width - 1].Length == 0) ? [.. header, ""] : ["", .. header];
        }

        return header.Length >= Width && header[Width..].All(name => name.Length == 0)
            ? header[..Width]
            : throw new InputException(
                file, line, $"the header has {Words.Count(header.Length, "name")}, but the rows have {Width} values");
    }

    /// <summary>
    /// A comma before three digits may part thousands, so it needs other commas or semicolons to back it.
    /// </summary>
    private bool HasDecimalCommas()
    {
        string[] cells = [.. rows.SelectMany(row => row.Cells.Where((_, column) => column < Width && numeric[column]))];
        string[][] parted = [.. cells.Where(cell => cell.Contains(',')).Select(cell => cell.TrimStart('-').Split(','))];
        return parted.Length > cells.Count(cell => cell.Contains('.'))
            && (Separator == ';' || Array.Exists(parted, parts => parts is ["0", _] or [_, { Length: not 3 }]));
    }
}
