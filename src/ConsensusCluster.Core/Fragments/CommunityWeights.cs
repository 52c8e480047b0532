using System.Runtime.CompilerServices;

namespace ConsensusCluster.Core;

/// <summary>The edges between two communities, or inside one.</summary>
/// <param name="Later">The community with the higher number, which in a partition is the smaller.</param>
/// <param name="Earlier">The other community, or the same.</param>
/// <param name="Edges">How many edges there are.</param>
/// <param name="Weight">Their weight as a whole number, so that sums are exact in any order.</param>
internal readonly record struct CommunityLink(int Later, int Earlier, long Edges, long Weight)
{
    public bool IsInside => Later == Earlier;
}

/// <summary>
/// The graph of a partition's communities: all that fragments and modularity need to know of the edges. It adds up
/// over shares of the edges, to the same value however they are shared out.
/// </summary>
internal sealed class CommunityWeights
{
    /// <summary>Adds up links, which may repeat and may name their ends in either order.</summary>
    /// <remarks>Noise has nearly a link for each edge, so they are read twice and then summed where they lie.</remarks>
    public CommunityWeights(int communityCount, IEnumerable<CommunityLink> links)
    {
        Count = communityCount;
        int[] ends = new int[communityCount + 1];
        foreach (CommunityLink link in links)
        {
            ends[Math.Max(link.Later, link.Earlier) + 1]++;
        }

        for (int later = 0; later < communityCount; later++)
        {
            ends[later + 1] = checked(ends[later + 1] + ends[later]);
        }

        Garbage.MakeRoomFor((long)ends[^1] * Unsafe.SizeOf<CommunityLink>(), MemoryPlan.Available);
        var sorted = new CommunityLink[ends[^1]];
        foreach (CommunityLink link in links)
        {
            sorted[ends[Math.Max(link.Later, link.Earlier)]++] = link;
        }

        var sums = new LinkSums(communityCount);
        List<CommunityLink> own = [];
        int kept = 0;
        for (int later = 0, at = 0; later < communityCount; later++)
        {
            for (; at < ends[later]; at++)
            {
                sums.Add(Math.Min(sorted[at].Later, sorted[at].Earlier), sorted[at].Edges, sorted[at].Weight);
            }

            sums.MoveTo(own, later);
            own.CopyTo(sorted, kept);
            kept += own.Count;
            own.Clear();
        }

        Links = kept < sorted.Length / 2 ? sorted[..kept] : new ArraySegment<CommunityLink>(sorted, 0, kept);
    }

    /// <summary>The number of communities.</summary>
    public int Count { get; }

    /// <summary>Each linked pair once, sorted by its later and then its earlier community.</summary>
    public ArraySegment<CommunityLink> Links { get; }

    /// <summary>Newman and Girvan's modularity, with the weights; 0 without edges.</summary>
    public double Modularity => SharesInside() is (double seen, double byChance) ? seen - byChance : 0;

    public static CommunityWeights Of(Graph graph, Partition partition, Parallelism parallelism) =>
        Weighing.Of(graph, parallelism).Weigh(partition, parallelism);

    /// <summary>The weights after each community has gone into a group.</summary>
    public CommunityWeights Merged(int[] groupOf, int groupCount) => new(
        groupCount,
        Links.Select(link => link with { Later = groupOf[link.Later], Earlier = groupOf[link.Earlier] }));

    /// <summary>
    /// The resolution at which modularity is the likelihood of a planted partition with these densities inside and
    /// between communities: their logarithmic mean. It is 1 where they say nothing.
    /// </summary>
    public double FittedResolution()
    {
        (double seen, double byChance) = SharesInside() ?? (0, 0);
        (double inside, double between) = (seen / byChance, (1 - seen) / (1 - byChance));
        return inside > between && between > 0 ? (inside - between) / PortableMath.Log(inside / between) : 1;
    }

    /// <summary>Without the links between communities of different groups.</summary>
    public CommunityWeights Within(int[] groupOf) =>
        new(Count, Links.Where(link => groupOf[link.Later] == groupOf[link.Earlier]));

    /// <summary>The weight of the edges inside each community.</summary>
    public long[] Inside()
    {
        long[] inside = new long[Count];
        foreach (CommunityLink link in Links)
        {
            inside[link.Later] += link.IsInside ? link.Weight : 0;
        }

        return inside;
    }

    /// <summary>The sum of the weighted degrees in each community.</summary>
    public long[] Volumes()
    {
        long[] volumes = new long[Count];
        foreach (CommunityLink link in Links)
        {
            volumes[link.Later] += link.Weight;
            volumes[link.Earlier] += link.Weight;
        }

        return volumes;
    }

    /// <summary>The connected component of each community, named by its first.</summary>
    public int[] Components()
    {
        var sets = new DisjointSets(Count);
        foreach (CommunityLink link in Links)
        {
            sets.Join(link.Later, link.Earlier);
        }

        return sets.Labels();
    }

    /// <summary>For each community, the other to which it sends most weight, or -1 if no edge leaves it.</summary>
    public int[] Nearest()
    {
        int[] nearest = new int[Count];
        long[] most = new long[Count];
        Array.Fill(nearest, -1);
        foreach (CommunityLink link in Links.Where(link => !link.IsInside))
        {
            Consider(link.Later, link.Earlier, link.Weight);
            Consider(link.Earlier, link.Later, link.Weight);
        }

        return nearest;

        void Consider(int from, int to, long weight)
        {
            if (weight > most[from])
            {
                (nearest[from], most[from]) = (to, weight);
            }
        }
    }

    // The share of the weight that lies inside communities, and would in a random graph with the same degrees.
    private (double Seen, double ByChance)? SharesInside()
    {
        long[] volumes = Volumes();
        double total = volumes.Sum();
        return total == 0
            ? null
            : (2 * Inside().Sum() / total, volumes.Sum(volume => volume / total * (volume / total)));
    }
}
