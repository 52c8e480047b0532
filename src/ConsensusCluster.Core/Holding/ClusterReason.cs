namespace ConsensusCluster.Core;

/// <summary>Why a community of an offer is a cluster.</summary>
/// <param name="Nearest">
/// With points, the adjacent community from which it is parted least; otherwise the one to which it sends most weight.
/// It is -1 if no edge leaves the community.
/// </param>
internal readonly record struct ClusterReason(int Nearest)
{
    /// <summary>
    /// How far the density falls on the way to <see cref="Nearest"/>, as a share of the lower peak: from 0, not at all,
    /// to 1, an empty gap. Null without points.
    /// </summary>
    public double? ValleyDepth { get; init; }

    /// <summary>Whether that fall is deep and sure enough to be a valley. Null without points.</summary>
    public bool? HasValley { get; init; }

    /// <summary>The octaves of resolution over which the runs have a community like it. Null with points.</summary>
    public double? Lifetime { get; init; }
}
