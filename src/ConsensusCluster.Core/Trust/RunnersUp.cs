namespace ConsensusCluster.Core;

/// <summary>
/// For each cell of a partition, the other community with which the inputs put it most often, or -1. The candidates
/// come from a <see cref="LabelIndex"/>, whose counts also bound how well each can do. So only the few that could
/// still win are looked up in full. An instance is one thread's scratch space.
/// </summary>
internal sealed class RunnersUp(Communities communities, LabelIndex index, int communityCount)
{
    private const int Slice = 4096;

    private readonly SignatureProbe probe = new(communities.Vertices.Signatures);
    private readonly List<int> candidates = [];

    // For a candidate, one more than its listed counts exceed those that an unlisted community can have.
    private long[] surplus = [];
    private long mostUnlisted;

    public static int[] Of(PartitionCells cells, Parallelism parallelism)
    {
        var communities = new Communities(cells.Cells, cells.CommunityOf, parallelism);
        var index = LabelIndex.OfAll(communities, LabelIndex.RunnersUpPerLabel);
        int[] found = new int[cells.Cells.Count];
        parallelism.ForSlices(
            found.Length, Slice, () => new RunnersUp(communities, index, cells.Members.Count), (start, end, finder) =>
            {
                for (int cell = start; cell < end; cell++)
                {
                    found[cell] = finder.Find(cell);
                }
            });
        return found;
    }

    private int Find(int cell)
    {
        probe.Aim(communities.Vertices.SignatureOf[cell]);
        if (probe.TwinPair.Agreed == 0)
        {
            return -1;
        }

        ListCandidates();
        int home = communities.Membership[cell], best = MostPromising(home), first = best;
        double bestShare = best < 0 ? 0 : communities.PairsWith(probe, best).Share;
        foreach (int community in candidates)
        {
            if (community != home && community != first && Bound(community) >= bestShare)
            {
                double share = communities.PairsWith(probe, community).Share;
                if (share > bestShare || (share == bestShare && community < best))
                {
                    (best, bestShare) = (community, share);
                }
            }

            surplus[community] = 0;
        }

        return best;
    }

    private void ListCandidates()
    {
        surplus = surplus.Length == 0 ? new long[communityCount] : surplus;
        candidates.Clear();
        mostUnlisted = 0;
        foreach (int id in probe.LabelIds)
        {
            ReadOnlySpan<int> listed = index[id], counts = index.CountsOf(id);
            int unlisted = index.MostUnlisted(id);
            mostUnlisted += unlisted;
            for (int place = 0; place < listed.Length; place++)
            {
                ref long sum = ref surplus[listed[place]];
                if (sum == 0)
                {
                    candidates.Add(listed[place]);
                    sum = 1;
                }

                sum += counts[place] - unlisted;
            }
        }
    }

    private int MostPromising(int home)
    {
        (int best, double bestBound) = (-1, 0);
        foreach (int community in candidates)
        {
            double bound = community == home ? 0 : Bound(community);
            (best, bestBound) = bound > bestBound ? (community, bound) : (best, bestBound);
        }

        return best;
    }

    // Where inputs missed vertices, the index does not tell how many pairs were judged.
    private double Bound(int community)
    {
        SignatureTable table = communities.Vertices.Signatures;
        long judged = (long)table.InputCount * communities.Size(community);
        return table.HasAbsence ? 1 : new PairCounts(judged, mostUnlisted + surplus[community] - 1).Share;
    }
}
