using System.Runtime.InteropServices;

namespace ConsensusCluster.Native;

/// <summary>
/// The C functions that <c>consensuscluster/_native.py</c> calls. Requests and messages are JSON, in which an array is
/// an address. Python polls, so no thread of ours ever enters the interpreter. An exception that left one of these
/// functions would end the process.
/// </summary>
internal static class Exports
{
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

        // An idle library never collects, so a large job's memory would stay with the notebook for good.
        const long WorthReturning = 128 << 20;
        long held = Math.Max(GC.GetTotalMemory(forceFullCollection: false), GC.GetGCMemoryInfo().TotalCommittedBytes);
        if (held > WorthReturning && !Job.AnyRunning)
        {
            GC.Collect(GC.MaxGeneration, GCCollectionMode.Aggressive, blocking: true, compacting: true);
        }
    }
}
