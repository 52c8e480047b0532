namespace ConsensusCluster.Core;

/// <summary>
/// How far apart two partitions are, on the vertices that both saw. Equal partitions have distances of 0 and
/// similarities of 1. If absence leaves no pair of vertices to compare, the counts are 0 and the rest is NaN.
/// </summary>
/// <param name="Mirkin">The unordered vertex pairs that one partition joins and the other parts.</param>
/// <param name="RandDistance">Those pairs as a share of all pairs: one less the Rand index.</param>
/// <param name="SplitJoin">
/// Van Dongen's distance: the vertices outside their community's best match, in both directions.
/// </param>
/// <param name="VariationOfInformation">Meilă's distance, in nats.</param>
/// <param name="AdjustedRand">Hubert and Arabie's index, which is 0 by chance.</param>
/// <param name="NormalizedMutualInformation">Mutual information divided by the mean of the two entropies.</param>
public sealed record PartitionDistances(
    long Mirkin,
    double RandDistance,
    long SplitJoin,
    double VariationOfInformation,
    double AdjustedRand,
    double NormalizedMutualInformation)
{
    /// <summary>Compares two partitions of the same vertices, in time linear in their number.</summary>
    /// <exception cref="ArgumentException">The numbers of vertices differ.</exception>
    public static PartitionDistances Between(Partition a, Partition b) =>
        Table(new Ensemble([a, b], 1), new Parallelism(1))[0][1];

    /// <summary>The distances between every two inputs, indexed as <see cref="Ensemble.Partitions"/> is.</summary>
    /// <param name="ensemble">The inputs.</param>
    /// <param name="threads">The most threads to use; 0 means one for each core.</param>
    /// <param name="cancellation">Stops the work with an <see cref="OperationCanceledException"/>.</param>
    public static PartitionDistances[][] Table(
        Ensemble ensemble, int threads = 0, CancellationToken cancellation = default) =>
        Table(ensemble, new Parallelism(threads, cancellation));

    internal static PartitionDistances[][] Table(Ensemble ensemble, Parallelism parallelism)
    {
        IReadOnlyList<Partition> inputs = ensemble.Partitions;
        PartitionDistances[][] table = [.. inputs.Select(_ => new PartitionDistances[inputs.Count])];
        int[] inputOf = ensemble.Signatures.InputOfColumn;
        Margin[] whole = Array.ConvertAll(inputOf, input => Margin.Of(inputs[input]));
        var pairs = InputPairs.Of(ensemble);
        pairs.ForEach(parallelism, withEntropy: true, (first, second, overlap) =>
        {
            int a = inputOf[first], b = inputOf[second];
            table[a][b] = table[b][a] = overlap.Vertices == ensemble.VertexCount
                ? From(whole[first], whole[second], overlap)
                : !pairs.IsComparable(overlap)
                    ? new PartitionDistances(0, double.NaN, 0, double.NaN, double.NaN, double.NaN)
                    : From(pairs.MarginOf(first, second), pairs.MarginOf(second, first), overlap);
        });
        return table;
    }

    private static PartitionDistances From(Margin a, Margin b, Overlap overlap)
    {
        long mirkin = a.JoinedPairs + b.JoinedPairs - (2 * overlap.JoinedByBoth);
        if (mirkin == 0)
        {
            return new PartitionDistances(0, 0, 0, 0, 1, 1);
        }

        long pairs = PairCounts.Among(overlap.Vertices);
        double byChance = ((double)a.JoinedPairs * (pairs - b.JoinedPairs))
            + ((double)b.JoinedPairs * (pairs - a.JoinedPairs));
        double variation = a.SizeLogSize + b.SizeLogSize - (2 * overlap.SizeLogSize);
        return new PartitionDistances(
            mirkin,
            (double)mirkin / pairs,
            overlap.SplitJoin,
            variation / overlap.Vertices,
            1 - (mirkin / (byChance / pairs)),
            Math.Max(0, 1 - (variation / (a.Information + b.Information))));
    }
}
