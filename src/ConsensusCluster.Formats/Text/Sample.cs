namespace ConsensusCluster.Formats;

/// <summary>A line near the top of a file, split into cells.</summary>
internal sealed record SampleRow(long Line, string[] Cells)
{
    public int Count => Cells.Length;

    public string Quoted => Wording.Quote(string.Join(' ', Cells).TrimEnd());

    public string this[int column] => column < Cells.Length ? Cells[column] : "";
}

/// <summary>The first rows of a delimited text, from which its separator and shape are told. Taking it reads nothing.</summary>
internal sealed class Sample
{
    private const int MostRows = 200, FewestRows = 12, Bytes = 1 << 16, MostBytes = 1 << 22;

    private Sample(byte separator, List<(long Number, byte[] Text)> lines)
    {
        Separator = separator;
        var fields = new Fields(separator);
        var rowsOfWidth = new Dictionary<int, int>();
        int most = 0;
        for (int i = 0; i < lines.Count; i++)
        {
            (long number, byte[] text) = lines[i];
            int last = i;
            bool closed;
            while (!(closed = fields.Split(text)) && last + 1 < lines.Count && last - i < FewestRows)
            {
                text = [.. text, (byte)'\n', .. lines[++last].Text];
            }

            i = closed ? last : i;
            if (!closed)
            {
                Rows.Add(new SampleRow(number, [Token.Decode(lines[i].Text)]));
            }
            else if (fields.Width > 0)
            {
                string[] cells = new string[fields.Count];
                for (int column = 0; column < cells.Length; column++)
                {
                    cells[column] = Token.Decode(fields[column]);
                }

                Rows.Add(new SampleRow(number, cells));
                int rows = rowsOfWidth[cells.Length] = rowsOfWidth.GetValueOrDefault(cells.Length) + 1;
                (most, Width) = rows >= most ? (rows, cells.Length) : (most, Width);
            }
        }

        UsualRows = most;
    }

    public byte Separator { get; }

    /// <summary>The rows that are not blank, empty or comments.</summary>
    public List<SampleRow> Rows { get; } = [];

    /// <summary>The commonest number of cells in a row.</summary>
    public int Width { get; }

    /// <summary>How many rows have that number.</summary>
    public int UsualRows { get; }

    /// <summary>The last comment above the first row.</summary>
    public string Comment { get; private set; } = "";

    /// <summary>The longest of the rows, in bytes.</summary>
    public int LongestLine { get; private set; }

    public static Sample Take(TextInput input, byte? separator = null)
    {
        List<(long, byte[])> lines = [];
        string comment = "";
        int longest = 0;
        long number = input.Line;
        for (int at = 0; lines.Count < MostRows && (at < Bytes || lines.Count < (at < MostBytes ? FewestRows : 1));)
        {
            ReadOnlySpan<byte> rest = input.Peek(at + 1)[at..];
            if (rest.IsEmpty)
            {
                break;
            }

            ReadOnlySpan<byte> line = rest[..rest.IndexOf((byte)'\n')], trimmed = Token.Trim(line);
            at += line.Length + 1;
            number++;
            if (Token.IsComment(trimmed) && !Token.IsMissing(trimmed))
            {
                comment = lines.Count == 0 ? Token.Decode(trimmed[1..]) : comment;
            }
            else if (!trimmed.IsEmpty && !(lines.Count == 0 && trimmed.Length == 5 && trimmed.StartsWith("sep="u8)))
            {
                lines.Add((number, line[..Math.Min(line.Length, MostBytes)].ToArray()));
                longest = Math.Max(longest, line.Length);
            }
        }

        Sample sample = separator is { } given ? new Sample(given, lines) : Choose(lines);
        (sample.Comment, sample.LongestLine) = (comment, longest);
        return sample;
    }

    public static bool IsReal(string cell) => Numbers.TryParseReal(Token.Encode(cell), out _);

    public static bool IsWhole(string cell) => Numbers.TryParseWhole(Token.Encode(cell.StartsWith('-') ? cell[1..] : cell), out _);

    public static bool IsMissing(string cell) => Token.IsMissing(Token.Encode(cell));

    /// <summary>The number of different cells in a column of some rows.</summary>
    public static int Distinct(List<SampleRow> rows, int column) => rows.Select(row => row[column]).ToHashSet(StringComparer.Ordinal).Count;

    /// <summary>Whether the cells of a column are of one kind, judged from the later rows, which no title or header is among.</summary>
    public bool ColumnIs(int column, Func<string, bool> kind)
    {
        int all = 0, matching = 0;
        for (int i = Math.Clamp(Rows.Count / 2, 1, FewestRows); i < Rows.Count; i++)
        {
            string cell = Rows[i][column];
            all += IsMissing(cell) ? 0 : 1;
            matching += !IsMissing(cell) && kind(cell) ? 1 : 0;
        }

        return all > 0 && matching >= 0.9 * all;
    }

    // The separator that gives the most rows one width. Spaces come last, since names may hold them.
    private static Sample Choose(List<(long Number, byte[] Text)> lines)
    {
        var spaced = new Sample(Fields.Whitespace, lines);
        Sample? best = null;
        foreach (byte separator in "\t;,|"u8)
        {
            if (lines.Exists(line => line.Text.AsSpan().Contains(separator)))
            {
                var candidate = new Sample(separator, lines);
                int split = candidate.Rows.FindAll(row => row.Count > 1).Count;
                if (2 * split >= candidate.Rows.Count && split > 0 && (best is null || candidate.Score > best.Score) && !candidate.IsReally(spaced))
                {
                    best = candidate;
                }
            }
        }

        return best ?? spaced;
    }

    private int Score => Width > 1 ? UsualRows : 0;

    private bool IsReally(Sample spaced) => Separator switch
    {
        // Numbers parted by tabs here and by spaces there.
        (byte)'\t' => Rows.Exists(row => Array.Exists(row.Cells, cell => cell.Contains(' ') && Array.TrueForAll(cell.Split(' ', StringSplitOptions.RemoveEmptyEntries), IsReal)))
            && spaced.ColumnIs(0, IsReal),

        // Decimal commas, as in "1 2 0,5".
        (byte)',' => spaced.Width >= 3 && spaced.UsualRows >= UsualRows && spaced.ColumnIs(2, IsReal)
            && spaced.ColumnIs(0, HasNoComma) && spaced.ColumnIs(1, HasNoComma),
        (byte)'|' => spaced.Width > 1 && !spaced.Rows[^1].Cells.Contains("|"),
        _ => false,
    };

    private static bool HasNoComma(string cell) => !cell.Contains(',');
}
