using ConsensusCluster.Core;
using ConsensusCluster.Formats;

namespace ConsensusCluster.Cli;

/// <summary>One run or scan from its files to its results: check, read, call the library, write.</summary>
internal static class RunJob
{
    // About as many runs as a scan holds at once, for the early estimate of memory.
    private const int RunsHeldForEachOfAScan = 8;

    public static void Run(RunSettings settings, EventLog log, CancellationToken cancellation)
    {
        settings.Job.Check();
        InputRequest request = OutputCheck.Protect(settings);
        using var hosts = new JobHosts(settings.Cluster, settings.Job.Threads, log);

        var clock = new PhaseClock();
        log.Activity("reading");
        LoadedInputs loaded = clock.Time("read", () => Read(settings, request, cancellation));
        using var streamed = loaded.Edges as IDisposable;

        var progress = new ProgressLog(settings, loaded, log);
        progress.SayWhatWasRead();
        var inputs = new JobInputs
        {
            Graph = loaded.Edges,
            Partitions = [.. loaded.Partitions.Select(input => new NamedInput(input.Name, input.Partition))],
            Truth = loaded.Truth,
            Findings = progress.ReadingFindings,
            UnclusteredLabels = loaded.UnclusteredLabels,
            Clock = clock,
        };
        ConsensusOutcome outcome = Analysis.Run(inputs, settings.Job, hosts.Host, progress, cancellation);

        cancellation.ThrowIfCancellationRequested();
        new ResultFiles(settings.Output, loaded.Ids, settings.DataFiles, log).Write(outcome);
    }

    private static LoadedInputs Read(RunSettings settings, InputRequest request, CancellationToken cancellation)
    {
        int runs = settings.Job.Scan is { } scan
            ? Math.Min(Ensemble.MaxPartitions, RunsHeldForEachOfAScan * scan.Runs)
            : settings.Job.Run.Runs?.Count ?? 0;
        return InputLoader.Load(
            request with
            {
                Threads = settings.Job.Threads,
                KeepWeights = runs > 0,
                PlannedPartitions = runs,
                StreamEdges = runs == 0 && settings.Cluster.Network.Listen is not null,
            },
            cancellation);
    }
}
