using System.Runtime.InteropServices;

namespace ConsensusCluster.Formats;

/// <summary>Numbers distinct byte strings from 0, with no object for each. Several threads may search it while none adds.</summary>
internal sealed class NameTable
{
    private byte[] bytes = new byte[64];
    private int[] starts = new int[9];

    // A slot holds a name's hash above its number plus one, so a probe rarely touches another name.
    private long[] slots = new long[16];

    public int Count { get; private set; }

    public ReadOnlySpan<byte> this[int number] => bytes.AsSpan(starts[number], starts[number + 1] - starts[number]);

    /// <summary>The number of a name, or -1.</summary>
    public int Find(ReadOnlySpan<byte> name) => (int)slots[SlotOf(name, Hash(name))] - 1;

    /// <summary>The number of a name, which is added if it is new.</summary>
    public int Add(ReadOnlySpan<byte> name)
    {
        int hash = Hash(name), slot = SlotOf(name, hash);
        if (slots[slot] != 0)
        {
            return (int)slots[slot] - 1;
        }

        long used = starts[Count] + (long)name.Length;
        if (used > bytes.Length)
        {
            Array.Resize(ref bytes, used <= Array.MaxLength ? (int)Math.Min(Array.MaxLength, 2 * used) : throw new InsufficientMemoryException("The names take over 2 GB."));
        }

        name.CopyTo(bytes.AsSpan(starts[Count]));
        starts[++Count] = (int)used;
        slots[slot] = ((long)hash << 32) | (uint)Count;
        if (2 * Count == slots.Length)
        {
            Grow();
        }

        return Count - 1;
    }

    private static int Hash(ReadOnlySpan<byte> name)
    {
        const ulong Multiplier = 0x9E3779B97F4A7C15;
        ulong hash = (ulong)name.Length;
        for (; name.Length >= 8; name = name[8..])
        {
            hash = (hash ^ MemoryMarshal.Read<ulong>(name)) * Multiplier;
            hash ^= hash >> 32;
        }

        ulong tail = 0;
        foreach (byte letter in name)
        {
            tail = (tail << 8) | letter;
        }

        hash = (hash ^ tail) * Multiplier;
        return (int)(((hash ^ (hash >> 32)) * Multiplier) >> 32);
    }

    private int SlotOf(ReadOnlySpan<byte> name, int hash)
    {
        int mask = slots.Length - 1, slot = hash & mask;
        while (slots[slot] is not 0 and long entry && ((int)(entry >> 32) != hash || !this[(int)entry - 1].SequenceEqual(name)))
        {
            slot = (slot + 1) & mask;
        }

        return slot;
    }

    private void Grow()
    {
        long[] old = slots;
        slots = new long[2 * old.Length];
        Array.Resize(ref starts, old.Length + 1);
        foreach (long entry in old)
        {
            if (entry != 0)
            {
                int slot = (int)(entry >> 32) & (slots.Length - 1);
                while (slots[slot] != 0)
                {
                    slot = (slot + 1) & (slots.Length - 1);
                }

                slots[slot] = entry;
            }
        }
    }
}
