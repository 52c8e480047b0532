using System.Diagnostics;
using System.Runtime.ExceptionServices;
using ConsensusCluster.Core;
using ConsensusCluster.Formats;

namespace ConsensusCluster.Cli;

/// <summary>One run or scan from its files to its results: check, read, call the library, write.</summary>
internal sealed class RunJob(RunSettings settings, EventLog log, CancellationToken cancellation)
{
    // About as many runs as a scan holds at once, for the early estimate of memory.
    private const int RunsHeldForEachOfAScan = 8;

    private readonly List<(string Phase, object Seconds)> seconds = [];
    private long phaseBegan;

    public void Run()
    {
        InputRequest request = OutputCheck.Protect(settings);
        using var hosts = new JobHosts(settings.Cluster, settings.Threads, log);

        Begin("reading");
        LoadedInputs loaded = Read(request);
        using var streamed = loaded.Edges as IDisposable;
        End("read");

        var progress = new ProgressLog(settings, loaded, log);
        progress.SayWhatWasRead();
        RunOutcome outcome = settings.Scan is null
            ? Solve(loaded, hosts.Host, progress)
            : Scan(loaded, hosts.Host, progress);
        foreach ((PipelinePhase phase, TimeSpan elapsed) in outcome.Scan?.Phases ?? outcome.Result.Phases)
        {
            seconds.Add((NameOf(phase), Math.Round(elapsed.TotalSeconds, 4)));
        }

        Write(outcome);
    }

    private static string NameOf(PipelinePhase phase) => phase switch
    {
        PipelinePhase.Detect => "detect",
        PipelinePhase.Load => "load",
        PipelinePhase.Solve => "solve",
        _ => "assess",
    };

    private LoadedInputs Read(InputRequest request)
    {
        int runs = settings.Scan is null
            ? settings.Detect.Runs.Count
            : Math.Min(Ensemble.MaxPartitions, RunsHeldForEachOfAScan * settings.Scan.Runs);
        LoadedInputs loaded = InputLoader.Load(
            request with
            {
                Threads = settings.Threads,
                KeepWeights = runs > 0,
                PlannedPartitions = runs,
                StreamEdges = runs == 0 && settings.Cluster.Network.Listen is not null,
            },
            cancellation);
        int count = loaded.Partitions.Count + runs;
        return count is >= 1 and <= Ensemble.MaxPartitions
            ? loaded
            : throw new UsageException(
                $"a job takes 1 to {Ensemble.MaxPartitions:N0} partitions, and this one has {count:N0}");
    }

    private RunOutcome Solve(LoadedInputs loaded, JobHost host, ProgressLog progress)
    {
        PipelineOptions options = settings.Search with
        {
            Search = settings.Search.Search with { Threads = settings.Threads },
            Runs = settings.Detect.Runs,
            Seed = settings.Detect.Seed,
            Truth = loaded.Truth,
        };
        IEnumerable<NamedInput> given = loaded.Partitions.Select(input => new NamedInput(input.Name, input.Partition));
        PipelineResult result = ConsensusPipeline.Run(loaded.Edges, given, options, host, progress, cancellation);
        return new RunOutcome(settings, loaded, result, seconds);
    }

    private RunOutcome Scan(LoadedInputs loaded, JobHost host, ProgressLog progress)
    {
        ScanOptions options = settings.Scan! with { Threads = settings.Threads, Truth = loaded.Truth };
        ScanResult scan = ScaleScan.Run(loaded.Graph!, options, host, progress, cancellation);
        return new RunOutcome(settings, loaded, scan.Consensus, seconds) { Scan = scan };
    }

    // The report comes last, so that nothing else is lost if it fails.
    private void Write(RunOutcome outcome)
    {
        cancellation.ThrowIfCancellationRequested();
        var files = new ResultFiles(outcome, log);
        Begin("writing");
        files.WriteResults();
        End("write");
        files.WriteSummary();
        ExceptionDispatchInfo? failure = null;
        try
        {
            files.WriteReport();
        }
        catch (Exception error)
        {
            log.Warn("the report failed, and the result is written without it");
            failure = ExceptionDispatchInfo.Capture(error);
        }

        ClosingWords.Say(outcome, log);
        failure?.Throw();
    }

    private void Begin(string activity)
    {
        log.Activity(activity);
        phaseBegan = Stopwatch.GetTimestamp();
    }

    private void End(string phase) =>
        seconds.Add((phase, Math.Round(Stopwatch.GetElapsedTime(phaseBegan).TotalSeconds, 4)));
}
