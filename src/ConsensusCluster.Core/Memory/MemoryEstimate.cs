using System.Globalization;

namespace ConsensusCluster.Core;

/// <summary>
/// The bytes that each kind of node needs for a job, judged from its sizes before anything is allocated.
/// </summary>
internal readonly record struct MemoryEstimate(long Vertices, long Edges, long Partitions)
{
    private const double BytesPerEdge = 12, BytesPerLabel = 8, BytesPerVertex = 100;

    // A worker holds its edges as read and, if little folds, twice more while it sorts the folded graph.
    private const double WorkerBytesPerEdge = 18, WorkerBytesPerVertex = 60, WorkerBytesPerLabel = 2,
        WorkerBaseBytes = 80e6;

    public bool IsWeighted { get; init; }

    /// <summary>The runs that the job makes and keeps.</summary>
    public long Runs { get; init; }

    /// <summary>Whether other processes search neighbours, make the runs and hold the edges.</summary>
    public bool HasWorkers { get; init; }

    /// <summary>The bytes of making the graph from points, beside the points.</summary>
    public double ToJoinPoints { get; init; }

    public double SingleNode => Coordinator + (Edges * BytesPerEdge);

    /// <summary>For a coordinator whose workers hold the edges.</summary>
    public double Coordinator => Vertices * (BytesPerVertex + (Partitions * BytesPerLabel));

    public static string InWords(double bytes) => bytes >= 1e9
        ? string.Create(CultureInfo.InvariantCulture, $"{bytes / 1e9:N1} GB")
        : string.Create(CultureInfo.InvariantCulture, $"{bytes / 1e6:N0} MB");

    /// <summary>The same job on the graph that it first makes of some points.</summary>
    public MemoryEstimate Joining(PointSet points, NeighbourOptions options) => this with
    {
        Edges = (long)points.Count * options.OthersAmong(points.Count),
        IsWeighted = true,
        ToJoinPoints = Math.Max(
            NeighbourSearch.BytesToSearch(points.Count, points.Dimensions, options),
            NeighbourSearch.BytesToWeigh(points.Count, options)),
    };

    /// <summary>The most that the job's own process holds at one time, beyond its inputs.</summary>
    public double BeyondInputs(int threads) =>
        Math.Max(ToJoinPoints, HasWorkers ? Coordinator : Coordinator + ToMakeRuns((int)Math.Min(Runs, threads)));

    /// <summary>For a worker that also makes runs on so many threads, and keeps the graph that they came from.</summary>
    public double Worker(double part, int runThreads) =>
        Worker(part) + (runThreads == 0 ? 0 : (Edges * (IsWeighted ? 8 : 4)) + ToMakeRuns(runThreads));

    /// <summary>For a worker to load this part of the edges. If little folds, it needs more later.</summary>
    public double Worker(double part) =>
        WorkerBaseBytes + (Vertices * (WorkerBytesPerVertex + (Partitions * WorkerBytesPerLabel)))
            + (Edges * BytesPerEdge * part);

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

    private double ToMakeRuns(int threads) =>
        threads == 0 ? 0 : (Edges * (IsWeighted ? 16 : 8)) + (threads * ((80.0 * Vertices) + (8.0 * Edges)));
}
