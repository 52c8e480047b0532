namespace ConsensusCluster.Core;

/// <summary>
/// Each point's nearest other points, nearest first. Equally near ones come in the order of their numbers.
/// </summary>
public sealed class NeighbourResult
{
    internal NeighbourResult(int count, int perPoint)
    {
        (Count, PerPoint) = (count, perPoint);
        AllNeighbours = GC.AllocateUninitializedArray<int>(count * perPoint);
        AllDistances = GC.AllocateUninitializedArray<float>(count * perPoint);
    }

    /// <summary>The number of points.</summary>
    public int Count { get; }

    /// <summary>
    /// The neighbours of each: one less than <see cref="NeighbourOptions.Neighbours"/>, or all others.
    /// </summary>
    public int PerPoint { get; }

    /// <summary>
    /// The share of the true neighbours that were found, estimated on a sample; 1 for an exact search.
    /// </summary>
    public double Recall { get; internal set; } = 1;

    /// <summary>What the user should know about the search.</summary>
    public IReadOnlyList<Finding> Findings { get; internal set; } = [];

    /// <summary>The first point's neighbours, then the second's, and so on.</summary>
    internal int[] AllNeighbours { get; }

    internal float[] AllDistances { get; }

    /// <summary>A point's neighbours, without the point itself.</summary>
    public ReadOnlySpan<int> NeighboursOf(int point) => AllNeighbours.AsSpan(point * PerPoint, PerPoint);

    /// <summary>The distances to <see cref="NeighboursOf"/>.</summary>
    public ReadOnlySpan<float> DistancesOf(int point) => AllDistances.AsSpan(point * PerPoint, PerPoint);

    /// <summary>Joins each point to its neighbours, with UMAP's weights: scanpy's <c>connectivities</c>.</summary>
    /// <param name="threads">The most threads to use; 0 means one for each core.</param>
    /// <param name="cancellation">Stops the work.</param>
    public Graph ToGraph(int threads = 0, CancellationToken cancellation = default) =>
        Connectivities.Of(this, new Parallelism(threads, cancellation));

    internal void Store(NeighbourRows rows)
    {
        for (int row = 0; row < rows.Points.Length; row++)
        {
            int from = row * PerPoint, to = rows.Points[row] * PerPoint;
            rows.Neighbours.AsSpan(from, PerPoint).CopyTo(AllNeighbours.AsSpan(to));
            rows.Distances.AsSpan(from, PerPoint).CopyTo(AllDistances.AsSpan(to));
        }
    }
}
