using System.Globalization;
using System.Runtime.CompilerServices;

namespace ConsensusCluster.Formats;

/// <summary>Buffered UTF-8 output of numbers and names, without allocation.</summary>
internal sealed class TextOutput(Stream stream)
{
    private const int LongestNumber = 400;

    private readonly byte[] buffer = new byte[1 << 16];
    private int used;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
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
        if (number is >= 0 and < 1_000_000_000)
        {
            int digits = 1;
            for (long power = 10; power <= number; power *= 10)
            {
                digits++;
            }

            WriteDigits((uint)number, digits);
            return;
        }

        number.TryFormat(Reserve(LongestNumber), out int length, default, CultureInfo.InvariantCulture);
        used += length;
    }

    /// <summary>Writes the shortest text that reads back as the same number.</summary>
    public void WriteExact(float number)
    {
        number.TryFormat(Reserve(LongestNumber), out int length, default, CultureInfo.InvariantCulture);
        used += length;
    }

    /// <summary>Writes six significant digits, or all the digits before the point if there are more.</summary>
    public void WriteSixDigits(double number)
    {
        string format = Math.Abs(number) is >= 1e5 and < 1e15 ? "F0" : "G6";
        (number + 0.0).TryFormat(Reserve(LongestNumber), out int length, format, CultureInfo.InvariantCulture);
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
        Write('.');
        WriteDigits((uint)fraction, 4);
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
            || HasPunctuation(name, separator);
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

    // Names are short, and a SearchValues would have to be compiled in every run.
    private static bool HasPunctuation(ReadOnlySpan<byte> name, char separator)
    {
        foreach (byte letter in name)
        {
            if ((char)letter is '\t' or '\n' or '\r' or '"' or ',' or ';' || letter == separator)
            {
                return true;
            }
        }

        return false;
    }

    // The general formatter took most of the time of writing a result.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void WriteDigits(uint number, int digits)
    {
        Span<byte> text = Reserve(digits)[..digits];
        for (int at = text.Length - 1; at >= 0; at--)
        {
            (number, uint digit) = Math.DivRem(number, 10);
            text[at] = (byte)('0' + digit);
        }

        used += digits;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private Span<byte> Reserve(int bytes)
    {
        if (used + bytes > buffer.Length)
        {
            Flush();
        }

        return buffer.AsSpan(used);
    }
}
