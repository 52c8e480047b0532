namespace ConsensusCluster.Core;

/// <summary>
/// For each small community, its neighbouring communities and the edges to each. So that this grows with the vertices
/// and not with the edges, a community keeps only its largest neighbours, which have the lowest numbers. Those are
/// also among the lowest in each share, so the counts are exact however the edges are shared out.
/// </summary>
/// <param name="Sources">The small community of each link.</param>
/// <param name="Targets">Its neighbour.</param>
/// <param name="Counts">The edges between them, up to <see cref="int.MaxValue"/>.</param>
internal sealed record CommunityLinks(int[] Sources, int[] Targets, int[] Counts)
{
    private const int LinksInAll = 1 << 22;
    private const int LeastLinksEach = 8;

    public static CommunityLinks None { get; } = new([], [], []);

    /// <summary>Links that count once each, and may repeat.</summary>
    public static CommunityLinks OnceEach(List<int> sources, List<int> targets)
    {
        int[] ones = new int[sources.Count];
        Array.Fill(ones, 1);
        return new CommunityLinks([.. sources], [.. targets], ones);
    }

    /// <summary>The links in one share, of the communities from <paramref name="firstSmall"/> on.</summary>
    public static CommunityLinks Count(EdgeShare share, ReadOnlySpan<int> labels, int firstSmall, int communityCount)
    {
        // Tidied in batches, so that the repeats and the surplus are never all held.
        CommunityLinks links = None;
        List<int> sources = [], targets = [];
        for (int row = 0; row < share.RowCount; row++)
        {
            int community = labels[share.VertexOf(row)];
            foreach (int neighbour in share.Earlier[row])
            {
                Add(community, labels[neighbour]);
                Add(labels[neighbour], community);
            }

            if (row == share.RowCount - 1
                || sources.Count > Math.Max(communityCount, Math.Max(LinksInAll / 4, links.Sources.Length)))
            {
                links = links.Plus(OnceEach(sources, targets), firstSmall, communityCount);
                sources.Clear();
                targets.Clear();
            }
        }

        return links;

        void Add(int source, int target)
        {
            if (source >= firstSmall && source != target)
            {
                sources.Add(source);
                targets.Add(target);
            }
        }
    }

    public CommunityLinks Between(Func<int, bool> isKept)
    {
        int[] kept =
            Array.FindAll(Sequence.UpTo(Sources.Length), link => isKept(Sources[link]) && isKept(Targets[link]));
        return new CommunityLinks(
            Sequence.Gather(Sources, kept), Sequence.Gather(Targets, kept), Sequence.Gather(Counts, kept));
    }

    public CommunityLinks Plus(CommunityLinks other, int firstSmall, int communityCount)
    {
        int most = Math.Max(LeastLinksEach, LinksInAll / Math.Max(1, communityCount - firstSmall));
        int[] allTargets = [.. Targets, .. other.Targets], allCounts = [.. Counts, .. other.Counts];
        var ofSource = new Buckets([.. Sources, .. other.Sources], communityCount);
        List<int> sources = [], targets = [], counts = [], met = [];
        long[] sums = new long[communityCount];
        for (int source = firstSmall; source < communityCount; source++)
        {
            foreach (int link in ofSource[source])
            {
                if (sums[allTargets[link]] == 0)
                {
                    met.Add(allTargets[link]);
                }

                sums[allTargets[link]] += allCounts[link];
            }

            met.Sort();
            for (int rank = 0; rank < met.Count; sums[met[rank++]] = 0)
            {
                if (rank < most)
                {
                    sources.Add(source);
                    targets.Add(met[rank]);
                    counts.Add((int)Math.Min(int.MaxValue, sums[met[rank]]));
                }
            }

            met.Clear();
        }

        return new CommunityLinks([.. sources], [.. targets], [.. counts]);
    }
}
