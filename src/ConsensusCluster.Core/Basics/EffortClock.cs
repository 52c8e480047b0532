using System.Diagnostics;
using System.Runtime.InteropServices;

namespace ConsensusCluster.Core;

/// <summary>
/// A clock for each thread that shows its own processor time and what others did for it. <see cref="Parallelism"/>
/// books its loops here, so a step's <see cref="Effort"/> is the difference of two readings on one thread. Waiting
/// costs nothing, and neither other jobs nor a busy machine add to it.
/// </summary>
internal static class EffortClock
{
    // CLOCK_THREAD_CPUTIME_ID
    private const int LinuxThreadClock = 3, MacThreadClock = 16;

    [ThreadStatic]
    private static Effort offset;

    public static Effort Now
    {
        get
        {
            TimeSpan own = ThreadTime();
            return offset + new Effort(own, own, own);
        }

        set => offset += value - Now;
    }

    /// <param name="began">An earlier reading on this thread.</param>
    public static Effort Since(Effort began) => Now - began;

    /// <summary>Books what this thread waited for: the work of an actor, or of other nodes.</summary>
    public static void Add(Effort elsewhere) => offset += elsewhere;

    // Windows counts a thread's time in steps of 16 ms, so elapsed time stands in there.
    private static TimeSpan ThreadTime() =>
        (OperatingSystem.IsLinux() || OperatingSystem.IsMacOS())
        && ReadClock(OperatingSystem.IsLinux() ? LinuxThreadClock : MacThreadClock, out Reading time) == 0
            ? new TimeSpan((time.Seconds * TimeSpan.TicksPerSecond) + (time.Nanoseconds / TimeSpan.NanosecondsPerTick))
            : Stopwatch.GetElapsedTime(0);

    [DllImport("libc", EntryPoint = "clock_gettime")]
    [DefaultDllImportSearchPaths(DllImportSearchPath.SafeDirectories)]
    private static extern int ReadClock(int clock, out Reading time);

    private readonly record struct Reading(nint Seconds, nint Nanoseconds);
}
