using System.Runtime.CompilerServices;

namespace ConsensusCluster.Formats;

/// <summary>
/// Numbers distinct byte strings from 0, with no object for each. Several threads may search it while none adds.
/// </summary>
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

    /// <summary>All the names, end to end.</summary>
    public ReadOnlySpan<byte> Text => bytes;

    /// <summary>Where a name lies in <see cref="Text"/>.</summary>
    public Slice SliceOf(int number) => new(starts[number], starts[number + 1] - starts[number]);

    /// <summary>
    /// The numbers of a few hundred names; -1 for one that is absent or, rarely, hidden by another. A look-up is three
    /// cache misses in a row, so each step is taken for all names before the next, and their misses overlap.
    /// </summary>
    public void FindMost(ReadOnlySpan<byte> text, ReadOnlySpan<Slice> names, Span<int> numbers)
    {
        (long[] table, int mask) = (slots, slots.Length - 1);
        Span<long> entries = stackalloc long[names.Length];
        for (int i = 0; i < names.Length; i++)
        {
            numbers[i] = Hash(names[i].Of(text));
        }

        for (int i = 0; i < names.Length; i++)
        {
            entries[i] = table[numbers[i] & mask];
        }

        for (int i = 0; i < names.Length; i++)
        {
            long entry = entries[i];
            for (int hash = numbers[i], slot = hash; entry != 0 && (int)(entry >> 32) != hash;)
            {
                entry = table[++slot & mask];
            }

            numbers[i] = (int)entry - 1;
        }

        for (int i = 0; i < names.Length; i++)
        {
            int number = Math.Max(0, numbers[i]);
            entries[i] = ((long)(starts[number + 1] - starts[number]) << 32) | (uint)starts[number];
        }

        // Reading both ends of each name fetches its cache lines, with no branch that waits for them.
        byte[] all = bytes;
        Span<byte> ends = stackalloc byte[names.Length];
        for (int i = 0; i < names.Length; i++)
        {
            ends[i] = (byte)(all[(int)entries[i]] ^ all[(int)entries[i] + (int)(entries[i] >> 32)]);
        }

        for (int i = 0; i < names.Length; i++)
        {
            numbers[i] = AreSame(all.AsSpan((int)entries[i], (int)(entries[i] >> 32)), names[i].Of(text))
                ? numbers[i] : -1;
        }
    }

    /// <summary>The number of a name, which is added if it is new.</summary>
    public int Add(ReadOnlySpan<byte> name)
    {
        int hash = Hash(name), slot = SlotOf(name, hash);
        if (slots[slot] != 0)
        {
            return (int)slots[slot] - 1;
        }

        long used = starts[Count] + (long)name.Length;
        if (used >= bytes.Length)
        {
            Array.Resize(ref bytes, used < Array.MaxLength ? (int)Math.Min(Array.MaxLength, 2 * used)
                : throw new InsufficientMemoryException("The names take over 2 GB."));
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

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static int Hash(ReadOnlySpan<byte> name)
    {
        const ulong Multiplier = 0x9E3779B97F4A7C15;
        ulong hash = (ulong)name.Length * Multiplier;
        for (int at = 0; at + 8 < name.Length; at += 8)
        {
            hash = (hash ^ Word<ulong>(name, at)) * Multiplier;
            hash ^= hash >> 32;
        }

        hash = (hash ^ Tail(name)) * Multiplier;
        return (int)(((hash ^ (hash >> 32)) * Multiplier) >> 32);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static bool AreSame(ReadOnlySpan<byte> a, ReadOnlySpan<byte> b)
    {
        if (a.Length != b.Length)
        {
            return false;
        }

        ulong difference = Tail(a) ^ Tail(b);
        for (int at = 0; at + 8 < a.Length; at += 8)
        {
            difference |= Word<ulong>(a, at) ^ Word<ulong>(b, at);
        }

        return difference == 0;
    }

    /// <summary>The last eight bytes of a name, or all of a shorter one.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static ulong Tail(ReadOnlySpan<byte> name) => name.Length switch
    {
        >= 8 => Word<ulong>(name, name.Length - 8),
        >= 4 => ((ulong)Word<uint>(name, 0) << 32) | Word<uint>(name, name.Length - 4),
        > 0 => (ulong)((name[0] << 16) | (name[name.Length / 2] << 8) | name[^1]),
        _ => 0,
    };

    // Callers have checked the length. Unlike the span helpers, this inlines in precompiled code.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static T Word<T>(ReadOnlySpan<byte> name, int at)
        where T : unmanaged => Unsafe.ReadUnaligned<T>(in name[at]);

    private int SlotOf(ReadOnlySpan<byte> name, int hash)
    {
        int mask = slots.Length - 1, slot = hash & mask;
        while (slots[slot] is not 0 and long entry
            && ((int)(entry >> 32) != hash || !this[(int)entry - 1].SequenceEqual(name)))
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
