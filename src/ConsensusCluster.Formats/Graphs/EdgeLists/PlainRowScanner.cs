using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;

namespace ConsensusCluster.Formats;

/// <summary>
/// The fast path for rows of names. It finds the ends of fields 16 bytes at a time and copies nothing. It stops at any
/// row with stray blanks, escapes or comments, for which <see cref="Fields"/> defines the reading.
/// </summary>
internal sealed class PlainRowScanner(EdgeListLayout layout)
{
    public const int MostRows = 256;

    private const int Step = 16;

    /// <summary>The source and then the target of each row.</summary>
    public Slice[] Ends { get; } = new Slice[2 * MostRows];

    public float[] Weights { get; } = new float[MostRows];

    /// <summary>Scans rows from the start of some lines, and returns how many.</summary>
    /// <param name="text">The lines.</param>
    /// <param name="length">The bytes that those rows take.</param>
    public int Scan(ReadOnlySpan<byte> text, out int length)
    {
        (byte gap, _, int width, int source, int target, int weight) = layout;
        bool spaced = gap == Fields.Whitespace;
        byte otherGap = spaced ? (byte)'\t' : gap;
        int lastEnd = Math.Max(source, target), rows = 0, rowStart = 0;
        Slice[] ends = Ends;
        float[] weights = Weights;
        weights[0] = 1;
        for (int at = 0, column = 0; at + Step + 2 < text.Length;)
        {
            bool quoted = text[at] == '"';
            int start = quoted ? at + 1 : at;
            int end = quoted ? Find(text, start, (byte)'"', (byte)'"') : Find(text, start, gap, otherGap);
            if (end < 0 || (quoted && text[end] != '"'))
            {
                break;
            }

            // The carriage return of a Windows line end has become a space.
            at = quoted ? end + 1 : end;
            at += text[at] == ' ' && text[at + 1] == '\n' ? 1 : 0;
            end -= !quoted && end > start && text[end - 1] == ' ' && text[end] == '\n' ? 1 : 0;
            if (end > start ? !IsPlain(text[start], text[Math.Max(start, end - 2)], text[end - 1])
                : spaced || column == source || column == target)
            {
                break;
            }

            if (column == source || column == target)
            {
                ends[(2 * rows) + (column == source ? 0 : 1)] = new Slice(start, end - start);
            }
            else if (column == weight && end > start
                && Numbers.ScanReal(text[..end], start, (byte)'.', out weights[rows]) != end - start)
            {
                break;
            }

            byte next = text[at++];
            if (next == '\n' && column >= lastEnd)
            {
                (rowStart, column) = (at, 0);
                if (++rows == MostRows)
                {
                    break;
                }

                weights[rows] = 1;
            }
            else if ((next != gap && next != otherGap) || ++column == width)
            {
                break;
            }
        }

        length = rowStart;
        return rows;
    }

    /// <summary>Whether a field needs no trimming and starts no comment, formula or other kind of quote.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static bool IsPlain(byte first, byte beforeLast, byte last) =>
        first is > (byte)'\'' and not ((byte)'=' or 0xC2) && last > ' ' && (last != 0xA0 || beforeLast != 0xC2);

    /// <summary>The place of the next line feed or either byte; -1 if that is too near the end.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static int Find(ReadOnlySpan<byte> text, int at, byte one, byte other)
    {
        for (; at + Step + 2 <= text.Length; at += Step)
        {
            Vector128<byte> bytes = Vector128.LoadUnsafe(in text[at]);
            uint found = (Vector128.Equals(bytes, Vector128.Create(one))
                | Vector128.Equals(bytes, Vector128.Create(other))
                | Vector128.Equals(bytes, Vector128.Create((byte)'\n'))).ExtractMostSignificantBits();
            if (found != 0)
            {
                return at + BitOperations.TrailingZeroCount(found);
            }
        }

        return -1;
    }
}
