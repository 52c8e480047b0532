namespace ConsensusCluster.Core;

/// <summary>What one community sends to each other.</summary>
/// <param name="count">The number of communities.</param>
internal sealed class LinkSums(int count)
{
    private readonly (long Edges, long Weight)[] sums = new (long, long)[count];
    private readonly List<int> met = [];

    public void Add(int community, long edges, long weight)
    {
        ref (long Edges, long Weight) sum = ref sums[community];
        if (sum.Edges == 0 && edges > 0)
        {
            met.Add(community);
        }

        sum = (sum.Edges + edges, sum.Weight + weight);
    }

    /// <summary>Lists the sums as the links of a community, and starts afresh.</summary>
    public void MoveTo(List<CommunityLink> links, int home)
    {
        met.Sort();
        foreach (int other in met)
        {
            links.Add(new CommunityLink(home, other, sums[other].Edges, sums[other].Weight));
            sums[other] = default;
        }

        met.Clear();
    }
}
