namespace ConsensusCluster.Core;

/// <summary>What the user sees of each community of a consensus, where an earlier result has a say in that.</summary>
/// <param name="Numbers">The number of each community.</param>
/// <param name="Labels">The text that goes with each; null where the earlier result had none.</param>
internal sealed record ClusterNames(int[] Numbers, IReadOnlyList<string?>? Labels = null)
{
    /// <summary>What became of the earlier clusters.</summary>
    public IReadOnlyList<Finding> Findings { get; init; } = [];

    public static ClusterNames BySize(Partition partition) => new(Sequence.UpTo(partition.CommunityCount));

    /// <summary>The numbers of these communities. A negative one stays so.</summary>
    public int[] Of(ReadOnlySpan<int> communities) => Sequence.Gather(Numbers, communities);
}
