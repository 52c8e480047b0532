namespace ConsensusCluster.Core;

/// <summary>
/// For each label, the few communities that hold most of its vertices, fullest first and then by number. The cap
/// keeps every use linear, even where an input puts all vertices together.
/// </summary>
internal sealed class LabelIndex
{
    private const int MajorityCap = 16;

    private readonly int[] starts;
    private readonly int[] communities;

    private LabelIndex(WeightedVertices vertices, Buckets members, int cap, Objective? onlyMajorities)
    {
        List<int> labelOf = [], communityOf = [], countOf = [];
        var tally = new LabelTally(vertices.Signatures);
        for (int community = 0; community < members.Count; community++)
        {
            vertices.Tally(members[community], tally);
            foreach (int id in tally.LabelIds)
            {
                if (onlyMajorities?.IsMajority(tally[id], tally.Size) != false)
                {
                    labelOf.Add(id);
                    communityOf.Add(community);
                    countOf.Add(tally[id]);
                }
            }
        }

        var entries = new Buckets([.. labelOf], vertices.Signatures.LabelIdCount);
        starts = new int[entries.Count + 1];
        for (int id = 0; id < entries.Count; id++)
        {
            starts[id + 1] = starts[id] + Math.Min(cap, entries[id].Length);
        }

        communities = new int[starts[^1]];
        int[] counts = new int[cap];
        for (int id = 0; id < entries.Count; id++)
        {
            Span<int> kept = communities.AsSpan(starts[id]..starts[id + 1]);
            Array.Clear(counts);
            foreach (int entry in entries[id])
            {
                KeepIfAmongFullest(kept, counts, communityOf[entry], countOf[entry]);
            }
        }
    }

    public ReadOnlySpan<int> this[int labelId] => communities.AsSpan(starts[labelId]..starts[labelId + 1]);

    public static LabelIndex OfAll(WeightedVertices vertices, Buckets members, int cap) => new(vertices, members, cap, null);

    /// <summary>
    /// Lists a community only under labels that more than the objective's share of it carries. A vertex that gains by
    /// joining a community has one of those labels.
    /// </summary>
    public static LabelIndex OfMajorities(WeightedVertices vertices, Buckets members, Objective objective) =>
        new(vertices, members, MajorityCap, objective);

    private static void KeepIfAmongFullest(Span<int> kept, int[] counts, int community, int count)
    {
        int at = kept.Length - 1;
        if (counts[at] >= count)
        {
            return;
        }

        for (; at > 0 && counts[at - 1] < count; at--)
        {
            (kept[at], counts[at]) = (kept[at - 1], counts[at - 1]);
        }

        (kept[at], counts[at]) = (community, count);
    }
}
