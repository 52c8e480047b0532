namespace ConsensusCluster.Core;

/// <summary>
/// The refining moves that no single vertex would make: a whole community merges into another, or the part of a
/// community that one input keeps together leaves, to stand alone or join another.
/// </summary>
internal sealed class GroupMover(Communities snapshot, Objective objective)
{
    // Each input that cuts costs a pass over all labels, so a large ensemble offers only a sample.
    private const int MostCuttingInputs = 16;

    private readonly WeightedVertices vertices = snapshot.Vertices;
    private readonly LabelTally tally = new(snapshot.Vertices.Signatures);
    private readonly EmptyCommunities empty = new(snapshot);
    private readonly SeenSet seen = new();
    private readonly HashSet<long> triedGroups = [];

    /// <summary>Merges communities or, if none gain, cuts them. Returns the moves made, at most one a vertex.</summary>
    public Move[] Improve()
    {
        int[] before = snapshot.Membership.ToArray();
        LabelIndex index = snapshot.MajorityIndex(objective);
        long version = snapshot.Version;
        MoveGroups(before, index);
        int inputs = vertices.Signatures.InputCount, cuts = snapshot.Version == version ? Math.Min(inputs, MostCuttingInputs) : 0;
        for (int cut = 0; cut < cuts; cut++)
        {
            MoveGroups(CutBy(cut * inputs / cuts), index);
        }

        var moves = new Move[before.Length];
        int count = 0;
        for (int vertex = 0; vertex < before.Length; vertex++)
        {
            if (snapshot.Membership[vertex] != before[vertex])
            {
                moves[count++] = new Move(vertex, snapshot.Membership[vertex]);
            }
        }

        return moves[..count];
    }

    // Names each vertex's group, its community's members with its label in this input, by the group's first vertex.
    private int[] CutBy(int column)
    {
        var members = new Buckets(snapshot.Membership, vertices.Count);
        int[] groupOf = new int[vertices.Count], firstWithLabel = new int[vertices.Signatures.LargestLabel(column) + 1];
        Array.Fill(firstWithLabel, -1);
        for (int community = 0; community < members.Count; community++)
        {
            foreach (int vertex in members[community])
            {
                int label = vertices.Signatures.Label(vertices.SignatureOf[vertex], column);
                ref int first = ref firstWithLabel[label];
                if (label == SignatureTable.Alone || first < 0 || snapshot.Membership[first] != community)
                {
                    first = vertex;
                }

                groupOf[vertex] = first;
            }
        }

        return groupOf;
    }

    private void MoveGroups(int[] groupOf, LabelIndex index)
    {
        var groups = new Buckets(groupOf, vertices.Count);
        for (int group = 0; group < groups.Count; group++)
        {
            // The workers have tried single vertices, and many inputs cut out the same group.
            ReadOnlySpan<int> members = groups[group];
            if (members.Length > 1 && triedGroups.Add(Fingerprint(members)) && BestTarget(members, index) is int target)
            {
                target = target == Proposal.Alone ? empty.Next() : target;
                foreach (int member in members)
                {
                    snapshot.Apply(new Move(member, target));
                }
            }
        }
    }

    private int? BestTarget(ReadOnlySpan<int> members, LabelIndex index)
    {
        vertices.Tally(members, tally);
        int home = snapshot.Membership[members[0]];
        Int128 staying = Worth(snapshot.Agreement(tally, home) - tally.SumOfSquares, snapshot.Size(home) - tally.Size);
        Int128 best = Int128.Max(staying, 0);
        int? target = staying < 0 ? Proposal.Alone : null;
        seen.Clear();
        foreach (int id in tally.LabelIds)
        {
            foreach (int community in objective.IsMajority(tally[id], tally.Size) ? index[id] : [])
            {
                int size = snapshot.Size(community);
                if (community != home && seen.Add(community) && Worth((long)objective.InputCount * tally.Size * size, size) > best
                    && Worth(snapshot.Agreement(tally, community), size) is var worth && worth > best)
                {
                    (best, target) = (worth, community);
                }
            }
        }

        return target;
    }

    private Int128 Worth(long agreement, int others) => objective.Worth(new PairCounts((long)tally.Size * others, agreement));

    private static long Fingerprint(ReadOnlySpan<int> members)
    {
        ulong hash = 0;
        foreach (int member in members)
        {
            hash += BitHash.Scramble((ulong)member + 1);
        }

        return (long)hash;
    }
}
