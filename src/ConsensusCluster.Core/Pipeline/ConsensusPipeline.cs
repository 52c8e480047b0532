using System.Globalization;

namespace ConsensusCluster.Core;

/// <summary>
/// The whole job of <c>consensus run</c>: make runs, group the inputs, solve, absorb small communities, assess.
/// </summary>
public sealed class ConsensusPipeline
{
    private readonly PipelineOptions options;
    private readonly JobHost host;
    private readonly IProgress<PipelineEvent>? progress;
    private readonly Parallelism parallelism;
    private readonly List<PhaseCost> costs = [];
    private readonly List<Finding> findings = [];

    private ConsensusPipeline(
        PipelineOptions options, JobHost host, IProgress<PipelineEvent>? progress, CancellationToken cancellation)
    {
        (this.options, this.host, this.progress) = (options, host, progress);
        parallelism = new Parallelism(options.Search.Threads, cancellation);
    }

    /// <summary>Runs a job. Equal inputs and options give an equal result, on every host.</summary>
    /// <param name="graph">The graph, or null to search on the partitions alone.</param>
    /// <param name="partitions">Partitions of its vertices; none to make runs from the graph.</param>
    /// <param name="options">What to do; null for the defaults.</param>
    /// <param name="host">Where to do it; null for this process.</param>
    /// <param name="progress">Told of each step, run and round.</param>
    /// <param name="cancellation">Stops the job with an <see cref="OperationCanceledException"/>.</param>
    /// <exception cref="ArgumentException">The options cannot work, or the inputs do not belong together.</exception>
    public static PipelineResult Run(
        EdgeSource? graph,
        IEnumerable<NamedInput> partitions,
        PipelineOptions? options = null,
        JobHost? host = null,
        IProgress<PipelineEvent>? progress = null,
        CancellationToken cancellation = default)
    {
        options ??= new PipelineOptions();
        options.Check();
        var inputs = new InputList(partitions);
        IReadOnlyList<NamedRun> runs = options.PlannedRuns(inputs.Inputs.Count);
        return new ConsensusPipeline(options with { Runs = runs }, host ?? JobHost.InProcess(), progress, cancellation)
            .RunSteps(graph, inputs);
    }

    private PipelineResult RunSteps(EdgeSource? source, InputList inputs)
    {
        NamedInput[] given = [.. inputs.Inputs];
        CheckSizes(source, given);
        if (options.Runs!.Count > 0)
        {
            Graph graph = source?.Load(parallelism)
                ?? throw Refusal.Of("without a graph, partitions must be given, and no runs can be made");
            source = graph;
            Time(PipelinePhase.Detect, () => MakeRuns(graph, inputs));
        }

        // A baseline runs in this process, and would wait for workers that it has no use for.
        JobHost holder = options.Method == ConsensusMethod.Median ? host : JobHost.InProcess();
        IEdgeStore? edges = source is null
            ? null
            : Time(PipelinePhase.Load, () => holder.Hold(source, inputs.Inputs.Count, parallelism));
        if (edges is not null)
        {
            progress?.Report(new EdgesCounted(edges.EdgeCount));
        }

        Solved solved = Time(PipelinePhase.Solve, () => Solve(edges, inputs.Inputs));
        (GroupSolver solver, Solution main) = (solved.Solver, solved.Solutions[0]);
        if (edges is not null && EdgeFit.IsMissing(edges, given, parallelism))
        {
            findings.Add(Finding.Warning("unrelated_partitions", EdgeFit.Warning));
        }

        return Time(PipelinePhase.Assess, () => new PipelineResult(options, solved.Everything, solved.Distances)
        {
            Inputs = inputs.Inputs,
            EdgeCount = edges?.EdgeCount,
            GroupThreshold = solved.Threshold,
            Groups = solved.Solutions.ConvertAll(solver.Assess),
            Halves = options.Halves ? solver.CompareHalves(main) : null,
            Accuracy = options.Truth is null ? null : solver.MeasureAccuracy(main, options.Truth),
            EdgeWork = edges?.Work ?? [],
            InputFindings = findings,
            Costs = costs,
        });
    }

