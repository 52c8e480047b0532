namespace ConsensusCluster.Core;

/// <summary>All that the objective needs to know of a partition.</summary>
/// <param name="Joined">The vertex pairs that share a community.</param>
/// <param name="Agreed">Over those pairs, the number of inputs that join them too.</param>
internal readonly record struct PairCounts(long Joined, long Agreed)
{
    public static PairCounts operator +(PairCounts a, PairCounts b) => new(a.Joined + b.Joined, a.Agreed + b.Agreed);

    /// <summary>The pairs inside one group of vertices.</summary>
    public static PairCounts Within(LabelTally group)
    {
        long agreed = 0;
        foreach (int id in group.LabelIds)
        {
            agreed += group[id] * (group[id] - 1L) / 2;
        }

        return new PairCounts(group.Size * (group.Size - 1L) / 2, agreed);
    }

    /// <summary>The pairs inside the groups, from the first on.</summary>
    public static PairCounts Within(WeightedVertices vertices, Buckets groups, int firstGroup = 0)
    {
        var tally = new LabelTally(vertices.Signatures);
        PairCounts sum = default;
        for (int group = firstGroup; group < groups.Count; group++)
        {
            ReadOnlySpan<int> members = groups[group];
            if (members.Length > 1 || (members.Length == 1 && vertices.Weights[members[0]] > 1))
            {
                vertices.Tally(members, tally);
                sum += Within(tally);
            }
        }

        return sum;
    }

    public long TotalDistance(long joinedByInputs, int inputCount) => checked(joinedByInputs - Agreed + (inputCount * Joined - Agreed));
}
