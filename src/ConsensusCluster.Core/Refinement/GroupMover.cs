namespace ConsensusCluster.Core;

/// <summary>
/// The refining moves that no single vertex would make: a whole community merges into another, or the part of a
/// community that one input keeps together leaves, to stand alone or join another. The method is local search in
/// which the inputs offer the groups; it is this project's addition to the moves of Hussain et al.
/// </summary>
internal sealed class GroupMover(Communities snapshot, Objective objective)
{
    // Each input that cuts costs a pass over the labels, so a large ensemble offers only a sample.
    private const int MostCuttingInputs = 16;

    // From this many members on, most of a community is tallied as the whole less the rest.
    private const int LargeCommunity = 256;

    private readonly WeightedVertices vertices = snapshot.Vertices;
    private readonly LabelTally tally = new(snapshot.Vertices.Signatures);
    private readonly EmptyCommunities empty = new(snapshot);
    private readonly SeenSet seen = new();
    private readonly HashSet<long> triedGroups = [];
    private Buckets? members;
    private long membersVersion;

    private Buckets Members
    {
        get
        {
            if (members is null || membersVersion != snapshot.Version)
            {
                (members, membersVersion) = (new Buckets(snapshot.Membership, vertices.Count), snapshot.Version);
            }

            return members;
        }
    }

    /// <summary>Merges communities or, if none gain, cuts them. Returns the moves made, at most one a vertex.</summary>
    public Move[] Improve()
    {
        int[] before = snapshot.Membership.ToArray();
        LabelIndex index = snapshot.MajorityIndex(objective);
        long version = snapshot.Version;
        MoveGroups(before, index);
        int inputs = vertices.Signatures.InputCount;
        int cuts = snapshot.Version == version ? Math.Min(inputs, MostCuttingInputs) : 0;
        for (int cut = 0; cut < cuts; cut++)
        {
            MoveGroups(CutBy(cut * inputs / cuts), index);
        }

        List<Move> moves = [];
        for (int vertex = 0; vertex < before.Length; vertex++)
        {
            if (snapshot.Membership[vertex] != before[vertex])
            {
                moves.Add(new Move(vertex, snapshot.Membership[vertex]));
            }
        }

        return [.. moves];
    }

    // Names each vertex's group, its community's members with its label in this input, by the group's first vertex.
    private int[] CutBy(int column)
    {
        SignatureTable table = vertices.Signatures;
        ReadOnlySpan<int> membership = snapshot.Membership;
        int[] groupOf = new int[vertices.Count], firstWithLabel = new int[table.LargestLabel(column) + 1];
        Array.Fill(firstWithLabel, -1);
        for (int vertex = 0; vertex < groupOf.Length; vertex++)
        {
            groupOf[vertex] = Math.Max(SignatureTable.Alone, table.Label(vertices.SignatureOf[vertex], column));
        }

        foreach (int vertex in Members.InOrder)
        {
            int label = groupOf[vertex];
            ref int first = ref firstWithLabel[label];
            if (label == SignatureTable.Alone || first < 0 || membership[first] != membership[vertex])
            {
                first = vertex;
            }

            groupOf[vertex] = first;
        }

        return groupOf;
    }

    private void MoveGroups(int[] groupOf, LabelIndex index)
    {
        Buckets groups = new(groupOf, vertices.Count), communities = Members;
        long version = snapshot.Version;
        for (int number = 0; number < groups.Count; number++)
        {
            // The workers have tried single vertices, and many inputs cut out the same group.
            ReadOnlySpan<int> group = groups[number];
            if (group.Length < 2 || !triedGroups.Add(Fingerprint(group)))
            {
                continue;
            }

            int home = snapshot.Membership[group[0]];
            Tally(group, groupOf, home, snapshot.ChangedSince(home, version) ? [] : communities[home]);
            if (BestTarget(home, index) is int target)
            {
                target = target == Proposal.Alone ? empty.Next() : target;
                foreach (int member in group)
                {
                    snapshot.Apply(new Move(member, target));
                }
            }
        }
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

    private int? BestTarget(int home, LabelIndex index)
    {
        Int128 staying = objective.Worth(snapshot.PairsWith(tally, home) - tally.PairsWithItself());
        Int128 best = Int128.Max(staying, 0);
        int? target = staying < 0 ? Proposal.Alone : null;

        // A community no larger than this could not beat staying, even if every input joined it with the group.
        long allAgree = (long)objective.InputCount * tally.Size;
        int tooSmall = (int)Int128.Min(int.MaxValue, best / objective.Worth(new PairCounts(allAgree, allAgree)));
        seen.Clear();
        foreach (int id in tally.LabelIds)
        {
            foreach (int community in index[id].Length > 0 && tally.IsMajority(id, objective) ? index[id] : [])
            {
                if (community != home && seen.Add(community) && snapshot.Size(community) > tooSmall
                    && objective.Worth(snapshot.PairsWith(tally, community)) is var worth && worth > best)
                {
                    (best, target) = (worth, community);
                }
            }
        }

        return target;
    }

    private static long Fingerprint(ReadOnlySpan<int> group)
    {
        ulong hash = 0;
        foreach (int member in group)
        {
            hash += BitHash.Scramble((ulong)member + 1);
        }

        return (long)hash;
    }
}
