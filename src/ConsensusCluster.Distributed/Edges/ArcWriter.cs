using System.Runtime.CompilerServices;
using ConsensusCluster.Core;

namespace ConsensusCluster.Distributed;

/// <summary>
/// Packs (row, target) entries into chunks that each stand alone. An entry is its step from the target before, as a
/// zigzag varint whose lowest bit says whether a step to another row follows. A sorted file's edge takes two or three
/// bytes. Bytes moved are most of a shuffle's cost, and MessagePack's integers are longer and slower.
/// </summary>
internal sealed class ArcWriter
{
    private const int LongestEntry = 10;

    private readonly List<byte[]> chunks = [];
    private byte[] buffer = new byte[128];
    private int used;
    private int lastRow;
    private int lastTarget;

    /// <summary>Adds a chunk's entries to the rows.</summary>
    /// <exception cref="InvalidDataException">An entry is cut short or out of range.</exception>
    public static void Read(ReadOnlySpan<byte> chunk, int rowCount, int targetBound, RowCollector rows)
    {
        long row = 0, target = 0;
        for (int at = 0; at < chunk.Length;)
        {
            ulong head = ReadVarint(chunk, ref at);
            target += Unzigzag(head >> 1);
            row += (head & 1) != 0 ? Unzigzag(ReadVarint(chunk, ref at)) : 0;
            if ((ulong)row >= (ulong)rowCount || (ulong)target >= (ulong)targetBound)
            {
                throw new InvalidDataException($"received damaged data: row {row} cannot have the neighbour {target}");
            }

            rows.Add((int)row, (int)target);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Add(int row, int target)
    {
        if (buffer.Length - used < LongestEntry)
        {
            MakeRoom();
        }

        WriteVarint((Zigzag(target - lastTarget) << 1) | (row != lastRow ? 1UL : 0));
        if (row != lastRow)
        {
            WriteVarint(Zigzag(row - lastRow));
        }

        (lastRow, lastTarget) = (row, target);
    }

    public List<byte[]> Finish()
    {
        Cut();
        return chunks;
    }

    private static ulong Zigzag(int step) => (uint)((step << 1) ^ (step >> 31));

    private static long Unzigzag(ulong value) => (long)(value >> 1) ^ -(long)(value & 1);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static ulong ReadVarint(ReadOnlySpan<byte> bytes, ref int at)
    {
        ulong value = 0;
        for (int shift = 0; shift < 35 && at < bytes.Length; shift += 7)
        {
            byte next = bytes[at++];
            value |= (ulong)(next & 0x7F) << shift;
            if (next < 0x80)
            {
                return value;
            }
        }

        throw new InvalidDataException("received damaged data: a number has no end");
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void WriteVarint(ulong value)
    {
        (byte[] bytes, int at) = (buffer, used);
        for (; value >= 0x80; value >>= 7)
        {
            bytes[at++] = (byte)(value | 0x80);
        }

        bytes[at] = (byte)value;
        used = at + 1;
    }

    // Buffers start small, since there can be thousands of owners.
    private void MakeRoom()
    {
        if (buffer.Length < Parcel.ChunkSize)
        {
            Array.Resize(ref buffer, Math.Min(Parcel.ChunkSize, 8 * buffer.Length));
        }
        else
        {
            Cut();
        }
    }

    private void Cut()
    {
        chunks.Add(buffer[..used]);
        (used, lastRow, lastTarget) = (0, 0, 0);
    }
}
