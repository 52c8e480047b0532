namespace ConsensusCluster.Core;

/// <summary>
/// A user's whole job, for the command, Python and R alike: from points, a graph or partitions to an outcome.
/// </summary>
internal sealed class Analysis
{
    private readonly JobOptions options;
    private readonly JobHost host;
    private readonly IProgress<PipelineEvent>? progress;
    private readonly Parallelism parallelism;
    private readonly List<Finding> findings = [];
    private double? recall;

    private Analysis(JobOptions options, JobHost host, IProgress<PipelineEvent>? progress, Parallelism parallelism) =>
        (this.options, this.host, this.progress, this.parallelism) = (options, host, progress, parallelism);

    public static ConsensusOutcome Run(
        JobInputs inputs, JobOptions options, JobHost? host = null, IProgress<PipelineEvent>? progress = null,
        CancellationToken cancellation = default)
    {
        options.Check();
        inputs.Check(options);
        host ??= JobHost.InProcess();
        var asked = new Parallelism(options.Threads, cancellation);
        Subclustering? within = inputs.Within is null ? null : new Subclustering(inputs.Within, inputs.Clusters);
        JobInputs job = within is null ? inputs : Restrict(inputs, within, asked);
        int threads = JobMemory.Threads(job, options, host.HasWorkers);
        if (threads < asked.ThreadCount)
        {
            progress?.Report(new ThreadsLimited(threads, asked.ThreadCount));
            options = options with { Threads = threads };
        }

        return new Analysis(options, host, progress, asked with { Threads = options.Threads }).RunSteps(job, within);
    }

    // Where the points are known, the graph is made again: a cell's neighbours in the whole may lie outside the part.
    private static JobInputs Restrict(JobInputs inputs, Subclustering within, Parallelism parallelism) => inputs with
    {
        Graph = inputs is { Graph: not null, Points: null }
            ? within.Restrict(inputs.Graph.Load(parallelism), parallelism.Threads)
            : null,
        Points = inputs.Points?.Select(within.Vertices),
        Partitions =
            [.. inputs.Partitions.Select(input => input with { Partition = within.Restrict(input.Partition) })],
        Truth = inputs.Truth is null ? null : within.Restrict(inputs.Truth),
    };

    private ConsensusOutcome RunSteps(JobInputs job, Subclustering? within)
    {
        host.Begin(options.Outline(job));
        EdgeSource? graph = job is { Graph: null, Points: not null }
            ? job.Clock.Time("neighbours", () => JoinNeighbours(job.Points))
            : job.Graph;

        ScanResult? scan = options.Scan is null ? null : Scan(graph!.Load(parallelism), job);
        PipelineResult result = scan?.Consensus ?? Find(graph, job);
        job.Clock.Add(scan?.Costs ?? result.Costs);
        job.Clock.Validation =
            scan?.ValidationTime ?? TimeSpan.FromTicks(result.Groups.Sum(group => group.ValidationTime.Ticks));
        return new ConsensusOutcome(result, job.Match)
        {
            Scan = scan,
            Within = within,
            Points = job.Points,
            NeighbourRecall = recall,
            Samples = job.Samples,
            InputFindings = [.. job.Findings, .. findings],
            UnclusteredLabels = job.UnclusteredLabels,
            Clock = job.Clock,
        };
    }

    private Graph JoinNeighbours(PointSet points)
    {
        NeighbourOptions wanted = options.Neighbours with { Threads = options.Threads };
        NeighbourSearch.Check(points.Count, points.Dimensions, wanted);
        Tell([.. PointFindings.Of(points, parallelism)]);
        progress?.Report(new NeighboursSearched(0, points.Count));
        NeighbourGraph found = host.Neighbours(
            points, wanted, done => progress?.Report(new NeighboursSearched(done, points.Count)),
            parallelism.Cancellation);
        recall = found.Recall;
        progress?.Report(new GraphMade(found.Graph, found.Recall));
        Tell(found.Findings);
        return found.Graph;
    }

    private ScanResult Scan(Graph graph, JobInputs job) => ScaleScan.Run(
        graph,
        options.Scan! with
        {
            Threads = options.Threads,
            Truth = job.Truth,
            Points = job.Points,
            Metric = options.Neighbours.Metric,
        },
        host,
        progress,
        parallelism.Cancellation);

    private PipelineResult Find(EdgeSource? graph, JobInputs job) => ConsensusPipeline.Run(
        graph,
        job.Partitions,
        options.Run with { Search = options.Run.Search with { Threads = options.Threads }, Truth = job.Truth },
        host,
        progress,
        parallelism.Cancellation);

    private void Tell(IReadOnlyList<Finding> made)
    {
        findings.AddRange(made);
        progress?.Report(new FindingsMade(made));
    }
}
