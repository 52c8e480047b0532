using System.Collections.Concurrent;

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
    private readonly Parallelism parallelism;

    /// <summary>Assesses a partition against an ensemble of the same vertices.</summary>
    /// <param name="ensemble">The inputs.</param>
    /// <param name="partition">Usually their consensus.</param>
    /// <param name="threads">The most threads to use; 0 means one for each core.</param>
    public Assessment(Ensemble ensemble, Partition partition, int threads = 0)
    {
        parallelism = new Parallelism(threads);
        Cells = new PartitionCells(ensemble, partition);
        SignatureTable table = Cells.Cells.Signatures;
        confidence = new double[Cells.Cells.Count];
        stability = new double[partition.CommunityCount];
        ConcurrentQueue<long[]> sumsOfThreads = [];
        Cells.Members.ForEachKey(parallelism, NewScratch, (community, scratch) =>
        {
            Cells.Cells.Tally(Cells.Members[community], scratch.Tally);
            stability[community] = AssessMembers(Cells.Members[community], scratch.Tally);
            if (scratch.Tally.Size > 1)
            {
                AddDistances(table, scratch.Tally, scratch.Sums);
            }
        });

        inputDistances = new long[table.InputCount];
        for (int column = 0; column < table.InputCount; column++)
        {
            int input = ensemble.Signatures.InputOfColumn[column];
            inputDistances[input] = ensemble.Partitions[input].JoinedPairs + sumsOfThreads.Sum(sums => sums[column]);
            TotalDistance += inputDistances[input];
        }

        runnersUp = new Lazy<int[]>(() => RunnersUp.Of(Cells, parallelism));

        (LabelTally Tally, long[] Sums) NewScratch()
        {
            long[] sums = new long[table.InputCount];
            sumsOfThreads.Enqueue(sums);
            return (new LabelTally(table), sums);
        }
    }

    private Assessment(Assessment support, Assessment distances)
    {
        (Cells, confidence, stability) = (support.Cells, support.confidence, support.stability);
        (runnersUp, parallelism) = (support.runnersUp, support.parallelism);
        (inputDistances, TotalDistance) = (distances.inputDistances, distances.TotalDistance);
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

    /// <summary>The <see cref="Confidence"/> of every vertex, in a new array.</summary>
    internal double[] AllConfidences() => Sequence.Gather(confidence, Cells.CellOfVertex, parallelism);

    /// <summary>The <see cref="RunnerUp"/> of every vertex, in a new array.</summary>
    internal int[] AllRunnersUp() => Sequence.Gather(runnersUp.Value, Cells.CellOfVertex, parallelism);

    /// <summary>This assessment's confidence and runners-up, with the distances of another.</summary>
    internal Assessment WithDistancesOf(Assessment other) => new(this, other);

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

    // What a community adds to each column's distance from all singletons.
    private static void AddDistances(SignatureTable table, LabelTally community, long[] ofColumn)
    {
        foreach (int id in community.LabelIds)
        {
            if (community[id] > 1)
            {
                ofColumn[table.ColumnOf(id)] -= 2 * PairCounts.Among(community[id]);
            }
        }

        for (int column = 0; column < ofColumn.Length; column++)
        {
            ofColumn[column] += PairCounts.Among(community.Seen(column));
        }
    }
}
