using System.Runtime.InteropServices;

namespace ConsensusCluster.Native;

/// <summary>
/// The C functions that Python and R call, as README.md describes them. The caller polls, so no thread of ours ever
/// enters an interpreter. An exception that left one of these functions would end the process.
/// </summary>
internal static class Exports
{
    private const long WorthReturning = 128 << 20;

    // A smaller outcome frees too little to be worth a collection.
    private const int ManyRows = 100_000;

    private static readonly nint VersionText =
        Marshal.StringToCoTaskMemUTF8(typeof(Exports).Assembly.GetName().Version!.ToString(3));

    // What outlived the last collection: the kept outcomes.
    private static long keptBytes;

    /// <summary>Such as 1.1.0. A front end works with the library of its own version alone.</summary>
    [UnmanagedCallersOnly(EntryPoint = "consensus_version")]
    public static nint Version() => VersionText;

    /// <summary>A new job's handle, or 0 without memory or a thread. Its arrays must outlive the job.</summary>
    [UnmanagedCallersOnly(EntryPoint = "consensus_start")]
    public static nint Start(nint request)
    {
        try
        {
            return GCHandle.ToIntPtr(GCHandle.Alloc(new Job(Marshal.PtrToStringUTF8(request)!)));
        }
        catch (Exception)
        {
            return 0;
        }
    }

    /// <summary>The job's next message, valid until it is polled again or released; 0 if none came in time.</summary>
    [UnmanagedCallersOnly(EntryPoint = "consensus_poll")]
    public static nint Poll(nint job, int milliseconds) => ((Job)GCHandle.FromIntPtr(job).Target!).Poll(milliseconds);

    /// <summary>Stops the job if it still runs, waits for its threads, and frees all that it holds.</summary>
    [UnmanagedCallersOnly(EntryPoint = "consensus_release")]
    public static void Release(nint job)
    {
        var handle = GCHandle.FromIntPtr(job);
        ((Job)handle.Target!).Dispose();
        handle.Free();
        ReturnMemory(beyond: Volatile.Read(ref keptBytes));
    }

    /// <summary>Frees a kept outcome. An unknown ticket does no harm.</summary>
    [UnmanagedCallersOnly(EntryPoint = "consensus_forget")]
    public static void Forget(nint ticket)
    {
        try
        {
            if (KeptOutcomes.Forget(Marshal.PtrToStringUTF8(ticket)!) >= ManyRows)
            {
                ReturnMemory(beyond: 0);
            }
        }
        catch (OutOfMemoryException)
        {
            // It stays, then.
        }
    }

    // An idle library never collects, so a large job's memory would stay with the notebook for good.
    private static void ReturnMemory(long beyond)
    {
        long held = Math.Max(GC.GetTotalMemory(forceFullCollection: false), GC.GetGCMemoryInfo().TotalCommittedBytes);
        if (held > beyond + WorthReturning && !Job.AnyRunning)
        {
            GC.Collect(GC.MaxGeneration, GCCollectionMode.Aggressive, blocking: true, compacting: true);
            Volatile.Write(ref keptBytes, GC.GetTotalMemory(forceFullCollection: false));
        }
    }
}
