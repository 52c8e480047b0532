namespace ConsensusCluster.Core;

/// <summary>Communities that valleys part from each other.</summary>
/// <param name="Census">The communities.</param>
/// <param name="Divides">The valleys between those that are adjacent.</param>
internal sealed record Populations(Census Census, IReadOnlyList<Divide> Divides)
{
    private IEnumerable<Divide> ShallowestFirst =>
        Divides.OrderBy(divide => divide.Valley.Depth).ThenBy(divide => divide.Valley.Sureness);

    /// <summary>Gives up the shallowest valleys until this many main communities are left, or none is.</summary>
    public Census Fewer(int wanted)
    {
        var sets = new DisjointSets(Census.Weights.Count);
        int left = Census.Fragments.MainCommunities;
        foreach ((int first, int second, _) in ShallowestFirst)
        {
            bool count = Census.Kinds[first] == CommunityKind.Main && Census.Kinds[second] == CommunityKind.Main;
            left -= left > wanted && count && sets.Join(first, second) ? 1 : 0;
        }

        return left == Census.Fragments.MainCommunities ? Census : Census.Joined(sets.Labels());
    }

    /// <summary>The weakest boundary of each community of a level, which either joins or cuts populations.</summary>
    public ClusterReason[] ReasonsFor(Census level, Landscape landscape, Parallelism parallelism)
    {
        var reasons = new ClusterReason?[level.Weights.Count];
        if (reasons.Length > Census.Weights.Count)
        {
            // Two slices can seem to have a valley where a third fills the gap, so their population's word stands.
            (int First, int Second)[] cuts =
                [.. Nesting.NearestSiblings(level, Census.Partition).Index().Where(pair => pair.Item >= 0)];
            foreach (((int slice, int sibling), Crossing crossing) in
                cuts.Zip(landscape.Cross(level.Partition, cuts, parallelism)))
            {
                reasons[slice] = new ClusterReason(sibling) { ValleyDepth = crossing.Valley.Depth, HasValley = false };
            }
        }

        int[] holders = level == Census
            ? Sequence.UpTo(reasons.Length)
            : Nesting.HoldersOf(Census.Partition, level.Partition);
        foreach (Divide divide in ShallowestFirst.Where(divide => holders[divide.First] != holders[divide.Second]))
        {
            (int first, int second) = (holders[divide.First], holders[divide.Second]);
            reasons[first] ??= new ClusterReason(second) { ValleyDepth = divide.Valley.Depth, HasValley = true };
            reasons[second] ??= new ClusterReason(first) { ValleyDepth = divide.Valley.Depth, HasValley = true };
        }

        return Array.ConvertAll(reasons, reason => reason ?? new ClusterReason(-1));
    }
}
