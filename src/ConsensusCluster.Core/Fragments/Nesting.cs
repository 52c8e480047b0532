namespace ConsensusCluster.Core;

/// <summary>Makes one partition lie within another, changing it as little as it can.</summary>
internal static class Nesting
{
    /// <summary>For each community of a partition, the one of a coarser partition that it lies within.</summary>
    public static int[] ParentsOf(Partition finer, Partition coarser)
    {
        int[] parents = new int[finer.CommunityCount];
        ReadOnlySpan<int> children = finer.Labels, labels = coarser.Labels;
        for (int vertex = 0; vertex < children.Length; vertex++)
        {
            parents[children[vertex]] = labels[vertex];
        }

        return parents;
    }

    /// <summary>For each community of a partition, the one of another that holds most of it.</summary>
    public static int[] HoldersOf(Partition partition, Partition other)
    {
        var members = new Buckets(partition.Labels, partition.CommunityCount);
        ReadOnlySpan<int> labels = other.Labels;
        int[] holders = new int[members.Count], shared = new int[other.CommunityCount];
        for (int community = 0; community < holders.Length; community++)
        {
            int most = 0;
            foreach (int member in members[community])
            {
                if (++shared[labels[member]] > most)
                {
                    (most, holders[community]) = (most + 1, labels[member]);
                }
            }

            foreach (int member in members[community])
            {
                shared[labels[member]] = 0;
            }
        }

        return holders;
    }

    /// <summary>Cuts communities along the boundaries of coarser ones, and absorbs the slivers on their side.</summary>
    /// <param name="graph">The graph.</param>
    /// <param name="finer">The partition to cut.</param>
    /// <param name="runs">The runs that it was made from.</param>
    /// <param name="coarser">The partition that stays.</param>
    /// <param name="leastSize">Smaller pieces are slivers, whatever their edges.</param>
    /// <param name="parallelism">The threads.</param>
    public static Census Within(
        Graph graph, Partition finer, IReadOnlyList<Partition> runs, Partition coarser, int leastSize,
        Parallelism parallelism)
    {
        Partition pieces = Intersect(finer, coarser);
        Census cut = Census.OfSettled(pieces, CommunityWeights.Of(graph, pieces, parallelism));
        CommunityWeights amongSiblings = cut.Weights.Within(ParentsOf(pieces, coarser));
        Census nested = cut.Coarsened(new Census(pieces, amongSiblings, runs, parallelism).Absorbed);
        while (true)
        {
            int[] siblings = NearestSiblings(nested, coarser);
            var groups = new DisjointSets(siblings.Length);
            bool hasJoined = false;
            for (int piece = 0; piece < siblings.Length; piece++)
            {
                bool isSliver = nested.Partition.Sizes[piece] < Math.Max(2, leastSize);
                hasJoined |= isSliver && siblings[piece] >= 0 && groups.Join(piece, siblings[piece]);
            }

            if (!hasJoined)
            {
                return nested;
            }

            nested = nested.Joined(groups.Labels());
        }
    }

    /// <summary>
    /// For each community, the one with the same parent to which it sends most weight; failing that, the largest other
    /// one; or -1 if it is its parent's only one.
    /// </summary>
    public static int[] NearestSiblings(Census finer, Partition coarser)
    {
        int[] parents = ParentsOf(finer.Partition, coarser), nearest = finer.Weights.Within(parents).Nearest();
        var children = new Buckets(parents, coarser.CommunityCount);
        for (int child = 0; child < nearest.Length; child++)
        {
            ReadOnlySpan<int> family = children[parents[child]];
            if (nearest[child] < 0 && family.Length > 1)
            {
                nearest[child] = family[family[0] == child ? 1 : 0];
            }
        }

        return nearest;
    }

    private static Partition Intersect(Partition finer, Partition coarser)
    {
        // Most of a community lies in one place, so only the rest needs a look-up.
        int[] holders = HoldersOf(finer, coarser), labels = finer.Labels.ToArray();
        ReadOnlySpan<int> parents = coarser.Labels;
        Dictionary<(int, int), int> others = [];
        for (int vertex = 0; vertex < labels.Length; vertex++)
        {
            if (parents[vertex] != holders[labels[vertex]])
            {
                others.TryAdd((labels[vertex], parents[vertex]), holders.Length + others.Count);
                labels[vertex] = others[(labels[vertex], parents[vertex])];
            }
        }

        return Partition.Adopt(labels);
    }
}
