using ConsensusCluster.Core;
using ConsensusCluster.Formats;

namespace ConsensusCluster.Cli;

/// <summary>One run or scan from its files to its results: check, read, call the library, write.</summary>
internal static class RunJob
{
    public static void Run(RunSettings settings, EventLog log, CancellationToken cancellation)
    {
        settings.Job.Check();
        if (settings.Output.Profiles is string profiles)
        {
            _ = TableWriter.FormatOf(profiles);
        }

        settings = settings with { Input = OutputCheck.Protect(settings, JobFiles.OtherInputs(settings)) };
        using var hosts = new JobHosts(settings.Cluster, settings.Job.Threads, log);

        var clock = new PhaseClock();
        log.Activity("reading");
        using JobFiles files = clock.Time("read", () => Read(settings, cancellation));
        var progress = new ProgressLog(settings, files, log);
        progress.SayWhatWasRead();
        ConsensusOutcome outcome =
            Analysis.Run(files.Inputs with { Clock = clock }, files.Options, hosts.Host, progress, cancellation);

        cancellation.ThrowIfCancellationRequested();
        new ResultFiles(settings.Output, files.Loaded.Ids, settings.DataFiles, log).Write(outcome);
    }

    // Inputs that do not fit are refused like any others: no work has been lost yet.
    private static JobFiles Read(RunSettings settings, CancellationToken cancellation)
    {
        try
        {
            return new JobFiles(settings, cancellation);
        }
        catch (OutOfMemoryException error) when (error is not InsufficientMemoryException)
        {
            long limit = GC.GetGCMemoryInfo().TotalAvailableMemoryBytes >> 20;
            throw new UsageException($"the inputs do not fit in the {limit:N0} MB of memory that this process may use");
        }
    }
}
