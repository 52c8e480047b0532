using System.Diagnostics;
using System.Globalization;

namespace ConsensusCluster.Core;

/// <summary>
/// Makes runs at the resolutions that it is asked for, and measures their consensus, all on a job's host.
/// </summary>
internal sealed class Survey
{
    // Comparing runs takes quadratic time, and this many fix the mean well enough.
    private const int MostComparedRuns = 32;

    private readonly Graph graph;
    private readonly ScanOptions options;
    private readonly JobHost host;
    private readonly IProgress<PipelineEvent>? progress;
    private readonly Parallelism parallelism;
    private readonly Evidence evidence;
    private readonly SortedDictionary<double, Measurement> measured = [];
    private readonly Dictionary<double, List<NamedInput>> made = [];
    private readonly List<(PipelinePhase Phase, TimeSpan Elapsed)> phases = [];
    private int finishedRuns;

    public Survey(
        Graph graph, ScanOptions options, JobHost host, IProgress<PipelineEvent>? progress, Parallelism parallelism)
    {
        (this.graph, this.options, this.host) = (graph, options, host);
        (this.progress, this.parallelism) = (progress, parallelism);
        evidence = new Evidence(graph);
    }

    /// <summary>The latest measurement at each resolution, coarsest first.</summary>
    public Measurement[] Scales => [.. measured.Values];

    public IReadOnlyList<(PipelinePhase Phase, TimeSpan Elapsed)> Phases =>
    [
        .. phases.GroupBy(step => step.Phase).OrderBy(steps => steps.Key)
            .Select(steps => (steps.Key, TimeSpan.FromTicks(steps.Sum(step => step.Elapsed.Ticks)))),
    ];

    /// <summary>Measures each resolution with this many runs, unless that has been done.</summary>
    public void Measure(IReadOnlyList<double> resolutions, int runs)
    {
        double[] wanted =
        [
            .. resolutions.Where(resolution => (measured.GetValueOrDefault(resolution)?.Runs.Count ?? 0) < runs),
        ];
        if (wanted.Length == 0)
        {
            return;
        }

        MakeRuns(wanted, runs);
        long began = Begin(PipelinePhase.Solve);
        IEdgeStore edges = host.Hold(graph, runs, parallelism);
        var solver = new GroupSolver(options.ForPipeline(), edges, host.Searches(options.Threads, "scan"), parallelism);
        foreach (double resolution in wanted)
        {
            var ensemble = new Ensemble(made[resolution].Select(run => run.Partition), options.Threads);
            Record(
                resolution,
                ensemble,
                solver.Solve(ensemble, round => progress?.Report(new RoundFinished(round, null))).Partition);
        }

        phases.Add((PipelinePhase.Solve, Stopwatch.GetElapsedTime(began)));
    }

    /// <summary>Gives the offers all their runs, and the first of them the whole pipeline.</summary>
    public PipelineResult Finish(IReadOnlyList<double> offers)
    {
        MakeRuns(offers, options.Runs);
        Measure([.. offers.Skip(1)], options.Runs);
        List<NamedInput> runs = made[offers[0]];
        progress?.Report(new RunsMade(runs));
        PipelineResult result =
            ConsensusPipeline.Run(graph, runs, options.ForPipeline(), host, progress, parallelism.Cancellation);
        phases.AddRange(result.Phases);
        if (measured[offers[0]].Runs.Count < runs.Count)
        {
            Record(offers[0], result.Ensemble, result.Main.Partition);
        }

        return result;
    }

    // In one request, so that every core and worker has runs to make.
    private void MakeRuns(IReadOnlyList<double> resolutions, int runs)
    {
        NamedRun[] plan =
        [
            .. resolutions.SelectMany(resolution => Plan(resolution, runs).Skip(RunsAt(resolution).Count)),
        ];
        if (plan.Length == 0)
        {
            return;
        }

        long began = Begin(PipelinePhase.Detect);
        int planned = finishedRuns + plan.Length;
        Partition[] found = host.Detection(options.Threads).Detect(
            graph,
            [.. plan.Select(run => run.Run)],
            (run, _) => progress?.Report(new RunFinished(plan[run].Name, ++finishedRuns, planned)),
            parallelism.Cancellation);
        foreach ((NamedRun run, Partition partition) in plan.Zip(found))
        {
            RunsAt(run.Run.Resolution).Add(new NamedInput(run.Name, partition));
        }

        phases.Add((PipelinePhase.Detect, Stopwatch.GetElapsedTime(began)));
    }

    // The very runs of --detect leiden:resolution=X, so that a user can repeat any scale.
    private IReadOnlyList<NamedRun> Plan(double resolution, int runs) =>
        DetectionPlan.Parse(
            [string.Create(CultureInfo.InvariantCulture, $"leiden:resolution={resolution}")], runs, options.Seed);

    private List<NamedInput> RunsAt(double resolution) =>
        made.TryGetValue(resolution, out List<NamedInput>? runs) ? runs : made[resolution] = [];

    private void Record(double resolution, Ensemble ensemble, Partition consensus)
    {
        var scale = new Measurement(
            resolution, [.. made[resolution]], consensus, StabilityOf(ensemble), evidence.Of(consensus));
        measured[resolution] = scale;
        progress?.Report(new ScaleMeasured(resolution, scale.Runs.Count, consensus.CommunityCount, scale.Stability));
    }

    private double StabilityOf(Ensemble ensemble)
    {
        Ensemble compared = ensemble.Partitions.Count <= MostComparedRuns
            ? ensemble
            : new Ensemble(ensemble.Partitions.Take(MostComparedRuns), options.Threads);
        return PartitionDistances.Table(compared, parallelism)
            .SelectMany((row, run) => row.Take(run))
            .Average(pair => pair.AdjustedRand);
    }

    private long Begin(PipelinePhase phase)
    {
        parallelism.Cancellation.ThrowIfCancellationRequested();
        progress?.Report(new PhaseStarted(phase));
        return Stopwatch.GetTimestamp();
    }
}
