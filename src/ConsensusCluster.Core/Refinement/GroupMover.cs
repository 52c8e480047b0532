using System.Collections.Concurrent;

namespace ConsensusCluster.Core;

/// <summary>
/// The refining moves that no single vertex would make: a whole community merges into another, or the part of a
/// community that one input keeps together leaves, to stand alone or join another. The method is local search in
/// which the inputs offer the groups; it is this project's addition to the moves of Hussain et al.
/// </summary>
internal sealed class GroupMover(Communities snapshot, Objective objective, Parallelism parallelism)
{
    // Each input that cuts costs a pass over the labels, so a large ensemble offers only a sample.
    private const int MostCuttingInputs = 16;

    private readonly WeightedVertices vertices = snapshot.Vertices;
    private readonly EmptyCommunities empty = new(snapshot);
    private readonly HashSet<long> triedGroups = [];
    private Buckets? members;
    private long membersVersion;

    private int CutCount => Math.Min(vertices.Signatures.InputCount, MostCuttingInputs);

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
        var finder = new GroupFinder(snapshot, objective, index);
        long version = snapshot.Version;
        MoveGroups(before, finder);
        int cuts = snapshot.Version == version ? CutCount : 0;
        for (int cut = 0; cut < cuts && (cut = SkipIdleCuts(cut, index)) < cuts; cut++)
        {
            MoveGroups(GroupsOf(cut), finder);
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

    // Names each vertex's group, its community's members with its label in one input, by the group's first vertex.
    private int[] GroupsOf(int cut)
    {
        SignatureTable table = vertices.Signatures;
        int column = cut * table.InputCount / CutCount;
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

    private void MoveGroups(int[] groupOf, GroupFinder finder)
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
            ReadOnlySpan<int> wholeHome = snapshot.ChangedSince(home, version) ? [] : communities[home];
            if (finder.BestTarget(group, groupOf, wholeHome) is int target)
            {
                target = target == Proposal.Alone ? empty.Next() : target;
                foreach (int member in group)
                {
                    snapshot.Apply(new Move(member, target));
                }
            }
        }
    }

    // Most cuts move nothing, so threads look ahead for the first that does. Only the groups that one thread would
    // have met before that move count as tried, which keeps the result the same.
    private int SkipIdleCuts(int first, LabelIndex index)
    {
        if (parallelism.ThreadCount == 1)
        {
            return first;
        }

        Buckets communities = Members;
        bool[] moves = new bool[CutCount];
        var idleOfCut = new List<long>[CutCount];
        ConcurrentDictionary<long, bool> idle = [];
        parallelism.For(CutCount - first, () => new GroupFinder(snapshot, objective, index), (item, finder) =>
        {
            int cut = first + item;
            idleOfCut[cut] = [];
            int[] groupOf = IsOver(cut) ? [] : GroupsOf(cut);
            var groups = new Buckets(groupOf, groupOf.Length);
            for (int number = 0; number < groups.Count; number++)
            {
                ReadOnlySpan<int> group = groups[number];
                long print = Fingerprint(group);
                if (group.Length < 2 || triedGroups.Contains(print))
                {
                    continue;
                }

                moves[cut] = !idle.ContainsKey(print)
                    && finder.BestTarget(group, groupOf, communities[snapshot.Membership[group[0]]]) is not null;
                if (IsOver(cut))
                {
                    return;
                }

                idle[print] = true;
                idleOfCut[cut].Add(print);
            }
        });

        for (int cut = first; cut < CutCount; cut++)
        {
            triedGroups.UnionWith(idleOfCut[cut]);
            if (moves[cut])
            {
                return cut;
            }
        }

        return CutCount;

        bool IsOver(int cut) => moves.AsSpan(..(cut + 1)).Contains(true);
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
