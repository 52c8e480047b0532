using System.Numerics;

namespace ConsensusCluster.Core;

/// <summary>
/// How well the inputs support a partition, vertex by vertex and community by community. Confidence is the item
/// consensus of Monti et al. (2003), computed from label counts in near-linear time.
/// </summary>
public sealed class Assessment
{
    private readonly double[] confidence;
    private readonly double[] stability;
    private readonly long[] inputDistances;
    private readonly Lazy<int[]> runnersUp;

    /// <summary>Assesses a partition against an ensemble of the same vertices.</summary>
    /// <param name="ensemble">The inputs.</param>
    /// <param name="partition">Usually their consensus.</param>
    /// <param name="threads">The most threads to use; 0 means one for each core.</param>
    public Assessment(Ensemble ensemble, Partition partition, int threads = 0)
    {
        Cells = new PartitionCells(ensemble, partition);
        SignatureTable table = Cells.Cells.Signatures;
        confidence = new double[Cells.Cells.Count];
        stability = new double[partition.CommunityCount];
        long[] agreedPairsOfLabel = new long[table.LabelIdCount];
        long[] judgedPairsOfColumn = new long[table.InputCount];
        var tally = new LabelTally(table);
        for (int community = 0; community < stability.Length; community++)
        {
            Cells.Cells.Tally(Cells.Members[community], tally);
            stability[community] = AssessMembers(Cells.Members[community], tally);
            foreach (int id in tally.LabelIds)
            {
                agreedPairsOfLabel[id] += PairCounts.Among(tally[id]);
            }

            for (int column = 0; tally.Size > 1 && column < judgedPairsOfColumn.Length; column++)
            {
                judgedPairsOfColumn[column] += PairCounts.Among(tally.Seen(column));
            }
        }

        inputDistances = new long[table.InputCount];
        for (int column = 0, id = 0; column < table.InputCount; column++)
        {
            int input = ensemble.Signatures.InputOfColumn[column];
            inputDistances[input] = judgedPairsOfColumn[column] + ensemble.Partitions[input].JoinedPairs;
            for (int label = 0; label < table.LargestLabel(column); label++)
            {
                inputDistances[input] -= 2 * agreedPairsOfLabel[id++];
            }

            TotalDistance += inputDistances[input];
        }

        runnersUp = new Lazy<int[]>(() => FindRunnersUp(new Parallelism(threads)));
    }

    /// <summary>For each community, the mean confidence of the members that have one, or NaN if none has.</summary>
    public ReadOnlySpan<double> Stability => stability;

    /// <summary>
    /// For each input, in the ensemble's order, the vertex pairs on which it and the partition disagree.
    /// </summary>
    public ReadOnlySpan<long> InputDistances => inputDistances;

    /// <summary>The sum of <see cref="InputDistances"/>.</summary>
    public long TotalDistance { get; }

    internal PartitionCells Cells { get; }

    /// <summary>
    /// The mean share of inputs that put the vertex with each other member of its community; for a vertex that is
    /// alone, the share that leave it alone. An input counts only for the pairs that it saw, and where that leaves
    /// nothing to count, as for a vertex that no input saw, the confidence is NaN.
    /// </summary>
    public double Confidence(int vertex) => confidence[Cells.CellOfVertex[vertex]];

    /// <summary>
    /// The other community in which the vertex would have the highest confidence, or -1 if no input puts it with an
    /// outsider. It is chosen among the four communities that hold most of each input's cluster of the vertex.
    /// </summary>
    public int RunnerUp(int vertex) => runnersUp.Value[Cells.CellOfVertex[vertex]];

    private double AssessMembers(ReadOnlySpan<int> cells, LabelTally community)
    {
        SignatureTable table = Cells.Cells.Signatures;
        double sum = 0;
        int measured = 0;
        foreach (int cell in cells)
        {
            int signature = Cells.Cells.SignatureOf[cell], weight = Cells.Cells.Weights[cell];
            PairCounts own = table.Pair(signature, signature);
            PairCounts support = community.Size == 1
                ? own with { Agreed = own.Judged - own.Agreed }
                : community.PairsWith(signature) - own;
            confidence[cell] = support.Judged == 0 ? double.NaN : support.Share;
            sum += support.Share * weight;
            measured += support.Judged == 0 ? 0 : weight;
        }

        return measured == 0 ? double.NaN : sum / measured;
    }

    private int[] FindRunnersUp(Parallelism parallelism)
    {
        const int Slice = 4096;
        var communities = new Communities(Cells.Cells, Cells.CommunityOf);
        var index = LabelIndex.OfAll(communities, LabelIndex.RunnersUpPerLabel);
        int[] found = new int[Cells.Cells.Count];
        parallelism.ForSlices(found.Length, Slice, (start, end) =>
        {
            var probe = new SignatureProbe(Cells.Cells.Signatures);
            var seen = new SeenSet();
            for (int cell = start; cell < end; cell++)
            {
                probe.Aim(Cells.Cells.SignatureOf[cell]);
                found[cell] = ClosestOther(probe, Cells.CommunityOf[cell], communities, index, seen);
            }
        });
        return found;
    }

    private static int ClosestOther(
        SignatureProbe probe, int home, Communities communities, LabelIndex index, SeenSet seen)
    {
        (int best, double bestMean) = (-1, 0);
        LabelIndex.Listing listed = index.Union(probe.LabelIds);
        seen.Clear();
        for (ulong bits = listed.Leaders; bits != 0; bits &= bits - 1)
        {
            Consider(index.Leaders[BitOperations.TrailingZeroCount(bits)]);
        }

        foreach (int id in listed.LargestOther > 0 ? probe.LabelIds : [])
        {
            foreach (int community in index.ListsOthers(id) ? index[id] : [])
            {
                Consider(community);
            }
        }

        return best;

        void Consider(int community)
        {
            double mean = community != home && seen.Add(community) ? communities.PairsWith(probe, community).Share : 0;
            if (mean > bestMean || (mean == bestMean && community < best))
            {
                (best, bestMean) = (community, mean);
            }
        }
    }
}
