namespace ConsensusCluster.Core;

/// <summary>
/// The items 0, 1, 2, ... listed by key, each list ascending: for example, the members of each community. A counting
/// sort (Knuth, The Art of Computer Programming, 5.2).
/// </summary>
internal sealed class Buckets
{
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
}
