namespace ConsensusCluster.Core;

/// <summary>What the user sees of each community of a consensus, where an earlier result has a say in that.</summary>
/// <param name="Numbers">The number of each community.</param>
/// <param name="Labels">The text that goes with each; null where the earlier result had none.</param>
internal sealed record ClusterNames(int[] Numbers, IReadOnlyList<string?>? Labels = null)
{
    /// <summary>What became of the earlier clusters.</summary>
    public IReadOnlyList<Finding> Findings { get; init; } = [];

    /// <summary>Where only some clusters were divided: the names of all the earlier ones.</summary>
    public ClusterNames? Kept { get; init; }

    /// <summary>As in an earlier result, or else by size.</summary>
    public static ClusterNames Of(Partition partition, Annotation? earlier)
    {
        int[] communities = Sequence.UpTo(partition.CommunityCount);
        if (earlier is null)
        {
            return new ClusterNames(communities);
        }

        var match = ClusterMatch.Of(partition, earlier);
        return new ClusterNames(match.Numbers, match.HasLabels ? Array.ConvertAll(communities, match.LabelOf) : null)
        {
            Findings = [match.Finding],
        };
    }

    /// <summary>The numbers of these communities. A negative one stays so.</summary>
    public int[] Of(ReadOnlySpan<int> communities) => Sequence.Gather(Numbers, communities);
}
