namespace ConsensusCluster.Core;

/// <summary>
/// A total distance that no partition can beat: each vertex pair costs at least its minority among the inputs.
/// </summary>
public static class LowerBound
{
    // About 40 ms of comparisons on one core, were nothing pruned.
    private const long CheapComparisons = 600_000_000;

    /// <summary>
    /// The exact sum, over vertex pairs, of the smaller of "inputs that join them" and "inputs that part them".
    /// At worst it takes time quadratic in the number of distinct label rows.
    /// </summary>
    /// <param name="ensemble">The inputs.</param>
    /// <param name="consensus">Any partition near the median. It only orders the work, so that more is pruned.</param>
    /// <param name="threads">The most threads to use; 0 means one for each core.</param>
    /// <param name="cancellation">Stops the work with an <see cref="OperationCanceledException"/>.</param>
    public static long Of(
        Ensemble ensemble, Partition consensus, int threads = 0, CancellationToken cancellation = default) =>
        Of(ensemble, new PartitionCells(ensemble, consensus), new Parallelism(threads, cancellation));

    // Parting every pair costs the joined pairs. Only a pair that a majority joins can do better, by that margin.
    internal static long Of(Ensemble ensemble, PartitionCells consensus, Parallelism parallelism)
    {
        SignatureIndex index = ensemble.Signatures;
        var margins = new MajorityMargins(index.Table, consensus.SignaturesByCommunity(), index.Counts, parallelism);
        return ensemble.JoinedPairs - margins.Sum(parallelism);
    }

    /// <summary>The exact bound if it costs little beside the rest of a run, or else a weaker one that does.</summary>
    internal static (long Bound, bool IsExact) Affordable(
        Ensemble ensemble, PartitionCells consensus, long edgeCount, Parallelism parallelism)
    {
        // Reading an edge or a label takes as long as some 200 label comparisons, so this allows a tenth of that.
        SignatureTable table = ensemble.Signatures.Table;
        double labels = (double)ensemble.VertexCount * table.InputCount;
        if (MajorityMargins.Comparisons(table, table.Count) <= Math.Max(CheapComparisons, 20 * (edgeCount + labels)))
        {
            return (Of(ensemble, consensus, parallelism), true);
        }

        // With that many signatures the search outweighs the reading, and this too is about a tenth of the run.
        return new BlockBound(ensemble, consensus, Math.Max(CheapComparisons, 100 * labels), parallelism).Find();
    }
}
