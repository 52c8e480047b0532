using System.Buffers.Binary;
using System.Globalization;
using System.Numerics;
using System.Runtime.CompilerServices;
using ConsensusCluster.Core;

namespace ConsensusCluster.Formats;

/// <summary>Numbers in text, whatever the locale of the machine.</summary>
internal static class Numbers
{
    /// <summary>How many bytes <see cref="ScanInteger"/> may look at.</summary>
    public const int Lookahead = 16;

    private static readonly double[] LargePowers = new double[310];

    private static ReadOnlySpan<double> PowersOfTen =>
        [1, 1e1, 1e2, 1e3, 1e4, 1e5, 1e6, 1e7, 1e8, 1e9, 1e10, 1e11, 1e12, 1e13, 1e14, 1e15, 1e16, 1e17, 1e18];

    /// <summary>
    /// Reads up to nine digits, eight of them at once, and returns how many. It returns 0 where there is no digit or a
    /// needless leading zero, which makes a name. At least <see cref="Lookahead"/> bytes must remain.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static int ScanInteger(ReadOnlySpan<byte> text, int at, out int value)
    {
        // Indexing both ends checks the bounds. Unlike the span helpers, this inlines in precompiled code.
        uint ninth = (uint)(text[at + 8] - '0');
        ulong digits = Unsafe.ReadUnaligned<ulong>(ref Unsafe.AsRef(in text[at]));
        digits =
            (BitConverter.IsLittleEndian ? digits : BinaryPrimitives.ReverseEndianness(digits)) ^ 0x3030303030303030;
        ulong others = ((digits + 0x7676767676767676) | digits) & 0x8080808080808080;
        int length = BitOperations.TrailingZeroCount(others) >> 3;
        bool padded = (byte)digits == 0 && length > 1;
        digits <<= 64 - (8 * length);
        digits = ((digits * 2561) >> 8) & 0x00FF00FF00FF00FF;
        digits = ((digits * 6553601) >> 16) & 0x0000FFFF0000FFFF;
        value = (int)((digits * 42949672960001) >> 32);
        if (length == 8 && ninth <= 9)
        {
            value = (value * 10) + (int)ninth;
            length++;
        }

        return padded ? 0 : length;
    }

    /// <summary>
    /// Reads a whole number that is not negative: <c>3</c>, or <c>3.0</c> and <c>1e+05</c> as pandas and R write it.
    /// <c>007</c> is not one.
    /// </summary>
    public static bool TryParseWhole(ReadOnlySpan<byte> text, out long value)
    {
        value = 0;
        int at = 0;
        for (; at < text.Length && at < 18 && char.IsAsciiDigit((char)text[at]); at++)
        {
            value = (value * 10) + (text[at] - '0');
        }

        if (at == 0 || (at > 1 && text[0] == '0'))
        {
            return false;
        }

        if (at == text.Length || (text[at..] is [(byte)'.', _, ..] && !text[(at + 1)..].ContainsAnyExcept((byte)'0')))
        {
            return true;
        }

        // Only with a signed exponent, since names such as 2310009E13 are common among genes.
        if (at == 1 && text.Length < 40
            && text is [.., (byte)'e' or (byte)'E', (byte)'+', _, _] or [.., (byte)'e' or (byte)'E', (byte)'+', _]
            && double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out double real) && real < 1e15
            && double.IsInteger(real))
        {
            value = (long)real;
            return true;
        }

