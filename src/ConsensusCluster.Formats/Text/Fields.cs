namespace ConsensusCluster.Formats;

/// <summary>Splits lines into trimmed, unquoted fields. The fields are valid until the next line.</summary>
/// <param name="separator">
/// The byte between fields. A space stands for any run of spaces and tabs, and a line feed for none.
/// </param>
/// <param name="terminator">A byte that is dropped from the end of a line, or 0.</param>
/// <param name="bareQuotes">Whether a name runs from the first quote to the last, as Infomap writes it.</param>
internal sealed class Fields(byte separator, byte terminator = 0, bool bareQuotes = false)
{
    public const byte Whitespace = (byte)' ', None = (byte)'\n';

    private byte[] text = new byte[256];
    private int[] ends = new int[16];
    private readonly List<int> quoted = [];

    public int Count { get; private set; }

    /// <summary>Whether a quoted field holds a line break.</summary>
    public bool HasQuotedBreak => CountQuoted((byte)'\n') > 0;

    /// <summary>The number of fields up to the last that is not empty.</summary>
    public int Width
    {
        get
        {
            int width = Count;
            while (width > 0 && ends[width] == ends[width - 1])
            {
                width--;
            }

            return width;
        }
    }

    /// <summary>A field; empty past the last.</summary>
    public ReadOnlySpan<byte> this[int index] =>
        index < Count ? text.AsSpan(ends[index], ends[index + 1] - ends[index]) : [];

    /// <summary>The error for a quote that is still open after so many lines.</summary>
    public static InputException OpenQuote(
        string file, long line, long lines) => new(file, line, lines >= Limits.LinesInField
        ? $"a quote opens here and is not closed within the limit of {Limits.LinesInField} lines for one field"
        : "a quote opens here and is never closed");

    /// <summary>Splits a line. It returns false if the line ends inside double quotes.</summary>
    public bool Split(ReadOnlySpan<byte> line)
    {
        if (text.Length < line.Length)
        {
            text = new byte[Math.Max(line.Length, 2 * text.Length)];
        }

        if (terminator != 0 && Token.Trim(line) is [.., byte last] && last == terminator)
        {
            line = line[..line.LastIndexOf(terminator)];
        }

        Count = 0;
        quoted.Clear();
        for (int at = 0; ; at++)
        {
            while (at < line.Length && Token.IsBlank(line[at]) && (line[at] != separator || separator == Whitespace))
            {
                at++;
            }

            if (at >= line.Length && separator == Whitespace)
            {
                return true;
            }

            int length = -1;
            Span<byte> field = text.AsSpan(ends[Count]);
            if (bareQuotes && line[at..] is [(byte)'"', ..] && line.LastIndexOf((byte)'"') is int close && close > at)
            {
                line[(at + 1)..close].CopyTo(field);
                (length, at) = (close - at - 1, close + 1);
            }
            else if (line[at..] is [(byte)'"' or (byte)'\'', ..] or [(byte)'=', (byte)'"', ..])
            {
                // R's write.table escapes quotes with a backslash. That reading is tried where the usual one fails.
                bool closed = TryUnquote(line, ref at, field, backslashes: false, out length);
                if (length < 0
                    && !(line.Contains((byte)'\\') && TryUnquote(line, ref at, field, backslashes: true, out length))
                    && !closed)
                {
                    return false;
                }

                if (length >= 0)
                {
                    quoted.Add(Count);
                }
            }

            Append(field, length >= 0 ? field[..length] : TakePlain(line, ref at));
            if (at >= line.Length)
            {
                return true;
            }
        }
    }

    /// <summary>Splits the line just read, with the lines after it while a quoted field goes on.</summary>
    public void SplitRecord(TextInput input, ReadOnlySpan<byte> line)
    {
        long first = input.Line;
        while (!Split(line))
        {
            if (input.Line - first + 1 >= Limits.LinesInField || !input.TryExtendLine(ref line))
            {
                throw OpenQuote(input.Name, first, input.Line - first + 1);
            }
        }

        if (input.Line > first && !HasQuotedBreak)
        {
            throw OpenQuote(input.Name, first, 1);
        }
    }

