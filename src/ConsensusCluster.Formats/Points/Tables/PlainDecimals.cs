using System.Buffers.Binary;
using System.Numerics;
using System.Runtime.CompilerServices;

namespace ConsensusCluster.Formats;

/// <summary>
/// What <see cref="Numbers.ScanReal"/> gives, faster for numbers such as <c>-12.345</c>. Their digits are taken eight
/// at a time, so that the processor need not guess where each run of them ends.
/// </summary>
internal static class PlainDecimals
{
    /// <summary>A sign, three words of digits and a mark, and the letter after them.</summary>
    private const int Lookahead = 27;

    /// <summary>So many digits fit a long, and none of them is dropped by the general scanner.</summary>
    private const int MostDigits = 18;

    private static ReadOnlySpan<long> Tens =>
    [
        1, 10, 100, 1_000, 10_000, 100_000, 1_000_000, 10_000_000, 100_000_000, 1_000_000_000, 10_000_000_000,
        100_000_000_000, 1_000_000_000_000, 10_000_000_000_000, 100_000_000_000_000, 1_000_000_000_000_000,
        10_000_000_000_000_000,
    ];

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static int Scan(ReadOnlySpan<byte> text, int start, byte mark, out float value)
    {
        if (text.Length - start < Lookahead)
        {
            return Numbers.ScanReal(text, start, mark, out value);
        }

        int sign = text[start] == '-' ? 1 : 0, at = start + sign, decimals = 0;
        long mantissa = 0;
        int whole = AppendDigits(text, ref at, ref mantissa);
        if (text[at] == mark)
        {
            at++;
            decimals = AppendDigits(text, ref at, ref mantissa);
            decimals += decimals == sizeof(ulong) ? AppendDigits(text, ref at, ref mantissa) : 0;
        }

        // A further digit or an exponent follows.
        if (whole == 0 || whole + decimals > MostDigits || text[at] is >= (byte)'0' and not ((byte)';' or (byte)'|'))
        {
            return Numbers.ScanReal(text, start, mark, out value);
        }

        value = (float)(mantissa * (1 - (2 * sign)) / (double)Tens[decimals]);
        return at - start;
    }

    /// <summary>Appends up to eight digits to a number, and returns how many.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static int AppendDigits(ReadOnlySpan<byte> text, ref int at, ref long number)
    {
        ulong digits = BinaryPrimitives.ReadUInt64LittleEndian(text[at..]) ^ 0x3030303030303030;
        int count = BitOperations.TrailingZeroCount(((digits + 0x7676767676767676) | digits) & 0x8080808080808080) >> 3;

        // In two steps, since a shift by 64 would do nothing. Then pairs, fours and eights of digits are summed.
        digits = digits << (32 - (4 * count)) << (32 - (4 * count));
        digits = ((digits * 2561) >> 8) & 0x00FF00FF00FF00FF;
        digits = ((digits * 6553601) >> 16) & 0x0000FFFF0000FFFF;
        number = (number * Tens[count]) + (long)((digits * 42949672960001) >> 32);
        at += count;
        return count;
    }
}
