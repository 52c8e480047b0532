namespace ConsensusCluster.Core;

/// <summary>How the distance between two points is measured.</summary>
public enum PointMetric
{
    /// <summary>The length of the straight line between them.</summary>
    Euclidean,

    /// <summary>One minus the cosine of their angle, so that a point's length does not count.</summary>
    Cosine,

    /// <summary>One minus Pearson's correlation of their features.</summary>
    Correlation,
}

/// <summary>What <see cref="NeighbourSearch"/> looks for. The defaults are those of <c>consensus run</c>.</summary>
public sealed record NeighbourOptions
{
    /// <summary>Beyond this, a graph joins whole populations and takes kilobytes for each point.</summary>
    internal const int MostNeighbours = 1000;

    /// <summary>
    /// The size of a neighbourhood with the point itself, as scanpy counts it: 15 finds 14 others. More give smoother
    /// and larger clusters, and take longer.
    /// </summary>
    public int Neighbours { get; init; } = 15;

    /// <summary>How distance is measured.</summary>
    public PointMetric Metric { get; init; }

    /// <summary>Fixes which few neighbours a large search misses. An exact search does not use it.</summary>
    public long Seed { get; init; } = 1;

    /// <summary>The most threads to use; 0 means one for each core. It never changes the result.</summary>
    public int Threads { get; init; }

    internal void Check()
    {
        if (Neighbours is < 2 or > MostNeighbours)
        {
            throw Refusal.Of(
                $"{Setting.Option("neighbours")} must be from 2 to {MostNeighbours:N0}, not {Neighbours}");
        }

        if (!Enum.IsDefined(Metric))
        {
            throw Refusal.Of($"{Setting.Option("metric")} must be euclidean, cosine or correlation, not {Metric}");
        }

        Refusal.ThrowIfBelow(0, Threads, "threads");
    }

    /// <summary>The other points that each of so many points gets.</summary>
    internal int OthersAmong(long points) => (int)Math.Clamp(points - 1, 0, Neighbours - 1);
}
