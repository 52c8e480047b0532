using System.Globalization;

namespace ConsensusCluster.Core;

/// <summary>Fits a job into the memory of this process: with fewer threads if need be, or else not at all.</summary>
internal static class MemoryPlan
{
    private const string ShortageKey = "ConsensusCluster.Shortage";

    /// <summary>What the user says that a job may count on; or else the limit on the heap, or the machine's.</summary>
    public static long Available => Environment.GetEnvironmentVariable("CONSENSUS_MEMORY_MB") switch
    {
        null or "" => GC.GetGCMemoryInfo().TotalAvailableMemoryBytes,
        string text when int.TryParse(text, CultureInfo.InvariantCulture, out int megabytes) && megabytes > 0 =>
            megabytes * 1_000_000L,
        string text => throw Refusal.Of($"CONSENSUS_MEMORY_MB takes a whole number of megabytes, not '{text}'"),
    };

    /// <summary>Whether an error is the refusal of a job that does not fit.</summary>
    public static bool IsShortage(Exception error) => error.Data.Contains(ShortageKey);

    /// <summary>The most threads with which a job fits beside what the process holds now, such as its inputs.</summary>
    /// <param name="job">Its sizes.</param>
    /// <param name="wanted">The threads that were asked for; 0 means one for each core.</param>
    /// <exception cref="ArgumentException">It does not fit even with one.</exception>
    public static int Threads(MemoryEstimate job, int wanted)
    {
        // Garbage counts as held unless it is collected first, which is worth its time only where memory is short.
        int all = new Parallelism(wanted).ThreadCount;
        return FitsWithRoom(job, all)
            ? all
            : Threads(job, all, held: GC.GetTotalMemory(forceFullCollection: true), Available);
    }

    /// <summary>Whether a job fits with all the threads that it wants, even beside the garbage of the heap.</summary>
    public static bool FitsWithRoom(MemoryEstimate job, int wanted) =>
        GC.GetTotalMemory(forceFullCollection: false) + job.BeyondInputs(new Parallelism(wanted).ThreadCount)
        <= Available;

    internal static int Threads(MemoryEstimate job, int wanted, long held, long available)
    {
        int threads = MostThreads(wanted, count => held + job.BeyondInputs(count), available);
        if (threads == 0)
        {
            string needed = MemoryEstimate.InWords(held + job.BeyondInputs(1));
            Phrase remedy = job.Runs > 0 ? (Phrase)$", or make fewer {Setting.Option("runs")}" : "";
            Phrase shortage = $"needs about {needed} of memory, but {MemoryEstimate.InWords(available)} is available";
            ArgumentException refusal = Refusal.Of($"this job {shortage}; give it more{remedy}");
            refusal.Data[ShortageKey] = true;
            throw refusal;
        }

        return threads;
    }

    /// <summary>The most threads, up to those wanted, whose bytes are available; 0 if not even one's are.</summary>
    public static int MostThreads(int wanted, Func<int, double> bytesWith, long available)
    {
        int threads = wanted;
        while (threads > 0 && bytesWith(threads) > available)
        {
            threads--;
        }

        return threads;
    }
}