    /// <summary>Splits the record at the start of some whole lines. It returns false if a quote stays open.</summary>
    /// <param name="lines">The lines, each with its line feed.</param>
    /// <param name="record">The lines that it took or tried, without the last line feed.</param>
    public bool SplitRecord(ReadOnlySpan<byte> lines, out ReadOnlySpan<byte> record)
    {
        record = lines[..lines.IndexOf((byte)'\n')];
        int count = 1;
        for (; !Split(record); count++)
        {
            if (count == Limits.LinesInField || record.Length + 1 == lines.Length)
            {
                return false;
            }

            record = lines[..(record.Length + 1 + lines[(record.Length + 1)..].IndexOf((byte)'\n'))];
        }

        return count == 1 || HasQuotedBreak;
    }

    /// <summary>The length of some whole lines without a last record that goes on below them.</summary>
    public int WholeRecords(ReadOnlySpan<byte> lines)
    {
        if (lines.Count((byte)'"') % 2 == 0 && lines.IndexOf("\\\""u8) < 0)
        {
            return lines.Length;
        }

        for (int at = 0; at < lines.Length;)
        {
            ReadOnlySpan<byte> record = lines.Slice(at, lines[at..].IndexOf((byte)'\n'));
            if (record.Contains((byte)'"') && !Token.IsComment(Token.Trim(record))
                && !SplitRecord(lines[at..], out record)
                && at + record.Length + 1 == lines.Length && record.Count((byte)'\n') + 1 < Limits.LinesInField)
            {
                return at;
            }

            at += record.Length + 1;
        }

        return lines.Length;
    }

    public bool WasQuoted(int index) => quoted.Contains(index);

    /// <summary>How often a byte stands in the fields that were quoted.</summary>
    public int CountQuoted(byte letter)
    {
        int count = 0;
        foreach (int index in quoted)
        {
            count += this[index].Count(letter);
        }

        return count;
    }

    private bool Ends(byte letter) => letter == separator || (letter == '\t' && separator == Whitespace);

    private ReadOnlySpan<byte> TakePlain(ReadOnlySpan<byte> line, scoped ref int at)
    {
        int start = at, length = line[at..].IndexOfAny(separator, separator == Whitespace ? (byte)'\t' : separator);
        int end = at = length < 0 ? line.Length : start + length;
        return end > start && (sbyte)line[start] > ' ' && (sbyte)line[end - 1] > ' '
            ? line[start..end]
            : Token.Trim(line[start..end]);
    }

    private void Append(Span<byte> target, ReadOnlySpan<byte> field)
    {
        field = separator is (byte)',' or (byte)';' ? FormulaGuard.Remove(field) : field;
        field.CopyTo(target);
        if (Count + 2 > ends.Length)
        {
            Array.Resize(ref ends, 2 * ends.Length);
        }

        ends[Count + 1] = ends[Count] + field.Length;
        Count++;
    }

    // The length is -1 where the quotes turn out to be part of a plain field, as in 'tis or "a"b.
    private bool TryUnquote(
        ReadOnlySpan<byte> line, ref int position, Span<byte> field, bool backslashes, out int length)
    {
        int at = position + (line[position] == '=' ? 1 : 0), used = 0;
        byte quote = line[at++];
        length = -1;
        if (quote == '\'' && FormulaGuard.IsNeeded(line[at..]))
        {
            return true;
        }

        for (; at < line.Length; field[used++] = line[at++])
        {
            if (line[at] == (backslashes ? '\\' : quote) && at + 1 < line.Length && line[at + 1] == quote)
            {
                at++;
            }
            else if (line[at] == '\n')
            {
                // The carriage return of a line end has become a space.
                used = field[..used].TrimEnd((byte)' ').Length;
            }
            else if (line[at] == quote)
            {
                for (at++; at < line.Length && !Ends(line[at]) && Token.IsBlank(line[at]); at++)
                {
                }

                if (at == line.Length || Ends(line[at]))
                {
                    (position, length) = (at, used);
                }

                return true;
            }
        }

        return quote == '\'' || line[position] == '=';
    }
}