        return false;
    }

    /// <summary>Whether the text is digits only, without a leading zero.</summary>
    public static bool IsNumber(ReadOnlySpan<byte> text) =>
        text is [not (byte)'0', ..] && DigitCount(text) == text.Length;

    // A plain loop, since the span helper would be compiled at start-up.
    public static int DigitCount(ReadOnlySpan<byte> text)
    {
        int count = 0;
        while (count < text.Length && char.IsAsciiDigit((char)text[count]))
        {
            count++;
        }

        return count;
    }

    /// <summary>Reads a count or an index, where a leading zero does no harm.</summary>
    public static bool TryParseCount(ReadOnlySpan<byte> text, out long value) =>
        TryParseWhole(text, out value)
            || long.TryParse(text, NumberStyles.None, CultureInfo.InvariantCulture, out value);

    /// <summary>Reads a decimal number with a point or a comma.</summary>
    public static bool TryParseReal(ReadOnlySpan<byte> text, out float value)
    {
        int length = ScanReal(text, 0, (byte)'.', out value);
        return length > 0 && (length == text.Length || ScanReal(text, 0, (byte)',', out value) == text.Length)
            || (text is [(byte)',', _, ..] && ScanReal(text, 0, (byte)',', out value) == text.Length);
    }

    /// <summary>Reads a decimal number, an infinity, or a missing value such as <c>NA</c>, which gives NaN.</summary>
    public static bool TryParseWeight(ReadOnlySpan<byte> text, out float value)
    {
        if (TryParseReal(text, out value))
        {
            return true;
        }

        ReadOnlySpan<byte> word = text.TrimStart("+-"u8);
        bool infinite = word.Length is 3 or 8 && Token.StartsWith(word, word.Length == 3 ? "inf" : "infinity");
        value = infinite ? float.PositiveInfinity : float.NaN;
        value = infinite && text[0] == '-' ? -value : value;
        return infinite || MissingWords.Include(text);
    }

    /// <summary>
    /// Reads a decimal number and returns its length, or 0. Only zero reads as zero, however small the number.
    /// </summary>
    public static int ScanReal(ReadOnlySpan<byte> text, int start, byte point, out float value)
    {
        int at = start;
        bool negative = at < text.Length && text[at] == '-';
        at += negative || (at < text.Length && text[at] == '+') ? 1 : 0;
        long mantissa = 0;
        int exponent = 0, digits = 0;
        for (bool fraction = false; at < text.Length; at++)
        {
            uint digit = (uint)(text[at] - '0');
            if (digit <= 9)
            {
                bool fits = mantissa < 100_000_000_000_000_000;
                mantissa = fits ? (mantissa * 10) + digit : mantissa;
                exponent += (fits ? 0 : 1) - (fraction ? 1 : 0);
                digits++;
            }
            else if (text[at] == point && !fraction)
            {
                fraction = true;
            }
            else
            {
                break;
            }
        }

        at += ScanExponent(text[at..], ref exponent);
        double scale = Math.Abs(exponent) < PowersOfTen.Length
            ? PowersOfTen[Math.Abs(exponent)] : LargePowerOfTen(Math.Abs(exponent));
        value = mantissa == 0
            ? 0
            : Math.Max(float.Epsilon, (float)(exponent < 0 ? mantissa / scale : mantissa * scale));
        value = negative && mantissa != 0 ? -value : value;
        return digits == 0 ? 0 : at - start;
    }

    // Parsing rounds alike on every processor, which the platform's power function need not.
    private static double LargePowerOfTen(int exponent)
    {
        ref double power = ref LargePowers[Math.Min(exponent, LargePowers.Length - 1)];
        return power > 0 ? power : power = double.Parse($"1e{exponent}", CultureInfo.InvariantCulture);
    }

    private static int ScanExponent(ReadOnlySpan<byte> text, ref int exponent)
    {
        if (text.Length < 2 || (text[0] | 0x20) != 'e')
        {
            return 0;
        }

        int first = text[1] is (byte)'-' or (byte)'+' ? 2 : 1, at = first, size = 0;
        for (; at < text.Length && char.IsAsciiDigit((char)text[at]); at++)
        {
            size = Math.Min(9999, (size * 10) + (text[at] - '0'));
        }

        exponent += text[1] == '-' ? -size : size;
        return at == first ? 0 : at;
    }
}
