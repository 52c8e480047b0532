using System.Buffers;
using System.Globalization;

namespace ConsensusCluster.Formats;

/// <summary>Buffered UTF-8 output of numbers and names, without allocation.</summary>
internal sealed class TextOutput(Stream stream)
{
    private const int LongestNumber = 400;

    private readonly byte[] buffer = new byte[1 << 16];
    private int used;

    public void Write(char ascii)
    {
        Reserve(1)[0] = (byte)ascii;
        used++;
    }

    public void Write(ReadOnlySpan<byte> text)
    {
        if (text.Length > buffer.Length)
        {
            Flush();
            stream.Write(text);
            return;
        }

        text.CopyTo(Reserve(text.Length));
        used += text.Length;
    }

    public void Write(long number)
    {
        number.TryFormat(Reserve(LongestNumber), out int length, default, CultureInfo.InvariantCulture);
        used += length;
    }

    /// <summary>Writes the shortest text that reads back as the same number.</summary>
    public void WriteExact(float number)
    {
        number.TryFormat(Reserve(LongestNumber), out int length, default, CultureInfo.InvariantCulture);
        used += length;
    }

    public void WriteFourDecimals(double number)
    {
        if (number is not (>= 0 and < 1e9))
        {
            number.TryFormat(Reserve(LongestNumber), out int length, "F4", CultureInfo.InvariantCulture);
            used += length;
            return;
        }

        (long whole, long fraction) = Math.DivRem((long)((number * 10_000) + 0.5), 10_000);
        Write(whole);
        Write(10_000 + fraction);
        buffer[used - 5] = (byte)'.';
    }

    public void WriteId(IdList ids, int vertex, char separator)
    {
        int code = ids.CodeAt(vertex);
        if (code >= 0)
        {
            Write(code);
        }
        else
        {
            WriteName(ids.Codes.Text(code, []), separator);
        }
    }

    /// <summary>
    /// Writes a name so that it reads back the same, and so that in CSV no spreadsheet runs it as a formula.
    /// </summary>
    public void WriteName(ReadOnlySpan<byte> name, char separator)
    {
        bool guard = separator == ',' && FormulaGuard.IsNeeded(name);
        bool quote = name.IsEmpty || Token.IsComment(name) || name[0] is (byte)'\'' or (byte)'*'
            || Token.Trim(name).Length != name.Length
            || name.ContainsAny(Punctuation.NeedsQuotes) || name.Contains((byte)separator);
        Write(quote ? "\""u8 : []);
        Write(guard ? "'"u8 : []);
        for (int at; (at = name.IndexOf((byte)'"')) >= 0; name = name[(at + 1)..])
        {
            Write(name[..(at + 1)]);
            Write('"');
        }

        Write(name);
        Write(quote ? "\""u8 : []);
    }

    public void Flush()
    {
        stream.Write(buffer, 0, used);
        stream.Flush();
        used = 0;
    }

    private Span<byte> Reserve(int bytes)
    {
        if (used + bytes > buffer.Length)
        {
            Flush();
        }

        return buffer.AsSpan(used);
    }

    // A class of its own, so that numeric output never sets it up.
    private static class Punctuation
    {
        public static readonly SearchValues<byte> NeedsQuotes = SearchValues.Create("\t\n\r\",;"u8);
    }
}
