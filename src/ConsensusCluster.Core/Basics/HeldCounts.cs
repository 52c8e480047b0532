namespace ConsensusCluster.Core;

/// <summary>
/// One thread's additions to counts that all threads share. It holds those of recent keys back, since threads would
/// fight over the counts of common ones.
/// </summary>
/// <param name="addShared">Adds to a key's shared count, atomically.</param>
internal sealed class HeldCounts(Action<int, long> addShared)
{
    private const int Capacity = 1024;

    private readonly (int Key, long Count)[] held = new (int, long)[Capacity];

    public void Add(int key, long count)
    {
        ref (int Key, long Count) entry = ref held[key & (Capacity - 1)];
        if (entry.Key != key)
        {
            Release(ref entry);
            entry.Key = key;
        }

        entry.Count += count;
    }

    public void Flush()
    {
        foreach (ref (int, long) entry in held.AsSpan())
        {
            Release(ref entry);
        }
    }

    private void Release(ref (int Key, long Count) entry)
    {
        if (entry.Count != 0)
        {
            addShared(entry.Key, entry.Count);
            entry.Count = 0;
        }
    }
}
