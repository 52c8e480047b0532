namespace ConsensusCluster.Core;

/// <summary>
/// An inverted index: for each label, the few communities that hold most of its vertices, fullest first and then by
/// number. The cap keeps every use linear, even where an input puts all vertices together.
/// </summary>
internal sealed class LabelIndex
{
    private const int MajorityCap = 16;

    // Each label's list ends with one more place, which stands for the communities past the cap.
    private readonly int[] starts;
    private readonly int[] communities;
    private readonly int[] largestFrom;

    private LabelIndex(Communities snapshot, int cap, Objective? onlyMajorities)
    {
        SignatureTable table = snapshot.Vertices.Signatures;
        var tally = new LabelTally(table);
        List<int> listed = [];
        starts = new int[table.LabelIdCount + 1];
        for (int community = 0; community < snapshot.Vertices.Count; community++)
        {
            foreach (int id in LabelsOf(community))
            {
                starts[id + 1]++;
            }
        }

        for (int id = 0; id < table.LabelIdCount; id++)
        {
            starts[id + 1] = checked(starts[id] + Math.Min(cap, starts[id + 1]) + 1);
        }

        communities = new int[starts[^1]];
        largestFrom = new int[starts[^1]];
        int[] counts = new int[starts[^1]];
        for (int community = 0; community < snapshot.Vertices.Count; community++)
        {
            foreach (int id in LabelsOf(community))
            {
                KeepIfAmongFullest(id, counts, community, tally[id], tally.Size);
            }
        }

        for (int id = 0; id < table.LabelIdCount; id++)
        {
            for (int at = starts[id + 1] - 2; at >= starts[id]; at--)
            {
                largestFrom[at] = Math.Max(largestFrom[at], largestFrom[at + 1]);
            }
        }

        List<int> LabelsOf(int community)
        {
            listed.Clear();
            if (snapshot.Size(community) > 0)
            {
                snapshot.Tally(community, tally);
                foreach (int id in tally.LabelIds)
                {
                    if (onlyMajorities is not Objective objective || tally.IsMajority(id, objective))
                    {
                        listed.Add(id);
                    }
                }
            }

            return listed;
        }
    }

    public ReadOnlySpan<int> this[int labelId] => communities.AsSpan(starts[labelId]..(starts[labelId + 1] - 1));

    /// <summary>
    /// For each place in a label's list, and the one after it, the size of the largest community from there on, those
    /// past the cap included.
    /// </summary>
    public ReadOnlySpan<int> LargestFrom(int labelId) => largestFrom.AsSpan(starts[labelId]..starts[labelId + 1]);

    public static LabelIndex OfAll(Communities snapshot, int cap) => new(snapshot, cap, null);

    /// <summary>
    /// Lists a community only under labels that more than the objective's share of it carries. A vertex that gains by
    /// joining a community has one of those labels.
    /// </summary>
    public static LabelIndex OfMajorities(Communities snapshot, Objective objective) =>
        new(snapshot, MajorityCap, objective);

    private void KeepIfAmongFullest(int id, int[] counts, int community, int count, int size)
    {
        int beyond = starts[id + 1] - 1, at = beyond - 1;
        bool kept = counts[at] < count;
        largestFrom[beyond] = Math.Max(largestFrom[beyond], kept ? largestFrom[at] : size);
        if (!kept)
        {
            return;
        }

        for (; at > starts[id] && counts[at - 1] < count; at--)
        {
            (communities[at], counts[at], largestFrom[at]) = (communities[at - 1], counts[at - 1], largestFrom[at - 1]);
        }

        (communities[at], counts[at], largestFrom[at]) = (community, count, size);
    }
}
