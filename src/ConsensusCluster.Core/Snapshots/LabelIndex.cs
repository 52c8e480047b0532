using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace ConsensusCluster.Core;

/// <summary>
/// An inverted index: for each label, the few communities that hold most of its vertices, fullest first and then by
/// number. The cap keeps every use linear, even where an input puts all vertices together. The largest communities also
/// have a bit each, so that a vertex can join its labels' lists without walking them.
/// </summary>
internal sealed class LabelIndex
{
    /// <summary>Of the communities that overlap one input's cluster, only the fullest few can be a runner-up.</summary>
    public const int RunnersUpPerLabel = 4;

    private const int MajorityCap = 16;
    private const int LeaderCount = 64;

    private readonly int[] starts;
    private readonly int[] communities;
    private readonly int[] counts;
    private readonly int[] mostUnlisted;
    private readonly Listing[] listings;
    private readonly int[] leaders;

    private LabelIndex(Communities snapshot, int cap, Objective? onlyMajorities)
    {
        var holdings = new Holdings(snapshot, onlyMajorities);
        int labelCount = snapshot.Vertices.Signatures.LabelIdCount;
        starts = new int[labelCount + 1];
        for (int community = 0; community < snapshot.Vertices.Count; community++)
        {
            foreach (Holding holding in holdings.Of(community))
            {
                starts[holding.LabelId + 1]++;
            }
        }

        for (int id = 0; id < labelCount; id++)
        {
            starts[id + 1] = checked(starts[id] + Math.Min(cap, starts[id + 1]));
        }

        communities = new int[starts[^1]];
        listings = new Listing[onlyMajorities is null ? 0 : labelCount];
        counts = new int[starts[^1]];
        mostUnlisted = new int[labelCount];
        for (int community = 0; community < snapshot.Vertices.Count; community++)
        {
            foreach ((int id, int count) in holdings.Of(community))
            {
                int dropped = KeepIfAmongFullest(id, community, count);
                if (dropped >= 0 && onlyMajorities is not null)
                {
                    listings[id].LargestUnlisted = Math.Max(listings[id].LargestUnlisted, snapshot.Size(dropped));
                }
            }
        }

        leaders = Largest(snapshot);
        MarkLeaders(snapshot);
    }

    /// <summary>The communities that have a bit, largest first.</summary>
    public ReadOnlySpan<int> Leaders => leaders;

