using System.Runtime.CompilerServices;

namespace ConsensusCluster.Core;

/// <summary>An item and its squared distance.</summary>
internal readonly record struct Ranked(int Item, float Squared);

/// <summary>Orders items by distance to within half a percent, and then by arrival: a radix sort of 16 bits.</summary>
internal sealed class Ranking
{
    private Ranked[] items = new Ranked[256], spare = new Ranked[256];

    public int Count { get; private set; }

    public void Clear() => Count = 0;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Add(int item, float squared)
    {
        if (Count == items.Length)
        {
            Array.Resize(ref items, 2 * Count);
            spare = new Ranked[items.Length];
        }

        items[Count++] = new Ranked(item, squared);
    }

    public ReadOnlySpan<Ranked> Sort()
    {
        SortByByte(items.AsSpan(0, Count), spare, 15);
        SortByByte(spare.AsSpan(0, Count), items, 23);
        return items.AsSpan(0, Count);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void SortByByte(ReadOnlySpan<Ranked> from, Span<Ranked> to, int shift)
    {
        Span<int> next = stackalloc int[256];
        foreach (Ranked item in from)
        {
            next[(byte)(BitConverter.SingleToInt32Bits(item.Squared) >> shift)]++;
        }

        for (int digit = 0, start = 0; digit < next.Length; digit++)
        {
            (next[digit], start) = (start, start + next[digit]);
        }

        foreach (Ranked item in from)
        {
            to[next[(byte)(BitConverter.SingleToInt32Bits(item.Squared) >> shift)]++] = item;
        }
    }
}
