using System.Numerics;
using System.Runtime.InteropServices;

namespace ConsensusCluster.Core;

/// <summary>Numbers equal-length rows of labels in the order of their first appearance, and counts them.</summary>
internal sealed class DistinctRows(int width)
{
    private const int PageBits = 8;

    // Pages never move, so rows taken from another set are not copied.
    private Entry[] entries = new Entry[64];
    private int[] slots = new int[128];
    private int[] page = [];
    private int pageUsed;

    public int Count { get; private set; }

    public ReadOnlySpan<int> this[int number] => entries[number].Page.AsSpan(entries[number].Offset, width);

    public int Add(ReadOnlySpan<int> row)
    {
        uint hash = Hash(row);
        int number = Find(row, hash, out int slot);
        if (number >= 0)
        {
            entries[number].Count++;
            return number;
        }

        if (pageUsed == page.Length)
        {
            (page, pageUsed) = (new int[width << PageBits], 0);
        }

        row.CopyTo(page.AsSpan(pageUsed));
        pageUsed += width;
        return Append(new Entry { Page = page, Offset = pageUsed - width, Hash = hash, Count = 1 }, slot);
    }

    /// <summary>Adds another set's rows, and returns their numbers here.</summary>
    public int[] AddAll(DistinctRows other)
    {
        int[] numbers = new int[other.Count];
        for (int i = 0; i < numbers.Length; i++)
        {
            Entry entry = other.entries[i];
            numbers[i] = Find(other[i], entry.Hash, out int slot);
            if (numbers[i] >= 0)
            {
                entries[numbers[i]].Count += entry.Count;
            }
            else
            {
                numbers[i] = Append(entry, slot);
            }
        }

        return numbers;
    }

    public int[] Counts()
    {
        int[] counts = new int[Count];
        for (int number = 0; number < counts.Length; number++)
        {
            counts[number] = entries[number].Count;
        }

        return counts;
    }

    private static uint Hash(ReadOnlySpan<int> row)
    {
        ulong hash = (ulong)row[^1];
        foreach (ulong pair in MemoryMarshal.Cast<int, ulong>(row))
        {
            hash = BitOperations.RotateLeft(hash, 23) + pair * BitHash.Golden;
        }

        return (uint)BitHash.Scramble(hash);
    }

    private int Find(ReadOnlySpan<int> row, uint hash, out int slot)
    {
        int mask = slots.Length - 1;
        for (slot = (int)hash & mask; slots[slot] != 0; slot = (slot + 1) & mask)
        {
            int number = slots[slot] - 1;
            if (entries[number].Hash == hash && this[number].SequenceEqual(row))
            {
                return number;
            }
        }

        return -1;
    }

    private int Append(Entry entry, int slot)
    {
        entries[Count] = entry;
        slots[slot] = ++Count;
        if (Count == entries.Length)
        {
            Array.Resize(ref entries, Count * 2);
            slots = new int[Count * 4];
            for (int number = 0, mask = slots.Length - 1; number < Count; number++)
            {
                int free = (int)entries[number].Hash & mask;
                while (slots[free] != 0)
                {
                    free = (free + 1) & mask;
                }

                slots[free] = number + 1;
            }
        }

        return Count - 1;
    }

    private struct Entry
    {
        public int[] Page;
        public int Offset;
        public uint Hash;
        public int Count;
    }
}