    // Before any long work.
    private void CheckSizes(EdgeSource? graph, NamedInput[] given)
    {
        int count = given.Length + options.Runs!.Count;
        if (count is 0 or > Ensemble.MaxPartitions)
        {
            throw Refusal.Of($"a job takes 1 to {Ensemble.MaxPartitions:N0} partitions, and this one has {count:N0}");
        }

        if (options.AbsorbFragments && graph is null)
        {
            throw Refusal.Of(
                $"only a graph can tell fragments; without one, {Setting.Option("min-size")} goes by size");
        }

        int? vertices = graph?.Order;
        foreach (NamedInput input in options.Truth is null
            ? given
            : [.. given, new NamedInput("the truth", options.Truth)])
        {
            if ((vertices ??= input.Partition.VertexCount) != input.Partition.VertexCount)
            {
                throw Refusal.Of($"expected {vertices} vertices, but {input.Name} has {input.Partition.VertexCount}");
            }
        }
    }

    private NamedInput[] MakeRuns(Graph graph, InputList inputs)
    {
        IReadOnlyList<NamedRun> runs = options.Runs!;
        int finished = 0;
        Partition[] found = host.Detection(parallelism.Threads).Detect(
            graph,
            [.. runs.Select(run => run.Run)],
            (run, _) => progress?.Report(new RunFinished(runs[run].Name, ++finished, runs.Count)),
            parallelism.Cancellation);
        host.EndRuns();
        NamedInput[] made = inputs.AddRuns(
            [.. runs.Select((run, i) => new NamedInput(run.Name, found[i]))],
            finding =>
            {
                findings.Add(finding);
                progress?.Report(new NoteMade(finding.Text));
            });
        progress?.Report(new RunsMade(made));
        return made;
    }

    private Solved Solve(IEdgeStore? edges, IReadOnlyList<NamedInput> inputs)
    {
        int threads = parallelism.Threads;
        var everything = new Ensemble(inputs.Select(input => input.Partition), threads);
        var distances = new Lazy<InputGroups>(() => InputGroups.Of(everything, threads, parallelism.Cancellation));
        Grouping? grouping = options.GroupThreshold is double threshold ? distances.Value.At(threshold)
            : options.GroupAutomatically ? distances.Value.Auto()
            : null;
        if (grouping is not null)
        {
            progress?.Report(new InputsGrouped(grouping.Threshold, [.. grouping.Groups.Select(group => group.Length)]));
        }

        var solver = new GroupSolver(options, edges, host.Searches(threads, Describe(everything, edges)), parallelism);
        List<Solution> solutions = [];
        for (int count = grouping?.Groups.Count ?? 1; solutions.Count < count;)
        {
            int? group = count == 1 ? null : solutions.Count;
            IReadOnlyList<NamedInput> members = group is null
                ? inputs
                : Array.ConvertAll(grouping!.Groups[group.Value], member => inputs[member]);
            Ensemble ensemble = group is null
                ? everything
                : new Ensemble(members.Select(input => input.Partition), threads);
            solutions.Add(solver.Solve(ensemble, round => progress?.Report(new RoundFinished(round, group)))
                with
            { Inputs = members });
        }

        return new Solved(solver, everything, distances, grouping?.Threshold, solutions);
    }

    // Stored checkpoints hold a hash of these words. The share is rounded, so that 0.5 and 0.50 are the same job.
    private string Describe(Ensemble everything, IEdgeStore? edges) => string.Create(
        CultureInfo.InvariantCulture,
        $"{everything.VertexCount} {edges?.EdgeCount} {everything.JoinedPairs} {options.Search.Refine} "
            + $"{options.Search.Agreement:F3} {options.GroupAutomatically} {options.GroupThreshold}");

    private T Time<T>(PipelinePhase phase, Func<T> step)
    {
        parallelism.Cancellation.ThrowIfCancellationRequested();
        progress?.Report(new PhaseStarted(phase));
        Cost began = Cost.Now;
        T result = step();
        costs.Add(new PhaseCost(phase, Cost.Now - began));
        return result;
    }

    private sealed record Solved(
        GroupSolver Solver, Ensemble Everything, Lazy<InputGroups> Distances, double? Threshold,
        List<Solution> Solutions);
}
