namespace ConsensusCluster.Core;

/// <summary>
/// Collections that the runtime would make too late. A heap of few and large arrays is collected in milliseconds.
/// </summary>
internal static class Garbage
{
    private const long Much = 400_000_000;
    private const int PartOfLive = 32;

    /// <summary>
    /// The collector keeps the regions that small objects have left, and takes new ones for large arrays, and the other
    /// way round. This returns the spare ones to the system, if the heap has taken more than so many bytes.
    /// </summary>
    public static void ReturnSpare(long above)
    {
        if (Math.Max(GC.GetGCMemoryInfo().TotalCommittedBytes, GC.GetTotalMemory(forceFullCollection: false)) > above)
        {
            GC.Collect(GC.MaxGeneration, GCCollectionMode.Aggressive, blocking: true, compacting: true);
        }
    }

    /// <summary>Spare regions count against a capped heap, so a node could run out with half of it free.</summary>
    /// <param name="bytes">About how much is going to be allocated.</param>
    /// <param name="limit">The bytes that the heap may use.</param>
    public static void MakeRoomFor(long bytes, long limit)
    {
        if (bytes > limit / 100)
        {
            ReturnSpare(above: (limit / 2) - bytes);
        }
    }

    /// <summary>
    /// Dead arrays pile up in proportion to the live ones, which on a huge graph is gigabytes. Call it where a step
    /// that takes seconds has just left some behind.
    /// </summary>
    public static void CollectIfMuch()
    {
        long held = GC.GetTotalMemory(forceFullCollection: false);
        if (held <= Much)
        {
            return;
        }

        GCMemoryInfo last = GC.GetGCMemoryInfo(GCKind.FullBlocking);
        long live = last.HeapSizeBytes - last.FragmentedBytes;
        if (held - live > Math.Max(Much, live / PartOfLive))
        {
            GC.Collect();
        }
    }
}
