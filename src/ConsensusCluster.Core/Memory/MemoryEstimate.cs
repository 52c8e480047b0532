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

    public double SingleNode => Coordinator + (Edges * BytesPerEdge);

    /// <summary>For a coordinator whose workers hold the edges.</summary>
    public double Coordinator => Vertices * (BytesPerVertex + (Partitions * BytesPerLabel));

    public static string InWords(double bytes) => bytes >= 1e9
        ? string.Create(CultureInfo.InvariantCulture, $"{bytes / 1e9:N1} GB")
        : string.Create(CultureInfo.InvariantCulture, $"{bytes / 1e6:N0} MB");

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
}
