using System.Buffers;
using System.Text;
using ConsensusCluster.Core;

namespace ConsensusCluster.Formats;

/// <summary>A line near the top of a file, split into cells.</summary>
internal sealed record SampleRow(long Line, string[] Cells)
{
    public int Count => Cells.Length;

    public string Quoted => Wording.Quote(string.Join(' ', Cells).TrimEnd());

    public string this[int column] => column < Cells.Length ? Cells[column] : "";
}

/// <summary>
/// The first rows of a delimited text, from which its separator and shape are told. Taking it reads nothing.
/// </summary>
internal sealed class Sample
{
    /// <summary>How many rows may stand above a table.</summary>
    public const int MostTitleRows = 10;

    private const int ShortCell = 32;

    private readonly bool[] unquoted = new bool[128];
    private readonly bool bareQuotes;

    public Sample(SampleLines lines, byte separator, byte terminator = 0, bool bareQuotes = false)
    {
        (Lines, Separator, Terminator, this.bareQuotes) = (lines, separator, terminator, bareQuotes);
        Fields fields = NewFields();
        var rowsOfWidth = new Dictionary<int, int>();
        for (int i = 0; i < lines.All.Count; i++)
        {
            if (!lines.All[i].StartsRow)
            {
                continue;
            }

            long number = lines.FirstNumber + i;
            if (SplitRecord(fields, ref i) is not { } text)
            {
                // A record that the end of the sample cuts short says nothing.
                if (!lines.IsWhole && Rows.Count > 1 && lines.All.Count - i <= Limits.LinesInField)
                {
                    break;
                }

                Rows.Add(new SampleRow(number, [Token.Decode(lines.All[i].Text)]));
            }
            else if (fields.Width > 0)
            {
                Rows.Add(new SampleRow(number, Cells(fields, text)));
                int rows = rowsOfWidth[fields.Count] = rowsOfWidth.GetValueOrDefault(fields.Count) + 1;
                (UsualRows, Width) = rows >= UsualRows ? (rows, fields.Count) : (UsualRows, Width);
            }
        }
    }

    public SampleLines Lines { get; }

    /// <summary>A byte that ends each row and belongs to no field, as in <c>1 2;</c>, or 0.</summary>
    public byte Terminator { get; }

    public byte Separator { get; }

    /// <summary>The rows that are not blank, empty or comments.</summary>
    public List<SampleRow> Rows { get; } = [];

    /// <summary>The commonest number of cells in a row.</summary>
    public int Width { get; }

    /// <summary>How many rows have that number.</summary>
    public int UsualRows { get; }

    /// <summary>The last comment above the first row.</summary>
    public string Comment => Lines.Comments is [.., string last] ? last : "";

    /// <summary>The longest of the rows, in bytes.</summary>
    public int LongestLine => Lines.LongestLine;

    public static Sample Take(TextInput input, byte? separator = null) => separator is { } given
        ? new Sample(new SampleLines(input), given)
        : SeparatorChoice.Choose(new SampleLines(input), needsColumns: false);

    public static bool IsReal(string cell) => Numbers.TryParseReal(Encode(cell, stackalloc byte[ShortCell]), out _);

    public static bool IsWhole(string cell) =>
        Numbers.TryParseWhole(Encode(cell, stackalloc byte[ShortCell])[(cell.StartsWith('-') ? 1 : 0)..], out _);

    public static bool IsMissing(string cell) => MissingWords.Include(Encode(cell, stackalloc byte[ShortCell]));

    /// <summary>An id without what sets it apart in its family: its digits, and the bases of a barcode.</summary>
    public static string Shape(string id) =>
        string.Concat(id.Where(letter => !char.IsAsciiDigit(letter))
            .Select(letter => "CGT".Contains(letter) ? 'A' : letter))
        + (id.Any(char.IsAsciiDigit) ? "0" : "");

    /// <summary>The rows from one on, column by column.</summary>
    public SampleTable From(int row) => new(Rows[row..]);

    /// <summary>
    /// Whether the cells of a column are of one kind, judged from the later rows, which no title or header is among.
    /// </summary>
    public bool ColumnIs(int column, Func<string, bool> kind)
    {
        int all = 0, matching = 0;
        for (int i = Math.Clamp(Rows.Count / 2, 1, SampleLines.FewestRows); i < Rows.Count; i++)
        {
            string cell = Rows[i][column];
            if (!IsMissing(cell))
            {
                all++;
                matching += kind(cell) ? 1 : 0;
            }
        }

        return all > 0 && matching >= 0.9 * all;
    }

    /// <summary>A splitter for the rest of the text.</summary>
    public Fields NewFields() => new(Separator, Terminator, bareQuotes);

    /// <summary>Whether a possible separator stands outside quotes in some row.</summary>
    public bool HasUnquoted(byte separator) => Lines.HaveQuotes ? unquoted[separator] : Lines.Contain(separator);

    // The rules ask about each cell many times, and a job can have thousands of files.
    private static ReadOnlySpan<byte> Encode(string cell, Span<byte> buffer) =>
        Ascii.FromUtf16(cell, buffer, out int length) == OperationStatus.Done ? buffer[..length] : Token.Encode(cell);

    /// <summary>
    /// Splits the record that starts on a line, and moves to its last line; null if its quote stays open.
    /// </summary>
    private byte[]? SplitRecord(Fields fields, ref int index)
    {
        byte[] text = Lines.All[index].Text;
        int last = index;
        while (!fields.Split(text))
        {
            var joined = new List<byte>(text);
            do
            {
                if (++last == Lines.All.Count)
                {
                    return null;
                }

                joined.Add((byte)'\n');
                joined.AddRange(Lines.All[last].Text);
            }
            while (!Lines.All[last].Text.AsSpan().Contains((byte)'"'));
            text = [.. joined];
        }

        // An opening quote that a later line shows to be stray does not join the two.
        if (last > index && !fields.HasQuotedBreak)
        {
            return null;
        }

        index = last;
        return text;
    }

    private string[] Cells(Fields fields, byte[] text)
    {
        string[] cells = new string[fields.Count];
        for (int column = 0; column < cells.Length; column++)
        {
            cells[column] = Token.Decode(fields[column]);
        }

        foreach (byte separator in Lines.HaveQuotes ? "\t;,|"u8 : [])
        {
            unquoted[separator] = unquoted[separator] || text.AsSpan().Count(separator) > fields.CountQuoted(separator);
        }

        return cells;
    }
}
