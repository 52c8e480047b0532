namespace ConsensusCluster.Core;

/// <summary>
/// The items 0, 1, 2, ... listed by key, each list ascending: for example, the members of each community. A counting
/// sort (Knuth, The Art of Computer Programming, 5.2).
/// </summary>
internal sealed class Buckets
{
    private const int ItemsAtATime = 2048;

    private readonly int[] starts;
    private readonly int[] items;

    public Buckets(ReadOnlySpan<int> keyOfItem, int keyCount)
    {
        starts = new int[keyCount + 2];
        foreach (int key in keyOfItem)
        {
            starts[key + 2]++;
        }

        for (int i = 2; i < starts.Length; i++)
        {
            starts[i] += starts[i - 1];
        }

        items = new int[keyOfItem.Length];
        for (int item = 0; item < items.Length; item++)
        {
            items[starts[keyOfItem[item] + 1]++] = item;
        }
    }

    public int Count => starts.Length - 2;

    /// <summary>All the items, sorted by key.</summary>
    public ReadOnlySpan<int> InOrder => items;

    public ReadOnlySpan<int> this[int key] => items.AsSpan(starts[key]..starts[key + 1]);

    /// <summary>Runs the body for each key. Threads take consecutive keys, a few thousand items' worth.</summary>
    public void ForEachKey<T>(Parallelism parallelism, Func<T> makeScratch, Action<int, T> body)
    {
        List<int> bounds = [0];
        while (bounds[^1] < Count)
        {
            int first = bounds[^1], mostKeys = Math.Min(ItemsAtATime, Count - first);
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
}
