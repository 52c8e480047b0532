namespace ConsensusCluster.Core;

/// <summary>
/// The collector lets dead arrays pile up in proportion to the live ones, which on a huge graph is gigabytes. A heap
/// of few and large arrays is collected in milliseconds.
/// </summary>
internal static class Garbage
{
    private const long Much = 400_000_000;
    private const int PartOfLive = 32;

    /// <summary>Call it where a step that takes seconds has just left arrays behind.</summary>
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
