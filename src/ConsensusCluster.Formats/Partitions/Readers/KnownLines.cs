using System.Buffers.Binary;
using System.Numerics;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;

namespace ConsensusCluster.Formats;

/// <summary>
/// Reads a list of labels without parsing it. Such a list repeats a few short lines, so each line's bytes are looked
/// up,
/// as one word, in a cache of the lines already parsed. Line ends are found 64 bytes at a time, as a bit mask (the
/// structural index of Langdale and Lemire, "Parsing Gigabytes of JSON per Second", 2019).
/// </summary>
internal sealed class KnownLines
{
    private const int Chunk = 64, Word = sizeof(ulong), MostBits = 16, MostBytesAtOnce = 1 << 16;

    // Text has no zero byte, so a word tells the length of its line, and zero marks a free slot.
    private (ulong Word, int Code)[] slots = [];
    private int shift;

    /// <summary>Forgets every line, and makes room for those of a file of some length.</summary>
    public void Reset(long? bytes)
    {
        int bits = Math.Clamp(BitOperations.Log2((ulong)(bytes ?? long.MaxValue)) - 2, 4, MostBits);
        slots = slots.Length < 1 << bits ? new (ulong, int)[1 << bits] : slots;
        Array.Clear(slots, 0, 1 << bits);
        shift = 64 - bits;
    }

    public void Add(ReadOnlySpan<byte> line, int code)
    {
        if (line.Length is > 0 and <= Word)
        {
            Span<byte> padded = stackalloc byte[Word];
            line.CopyTo(padded[(Word - line.Length)..]);
            ulong word = BinaryPrimitives.ReadUInt64LittleEndian(padded);
            slots[SlotOf(word, shift)] = (word, code);
        }
    }

    /// <summary>Adds the codes of the next lines for as long as they are known, and returns whether any was.</summary>
    public bool Read(TextInput input, List<int> codes)
    {
        ReadOnlySpan<byte> text = input.Peek();
        text = text[..Math.Min(text.Length, MostBytesAtOnce)];
        int before = codes.Count;
        CollectionsMarshal.SetCount(codes, before + (text.Length / 2));
        (int bytes, int lines) = Scan(text, CollectionsMarshal.AsSpan(codes)[before..]);
        CollectionsMarshal.SetCount(codes, before + lines);
        input.Skip(bytes, lines);
        return lines > 0;
    }

    private static int SlotOf(ulong word, int shift) => (int)(((word ^ (word >> 32)) * 0x9E3779B97F4A7C15) >> shift);

    private static ulong LineEnds(ReadOnlySpan<byte> chunk)
    {
        ulong ends = 0;
        for (int at = 0; at < Chunk; at += Vector128<byte>.Count)
        {
            ends |= (ulong)Vector128.Equals(Vector128.Create(chunk[at..]), Vector128.Create((byte)'\n'))
                .ExtractMostSignificantBits() << at;
        }

        return ends;
    }

    private (int Bytes, int Lines) Scan(ReadOnlySpan<byte> text, Span<int> codes)
    {
        (ulong Word, int Code)[] known = slots;
        int start = 0, count = 0, slotShift = shift;
        for (int at = 0; at <= text.Length - Chunk - Word; at += Chunk)
        {
            for (ulong ends = LineEnds(text.Slice(at, Chunk)); ends != 0; ends &= ends - 1)
            {
                int end = at + BitOperations.TrailingZeroCount(ends), length = end - start;
                ulong word = BinaryPrimitives.ReadUInt64LittleEndian(text.Slice(start, Word)) << (-8 * length);
                ref (ulong Word, int Code) slot = ref known[SlotOf(word, slotShift)];
                if ((uint)(length - 1) >= Word || slot.Word != word)
                {
                    return (start, count);
                }

                codes[count++] = slot.Code;
                start = end + 1;
            }
        }

        return (start, count);
    }
}
