namespace ConsensusCluster.Core;

/// <summary>
/// The kernel of <see cref="GroupMover"/>, for one thread: a group's best move, from the product of its label counts
/// with those of each community that shares a majority label. It only reads the snapshot.
/// </summary>
internal sealed class GroupFinder(Communities snapshot, Objective objective, LabelIndex index)
{
    // From this many members on, most of a community is tallied as the whole less the rest.
    private const int LargeCommunity = 256;

    private readonly WeightedVertices vertices = snapshot.Vertices;
    private readonly LabelTally tally = new(snapshot.Vertices.Signatures);
    private readonly SeenSet seen = new();
    private readonly List<int> candidates = [];

    /// <summary>A community, <see cref="Proposal.Alone"/>, or null if the group does best to stay.</summary>
    /// <param name="group">Members of one community.</param>
    /// <param name="groupOf">The group of each vertex.</param>
    /// <param name="wholeHome">All members of that community, or none if they are not at hand.</param>
    public int? BestTarget(ReadOnlySpan<int> group, int[] groupOf, ReadOnlySpan<int> wholeHome)
    {
        int home = snapshot.Membership[group[0]];
        Tally(group, groupOf, home, wholeHome);
        Int128 staying = objective.Worth(snapshot.PairsWith(tally, home) - tally.PairsWithItself());
        Int128 best = Int128.Max(staying, 0);
        int? target = staying < 0 ? Proposal.Alone : null;

        // A community no larger than this could not beat staying, even if every input joined it with the group.
        long allAgree = (long)objective.InputCount * tally.Size;
        int tooSmall = (int)Int128.Min(int.MaxValue, best / objective.Worth(new PairCounts(allAgree, allAgree)));
        foreach (int community in Candidates(home, tooSmall))
        {
            Int128 worth = objective.Worth(snapshot.PairsWith(tally, community));
            (best, target) = worth > best ? (worth, community) : (best, target);
        }

        return target;
    }

    private void Tally(ReadOnlySpan<int> group, int[] groupOf, int home, ReadOnlySpan<int> wholeHome)
    {
        if (wholeHome.Length < LargeCommunity || 2L * group.Length < wholeHome.Length)
        {
            vertices.Tally(group, tally);
            return;
        }

        snapshot.Tally(home, tally);
        foreach (int member in wholeHome)
        {
            if (groupOf[member] != groupOf[group[0]])
            {
                tally.Add(vertices.SignatureOf[member], -vertices.Weights[member]);
            }
        }

        // Their order breaks ties, so it must not tell how the community came about.
        tally.SortLabelIds();
    }

    // Kept apart from the 128-bit sums, since a method that has those is not precompiled.
    private List<int> Candidates(int home, int tooSmall)
    {
        seen.Clear();
        candidates.Clear();
        foreach (int id in tally.LabelIds)
        {
            foreach (int community in tally.IsMajority(id, objective) ? index[id] : [])
            {
                if (community != home && seen.Add(community) && snapshot.Size(community) > tooSmall)
                {
                    candidates.Add(community);
                }
            }
        }

        return candidates;
    }
}
