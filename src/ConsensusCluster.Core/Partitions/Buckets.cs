using System.Numerics;

namespace ConsensusCluster.Core;

/// <summary>
/// The items 0, 1, 2, ... listed by key, each list ascending: for example, the members of each community. A counting
/// sort. Threads first sort slices of the items by the keys' top bits, and then each sorts the keys of one such group.
/// </summary>
internal sealed class Buckets
{
    private const int ItemsAtATime = 2048;
    private const int GroupBits = 8;

    private readonly int[] starts;
    private readonly int[] items;

    public Buckets(ReadOnlySpan<int> keyOfItem, int keyCount)
        : this(keyOfItem.Length, keyCount)
    {
        foreach (int key in keyOfItem)
        {
            starts[key + 1]++;
        }

        CountsToStarts(starts.AsSpan(1), 0);
        for (int item = 0; item < items.Length; item++)
        {
            items[starts[keyOfItem[item] + 1]++] = item;
        }
    }

    private Buckets(int itemCount, int keyCount) =>
        (starts, items) = (new int[keyCount + 1], GC.AllocateUninitializedArray<int>(itemCount));

    public int Count => starts.Length - 1;

    /// <summary>All the items, sorted by key.</summary>
    public ReadOnlySpan<int> InOrder => items;

    public ReadOnlySpan<int> this[int key] => items.AsSpan(starts[key]..starts[key + 1]);

    /// <summary>The same as the constructor gives, on several threads where that pays.</summary>
    public static Buckets Of(int[] keyOfItem, int keyCount, Parallelism parallelism)
    {
        if (parallelism.ThreadCount == 1 || keyOfItem.Length <= Sequence.Slice)
        {
            return new Buckets(keyOfItem, keyCount);
        }

        int shift = Math.Max(0, BitOperations.Log2((uint)keyCount) + 1 - GroupBits);
        Buckets groups = ByTopBits(keyOfItem, shift, ((keyCount - 1) >> shift) + 1, parallelism);
        if (shift == 0)
        {
            return groups;
        }

        var sorted = new Buckets(keyOfItem.Length, keyCount);
        parallelism.For(groups.Count, group =>
        {
            int firstKey = group << shift;
            Span<int> next = sorted.starts.AsSpan(firstKey + 1, Math.Min(1 << shift, keyCount - firstKey));
            foreach (int item in groups[group])
            {
                next[keyOfItem[item] - firstKey]++;
            }

            CountsToStarts(next, groups.starts[group]);
            foreach (int item in groups[group])
            {
                sorted.items[next[keyOfItem[item] - firstKey]++] = item;
            }
        });
        return sorted;
    }

    /// <summary>Where a key's items begin in <see cref="InOrder"/>.</summary>
    public int StartOf(int key) => starts[key];

    /// <summary>Rearranges values, of which there is one for each item, into the order of the keys.</summary>
    public T[] Arrange<T>(T[] values, Parallelism parallelism) => Sequence.Gather(values, items, parallelism);

    /// <summary>Runs the body for each key. Threads take consecutive keys, a few thousand items' worth.</summary>
    public void ForEachKey<T>(Parallelism parallelism, Func<T> makeScratch, Action<int, T> body)
    {
        List<int> bounds = [0];
        while (bounds[^1] < Count)
        {
            int first = bounds[^1], mostKeys = Math.Min(Sequence.Slice, Count - first);
            int found = Array.BinarySearch(starts, first + 1, mostKeys - 1, starts[first] + ItemsAtATime);
            bounds.Add(found < 0 ? ~found : found);
        }

        parallelism.For(bounds.Count - 1, makeScratch, (stretch, scratch) =>
        {
            for (int key = bounds[stretch]; key < bounds[stretch + 1]; key++)
            {
                body(key, scratch);
            }
        });
    }

    private static Buckets ByTopBits(int[] keyOfItem, int shift, int groupCount, Parallelism parallelism)
    {
        int[][] nextOfSlice = new int[Parallelism.SliceCount(keyOfItem.Length, Sequence.Slice)][];
        parallelism.ForSlices(keyOfItem.Length, Sequence.Slice, (start, end) =>
        {
            int[] counts = nextOfSlice[start / Sequence.Slice] = new int[groupCount];
            foreach (int key in keyOfItem.AsSpan(start..end))
            {
                counts[key >> shift]++;
            }
        });

        var groups = new Buckets(keyOfItem.Length, groupCount);
        for (int group = 0, filled = 0; group < groupCount; group++)
        {
            foreach (int[] next in nextOfSlice)
            {
                (next[group], filled) = (filled, filled + next[group]);
            }

            groups.starts[group + 1] = filled;
        }

        parallelism.ForSlices(keyOfItem.Length, Sequence.Slice, (start, end) =>
        {
            int[] next = nextOfSlice[start / Sequence.Slice], sorted = groups.items;
            for (int item = start; item < end; item++)
            {
                sorted[next[keyOfItem[item] >> shift]++] = item;
            }
        });
        return groups;
    }

    // Placing the items then moves each start on to its key's end, which is the next key's start.
    private static void CountsToStarts(Span<int> counts, int first)
    {
        foreach (ref int count in counts)
        {
            (count, first) = (first, first + count);
        }
    }
}