    public ReadOnlySpan<int> this[int labelId]
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get => communities.AsSpan(starts[labelId], starts[labelId + 1] - starts[labelId]);
    }

    /// <summary>Lists communities under all their labels. Such an index has no <see cref="Union"/>.</summary>
    public static LabelIndex OfAll(Communities snapshot, int cap) => new(snapshot, cap, null);

    /// <summary>
    /// Lists a community only under labels that more than the objective's share of it carries. A vertex that gains by
    /// joining a community has one of those labels.
    /// </summary>
    public static LabelIndex OfMajorities(Communities snapshot, Objective objective) =>
        new(snapshot, MajorityCap, objective);

    /// <summary>How many of the label's vertices each of its listed communities holds.</summary>
    public ReadOnlySpan<int> CountsOf(int labelId) => counts.AsSpan(starts[labelId]..starts[labelId + 1]);

    /// <summary>The most that a community holds which the cap kept out, or 0.</summary>
    public int MostUnlisted(int labelId) => mostUnlisted[labelId];

    /// <summary>Whether a label lists a community that is not among the <see cref="Leaders"/>.</summary>
    public bool ListsOthers(int labelId) => listings[labelId].LargestOther > 0;

    /// <summary>What the lists of these labels hold between them.</summary>
    public Listing Union(ReadOnlySpan<int> labelIds)
    {
        (ulong bits, int other, int unlisted) = (0, 0, 0);
        Listing[] all = listings;
        foreach (int id in labelIds)
        {
            ref Listing one = ref all[id];
            bits |= one.Leaders;
            other = Larger(other, one.LargestOther);
            unlisted = Larger(unlisted, one.LargestUnlisted);
        }

        return new Listing(bits, other, unlisted);
    }

    // Without a branch, which the compiler would keep inside a loop.
    private static int Larger(int a, int b) => a - ((a - b) & ((a - b) >> 31));

    private static int[] Largest(Communities snapshot)
    {
        List<int> largest = new(LeaderCount + 1);
        for (int community = 0, toBeat = 0; community < snapshot.Vertices.Count; community++)
        {
            int size = snapshot.Size(community), at = largest.Count;
            if (size > toBeat)
            {
                while (at > 0 && snapshot.Size(largest[at - 1]) < size)
                {
                    at--;
                }

                largest.Insert(at, community);
                CollectionsMarshal.SetCount(largest, Math.Min(LeaderCount, largest.Count));
                toBeat = largest.Count < LeaderCount ? 0 : snapshot.Size(largest[^1]);
            }
        }

        return [.. largest];
    }

    private void MarkLeaders(Communities snapshot)
    {
        int smallest = leaders.Length == 0 ? 0 : snapshot.Size(leaders[^1]);
        for (int id = 0; id < listings.Length; id++)
        {
            foreach (int community in this[id])
            {
                int size = snapshot.Size(community), bit = size < smallest ? -1 : Leaders.IndexOf(community);
                listings[id].Leaders |= bit < 0 ? 0 : 1UL << bit;
                listings[id].LargestOther = Math.Max(listings[id].LargestOther, bit < 0 ? size : 0);
            }
        }
    }

    // Returns the community that the list has no room for, or -1.
    private int KeepIfAmongFullest(int id, int community, int count)
    {
        int at = starts[id + 1] - 1;
        mostUnlisted[id] = Math.Max(mostUnlisted[id], Math.Min(count, counts[at]));
        if (counts[at] >= count)
        {
            return community;
        }

        int dropped = counts[at] > 0 ? communities[at] : -1;
        for (; at > starts[id] && counts[at - 1] < count; at--)
        {
            (communities[at], counts[at]) = (communities[at - 1], counts[at - 1]);
        }

        (communities[at], counts[at]) = (community, count);
        return dropped;
    }

    /// <summary>The communities of one or more lists, in brief.</summary>
    internal struct Listing(ulong leaders, int largestOther, int largestUnlisted)
    {
        /// <summary>A bit for each of <see cref="LabelIndex.Leaders"/> that is listed.</summary>
        public ulong Leaders = leaders;

        /// <summary>The size of the largest other community that is listed, or 0.</summary>
        public int LargestOther = largestOther;

        /// <summary>The size of the largest community that the cap kept out, or 0.</summary>
        public int LargestUnlisted = largestUnlisted;
    }

    private readonly record struct Holding(int LabelId, int Count);

    // The labels under which each community belongs. A large community's are worked out only once.
    private sealed class Holdings(Communities snapshot, Objective? onlyMajorities)
    {
        private readonly LabelTally tally = new(snapshot.Vertices.Signatures);
        private readonly Dictionary<int, Holding[]> ofLarge = [];
        private Holding[] buffer = [];

        public ReadOnlySpan<Holding> Of(int community)
        {
            int size = snapshot.Size(community), count = 0;
            bool isLarge = size > SignatureLists.LongestList;
            if (size == 0)
            {
                return [];
            }

            if (isLarge && ofLarge.TryGetValue(community, out Holding[]? known))
            {
                return known;
            }

            snapshot.Tally(community, tally);
            buffer = buffer.Length < tally.LabelIds.Length ? new Holding[2 * tally.LabelIds.Length] : buffer;
            foreach (int id in tally.LabelIds)
            {
                buffer[count] = new Holding(id, tally[id]);
                count += size == 1 || onlyMajorities is not Objective share || tally.IsMajority(id, share) ? 1 : 0;
            }

            return isLarge ? ofLarge[community] = buffer[..count] : buffer.AsSpan(0, count);
        }
    }
}
