using System.Numerics;
using System.Runtime.InteropServices;

namespace ConsensusCluster.Core;

/// <summary>
/// Numbers rows of labels in the order of their first appearance, and counts them: a hash table with linear probing.
/// </summary>
/// <param name="width">The bytes of a row, a multiple of eight.</param>
internal sealed class DistinctRows(int width)
{
    private const int PageBytes = 1 << 17;

    // Pages never move, so growing copies no rows.
    private readonly List<byte[]> pages = [];
    private Entry[] entries = new Entry[64];

    // A row's hash beside its number plus one, so that probing reads nothing else.
    private ulong[] slots = new ulong[128];
    private int pageLeft;

    public int Count { get; private set; }

    public ReadOnlySpan<byte> this[int number] => pages[entries[number].Page].AsSpan(entries[number].Offset, width);

    public int Add(ReadOnlySpan<byte> row, uint hash)
    {
        int number = Find(row, hash, out int slot);
        if (number >= 0)
        {
            entries[number].Count++;
            return number;
        }

        if (pageLeft < width)
        {
            pageLeft = Math.Max(width, (int)Math.Min(PageBytes, (Count + 16L) * width));
            pages.Add(GC.AllocateUninitializedArray<byte>(pageLeft));
        }

        int offset = pages[^1].Length - pageLeft;
        row.CopyTo(pages[^1].AsSpan(offset));
        pageLeft -= width;
        return Append(new Entry { Page = pages.Count - 1, Offset = offset, Hash = hash, Count = 1 }, slot);
    }

    /// <summary>How often a row was added.</summary>
    public int CountOf(int number) => entries[number].Count;

    public uint HashOf(int number) => entries[number].Hash;

    public static uint Hash(ReadOnlySpan<byte> row)
    {
        ulong hash = 0;
        foreach (ulong word in MemoryMarshal.Cast<byte, ulong>(row))
        {
            hash = (BitOperations.RotateLeft(hash, 29) ^ word) * BitHash.Golden;
        }

        return (uint)BitHash.Scramble(hash);
    }

    private int Find(ReadOnlySpan<byte> row, uint hash, out int slot)
    {
        int mask = slots.Length - 1;
        for (slot = (int)hash & mask; slots[slot] != 0; slot = (slot + 1) & mask)
        {
            int number = (int)slots[slot] - 1;
            if (slots[slot] >> 32 == hash && this[number].SequenceEqual(row))
            {
                return number;
            }
        }

        return -1;
    }

    private int Append(Entry entry, int slot)
    {
        entries[Count] = entry;
        slots[slot] = BitHash.Pack((int)entry.Hash, ++Count);
        if (Count == entries.Length)
        {
            Grow();
        }

        return Count - 1;
    }

    // Old slots are taken in order, so the new ones are written nearly in order too.
    private void Grow()
    {
        Array.Resize(ref entries, Count * 2);
        ulong[] old = slots;
        slots = new ulong[Count * 4];
        int mask = slots.Length - 1;
        foreach (ulong held in old)
        {
            int free = (int)(held >> 32) & mask;
            while (held != 0 && slots[free] != 0)
            {
                free = (free + 1) & mask;
            }

            slots[free] |= held;
        }
    }

    private struct Entry
    {
        public int Page;
        public int Offset;
        public uint Hash;
        public int Count;
    }
}
