using System.Diagnostics;
using ConsensusCluster.Core;
using ConsensusCluster.Formats;

namespace ConsensusCluster.Cli;

/// <summary>One job from its files to its results: check, read, run the pipeline, write.</summary>
internal sealed class RunJob(RunSettings settings, EventLog log, CancellationToken cancellation)
{
    private readonly List<(string Phase, object Seconds)> seconds = [];
    private long phaseBegan;

    public void Run()
    {
        var files = new ResultFiles(settings, log);
        files.CheckWritable();
        using var hosts = new JobHosts(settings.Cluster, settings.Threads, log);

        Begin("reading");
        LoadedInputs loaded = Read();
        End("read");

        PipelineOptions options = settings.Search with
        {
            Search = settings.Search.Search with { Threads = settings.Threads },
            Runs = settings.Detect.Runs,
            Seed = settings.Detect.Seed,
            Truth = loaded.Truth,
        };
        IEnumerable<NamedInput> given = loaded.Partitions.Select(input => new NamedInput(input.Name, input.Partition));
        PipelineResult result = ConsensusPipeline.Run(loaded.Graph, given, options, hosts, new ProgressLog(settings, loaded, log), cancellation);
        foreach ((PipelinePhase phase, TimeSpan elapsed) in result.Phases)
        {
            seconds.Add((NameOf(phase), Math.Round(elapsed.TotalSeconds, 4)));
        }

        var outcome = new RunOutcome(settings, loaded, result, seconds);
        Begin("writing");
        byte[]? report = settings.Output.Report is null ? null : HtmlReport.Render(outcome);
        cancellation.ThrowIfCancellationRequested();
        files.WriteResults(outcome, report);
        End("write");
        files.WriteSummary(outcome);
        ClosingWords.Say(outcome, log);
    }

    private static string NameOf(PipelinePhase phase) => phase switch
    {
        PipelinePhase.Detect => "detect",
        PipelinePhase.Load => "load",
        PipelinePhase.Solve => "solve",
        _ => "assess",
    };

    private LoadedInputs Read()
    {
        int runs = settings.Detect.Runs.Count;
        LoadedInputs loaded = InputLoader.Load(settings.Input with { Threads = settings.Threads, KeepWeights = runs > 0, PlannedPartitions = runs }, cancellation);
        foreach (string note in loaded.Notes)
        {
            log.Note(note);
        }

        int count = loaded.Partitions.Count;
        long edges = loaded.Graph?.EdgeCount ?? 0;
        log.Write(
            "read",
            $"read {loaded.Ids.Count:N0} vertices, {(loaded.Graph is null ? "no graph" : $"{edges:N0} edges")} and {Wording.Count(count, "partition")}",
            ("vertices", loaded.Ids.Count), ("edges", edges), ("partitions", count));
        return count + runs is >= 1 and <= Ensemble.MaxPartitions
            ? loaded
            : throw new UsageException($"a job takes 1 to {Ensemble.MaxPartitions:N0} partitions, and this one has {count + runs:N0}");
    }

    private void Begin(string activity)
    {
        log.Activity(activity);
        phaseBegan = Stopwatch.GetTimestamp();
    }

    private void End(string phase) => seconds.Add((phase, Math.Round(Stopwatch.GetElapsedTime(phaseBegan).TotalSeconds, 4)));
}
