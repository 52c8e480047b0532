using System.Diagnostics;
using ConsensusCluster.Core;
using ConsensusCluster.Formats;

namespace ConsensusCluster.Cli;

/// <summary>One job from its files to its results: check, read, detect, solve, assess, write.</summary>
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

        IReadOnlyList<NamedPartition> inputs = [.. loaded.Partitions, .. Detect(loaded, hosts)];
        Begin("searching");
        var solver = new Solver(settings, loaded.Graph, inputs, hosts, log, cancellation);
        List<Solution> solutions = solver.SolveEachGroup();
        End("solve");

        Begin("assessing");
        var outcome = new RunOutcome(settings, loaded, solver.Everything, inputs, solutions.ConvertAll(solver.Assess), seconds)
        {
            Threshold = solver.Threshold,
            Halves = settings.Search.Halves ? solver.CompareHalves(solutions[0]) : null,
            Accuracy = loaded.Truth is null ? null : Accuracy.Measure(solutions[0], loaded.Truth, new Parallelism(settings.Threads, cancellation)),
        };
        End("assess");

        Begin("writing");
        byte[]? report = settings.Output.Report is null ? null : HtmlReport.Render(outcome);
        cancellation.ThrowIfCancellationRequested();
        files.WriteResults(outcome, report);
        End("write");
        files.WriteSummary(outcome);
        ClosingWords.Say(outcome, log);
    }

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

    private NamedPartition[] Detect(LoadedInputs loaded, JobHosts hosts)
    {
        IReadOnlyList<NamedRun> runs = settings.Detect.Runs;
        if (runs.Count == 0)
        {
            return [];
        }

        Begin($"making {Wording.Count(runs.Count, "partition")}");
        int finished = 0;
        Partition[] found = hosts.Detection.Detect(
            loaded.Graph!,
            [.. runs.Select(run => run.Run)],
            run => log.Write("detected", $"made {runs[run].Name} ({++finished} of {runs.Count})", ("run", runs[run].Name), ("finished", finished), ("runs", runs.Count)),
            cancellation);

        // Runs saved by an earlier job may be among the given partitions, under the same names.
        HashSet<string> taken = [.. loaded.Partitions.Select(given => given.Name)];
        NamedPartition[] named = [.. runs.Select((run, i) => new NamedPartition(taken.Contains(run.Name) ? $"{run.Name}.new" : run.Name, found[i]))];
        settings.Detect.Saved?.Write(named, loaded.Ids, log);
        End("detect");
        return named;
    }

    private void Begin(string activity)
    {
        log.Activity(activity);
        phaseBegan = Stopwatch.GetTimestamp();
    }

    private void End(string phase) => seconds.Add((phase, Math.Round(Stopwatch.GetElapsedTime(phaseBegan).TotalSeconds, 4)));
}
