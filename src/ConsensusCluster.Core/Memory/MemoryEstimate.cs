using System.Globalization;

namespace ConsensusCluster.Core;

/// <summary>
/// The bytes that each kind of node needs for a job, judged from its sizes before anything is allocated. The figures
/// count the arrays of each step; <c>scripts/benchmark-memory</c> holds them to what jobs really need.
/// </summary>
/// <param name="Vertices">The vertices.</param>
/// <param name="Edges">The edges.</param>
/// <param name="Partitions">The most inputs of one search.</param>
internal readonly record struct MemoryEstimate(long Vertices, long Edges, long Partitions)
{
    // Reading, and a search in which nearly everything folds.
    private const double LeastBytesPerEdge = 12, LeastBytesPerLabel = 1.5, LeastBytesPerVertex = 60;

    // A worker holds its edges as read and, if little folds, twice more while it sorts the folded graph.
    private const double WorkerBytesPerEdge = 18, WorkerBytesPerVertex = 60, WorkerBytesPerLabel = 2,
        WorkerBaseBytes = 80e6;

    // The collector's own tables and part-filled regions, the log, and the buffers of the outputs.
    private const double Slack = 1.1, BaseBytes = 16e6, BaseBytesPerThread = 0.6e6;

    // The graph as the runs read it. Each thread also has its arrays by vertex, and up to two levels above.
    private const double PreparedBytesPerVertex = 24, RunBytesPerVertex = 68, RunBytesPerEdge = 30;

    // A partition's labels and sizes, unless it has over 65,535 communities.
    private const double BytesPerKeptLabel = 3;

    // A vertex that ends alone is also a cluster, in the census, the assessment and the tables.
    private const double BytesPerLoneVertex = 60;

    // Two points that list each other make one edge.
    private const double EdgesPerNeighbour = 0.8;

    public bool IsWeighted { get; init; }

    /// <summary>The runs that the job makes and keeps.</summary>
    public long Runs { get; init; }

    /// <summary>What else it keeps for each vertex, such as the consensus of each scale.</summary>
    public double KeptPerVertex { get; init; }

    /// <summary>The vertices that are known to end alone: for lack of edges, or as most inputs leave them.</summary>
    public long LoneVertices { get; init; }

    /// <summary>Whether it searches before its last run, and so beside the graph that the runs read.</summary>
    public bool SearchesBetweenRuns { get; init; }

    /// <summary>How much the inputs of a search differ; null for runs that are yet to be made.</summary>
    public InputVariety? Variety { get; init; }

    /// <summary>Whether other processes search neighbours, make the runs and hold the edges.</summary>
    public bool HasWorkers { get; init; }

    /// <summary>The least that a job of these sizes needs in one process, inputs included.</summary>
    public double SingleNode => Coordinator + (Edges * LeastBytesPerEdge);

    /// <summary>The same for a coordinator whose workers hold the edges.</summary>
    public double Coordinator => Vertices * (LeastBytesPerVertex + (Partitions * LeastBytesPerLabel));

    // Making a graph from points: searching in this process, and weighing what was found.
    private (double Search, double Weigh)? ToJoinPoints { get; init; }

    private double GraphBytes => (Edges * (IsWeighted ? 8.0 : 4.0)) + (Vertices * 4.0);

    private double PreparedBytes => (2 * GraphBytes) + (LinkedVertices * PreparedBytesPerVertex);

    private long LinkedVertices => Math.Min(Vertices, 2 * Edges);

    public static string InWords(double bytes) => bytes >= 1e9
        ? string.Create(CultureInfo.InvariantCulture, $"{bytes / 1e9:N1} GB")
        : string.Create(CultureInfo.InvariantCulture, $"{bytes / 1e6:N0} MB");

    /// <summary>The same job on the graph that it first makes of some points.</summary>
    public MemoryEstimate Joining(PointSet points, NeighbourOptions options) => this with
    {
        Edges = (long)(EdgesPerNeighbour * points.Count * options.OthersAmong(points.Count)),
        IsWeighted = true,
        ToJoinPoints = (
            NeighbourSearch.BytesToSearch(points.Count, points.Dimensions, options),
            NeighbourSearch.BytesToWeigh(points.Count, options)),
    };

    /// <summary>The most that the job's own process holds at one time, beyond its inputs.</summary>
    public double BeyondInputs(int threads)
    {
        bool makesRuns = Runs > 0 && !HasWorkers;
        double kept = (ToJoinPoints is null ? 0 : GraphBytes) + (Vertices * KeptPerVertex)
            + (Runs * (Vertices + (LinkedVertices * (BytesPerKeptLabel - 1))));
        double step = Math.Max(
            makesRuns ? PreparedBytes + RunScratch((int)Math.Min(Runs, threads)) : 0,
            (makesRuns && SearchesBetweenRuns ? PreparedBytes : 0) + ToSearch(threads));
        (double search, double weigh) = ToJoinPoints ?? default;
        double most = Math.Max(kept + step, Math.Max(HasWorkers ? 0 : search, weigh));
        return BaseBytes + (threads * BaseBytesPerThread) + (Slack * most);
    }

    /// <summary>For a worker that also makes runs on so many threads, and keeps the graph they came from.</summary>
    public double Worker(double part, int runThreads) =>
        Worker(part) + (runThreads == 0 ? 0 : GraphBytes + PreparedBytes + RunScratch(runThreads));

    /// <summary>For a worker to load this part of the edges. If little folds, it needs more later.</summary>
    public double Worker(double part) =>
        WorkerBaseBytes + (Vertices * (WorkerBytesPerVertex + (Partitions * WorkerBytesPerLabel)))
            + (Edges * LeastBytesPerEdge * part);

    /// <summary>
    /// The fewest workers of this much memory that hold the job even if nothing folds; null if no number does.
    /// </summary>
    public int? WorkersNeeded(long bytesEach)
    {
        double forEdges = bytesEach - Worker(0);
        return forEdges > 0
            ? (int)Math.Clamp(Math.Ceiling(Edges * WorkerBytesPerEdge / forEdges), 1, int.MaxValue)
            : null;
    }

    // Each vertex that joins another takes at least one edge out of the levels above.
    private double RunScratch(int threads) => threads
        * ((LinkedVertices * (RunBytesPerVertex - (RunBytesPerEdge / 2))) + (Edges * RunBytesPerEdge) + (Vertices * 4));

    private double ToSearch(int threads)
    {
        (long vertices, long edges, long inputs) = (Vertices, HasWorkers ? 0 : Edges, Partitions);
        InputVariety[] cases = Variety is null
            ? [InputVariety.OfDisagreeingRuns(LinkedVertices), InputVariety.OfPairingRuns(LinkedVertices, inputs)]
            : [Variety];
        return cases.Max(variety => variety.BytesToSearch(vertices, edges, inputs, threads))
            + (LoneVertices * BytesPerLoneVertex);
    }
}
