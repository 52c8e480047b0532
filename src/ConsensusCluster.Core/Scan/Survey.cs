namespace ConsensusCluster.Core;

/// <summary>
/// Measures the consensus at the resolutions that it is asked for, all on a job's host. Nobody knows in advance how
/// many there will be, so where memory is short it keeps only the runs that lifetimes need. That changes no result.
/// </summary>
internal sealed class Survey
{
    // Comparing runs takes quadratic time, and this many fix the mean well enough.
    private const int MostComparedRuns = 32;

    // The ladder's whole range in half octaves, with four bytes for a label.
    private const double MostBytesPerVertexAndRun = 65 * 4;

    private readonly bool keepsFewRuns;
    private readonly Lazy<Evidence> evidence;
    private readonly SortedDictionary<double, Measurement> measured = [];

    public Survey(Graph graph, ScanOptions options, JobHost host, ScanLog log, Parallelism parallelism, long memory)
    {
        (Graph, Options, Host, Log, Parallelism) = (graph, options, host, log, parallelism);
        Runs = new RunMaker(graph, options, host, log, parallelism);
        keepsFewRuns = !options.IsByValleys && 2 * MostBytesPerVertexAndRun * graph.VertexCount * options.Runs > memory;
        evidence = new(() => new Evidence(graph));
    }

    public Graph Graph { get; }

    public ScanOptions Options { get; }

    public JobHost Host { get; }

    public ScanLog Log { get; }

    public Parallelism Parallelism { get; }

    public RunMaker Runs { get; }

    /// <summary>The latest measurement at each resolution, coarsest first.</summary>
    public Measurement[] Scales => [.. measured.Values];

    // Fragments count against a scale's evidence, so they are absorbed once that has been weighed. With a least size
    // the solver does both, in the order of the final pipeline.
    private bool AbsorbsLater => !Options.Plain && Options.MinSize is null;

    public Measurement this[double resolution] => measured[resolution];

    /// <summary>Measures each resolution with this many runs, unless that has been done.</summary>
    public void Measure(IEnumerable<double> resolutions, int runs)
    {
        double[] wanted = [.. resolutions.Where(each => (measured.GetValueOrDefault(each)?.Runs ?? 0) < runs)];
        foreach (double[] batch in wanted.Chunk(keepsFewRuns ? 1 : int.MaxValue))
        {
            MeasureTogether(batch, runs);
            if (keepsFewRuns)
            {
                Runs.Trim(batch[0], Lifetimes.RunsEach);
            }
        }
    }

    /// <summary>The runs behind a measurement. Any that were let go are made again.</summary>
    public IReadOnlyList<NamedInput> RunsAt(double resolution)
    {
        Runs.Make([(resolution, measured[resolution].Runs)]);
        return Runs[resolution];
    }

    /// <summary>Gives some runs the whole pipeline.</summary>
    public PipelineResult Finish(IReadOnlyList<NamedInput> runs)
    {
        Log.Report(new RunsMade(runs));
        PipelineResult result =
            ConsensusPipeline.Run(Graph, runs, Options.ForPipeline(), Host, Log, Parallelism.Cancellation);
        foreach (PhaseCost step in result.Costs)
        {
            Log.Add(step.Phase, step.Cost);
        }

        Log.ValidationTime += result.Main.ValidationTime;
        return result;
    }

    /// <summary>A scale's communities, cut along the boundaries of coarser ones.</summary>
    public Census Nest(Measurement finer, Partition coarser) => Nesting.Within(
        Graph,
        finer.Partition,
        [.. RunsAt(finer.Resolution).Select(run => run.Partition)],
        coarser,
        Options.MinSize ?? 1,
        Parallelism);

    /// <summary>The mean adjusted Rand index between two runs.</summary>
    public double StabilityOf(Ensemble runs)
    {
        Ensemble compared = runs.Partitions.Count <= MostComparedRuns
            ? runs
            : new Ensemble(runs.Partitions.Take(MostComparedRuns), Options.Threads);
        return PartitionDistances.Table(compared, Parallelism)
            .SelectMany((row, run) => row.Take(run))
            .Average(pair => pair.AdjustedRand);
    }

    private void MeasureTogether(double[] wanted, int runs)
    {
        ISearchHost searches = Host.Searches(Options.Threads, "scan");
        GroupSolver? solver = null;
        (double, int)[] counts = Array.ConvertAll(wanted, resolution => (resolution, runs));
        Runs.Make(counts, resolution => Log.Report(measured[resolution] = Log.Time(PipelinePhase.Solve, () =>
        {
            if (solver is null)
            {
                Log.Begin(PipelinePhase.Solve);
                solver = new(ForSurvey(), Host.Hold(Graph, runs, Parallelism), searches, Parallelism);
            }

            return Solve(solver, resolution);
        })));
    }

    private PipelineOptions ForSurvey() =>
        AbsorbsLater ? Options.ForPipeline() with { AbsorbFragments = false } : Options.ForPipeline();

    private Measurement Solve(GroupSolver solver, double resolution)
    {
        var runs = new Ensemble(Runs.PartitionsAt(resolution), Options.Threads);
        Solution solution = solver.Solve(runs, round => Log.Report(new RoundFinished(round, null)));
        Log.ValidationTime += solution.ValidationTime;
        Census census = solution.Census ?? Census.Of(Graph, solution.Partition, runs.Partitions, Parallelism);
        census = AbsorbsLater ? census.AfterAbsorbing : census;

        // In noise each fine scale has nearly a link for every edge.
        if (census.Weights.Links.Count > Graph.VertexCount)
        {
            census.LetWeightsGo(Graph, new Parallelism(Options.Threads));
        }

        // Valleys need no evidence from the edges.
        double saving = Options.IsByValleys ? 0 : evidence.Value.Of(solution.Partition);
        return new Measurement(resolution, runs.Partitions.Count, census, StabilityOf(runs), saving)
        {
            IsPlain = Options.Plain,
        };
    }
}
