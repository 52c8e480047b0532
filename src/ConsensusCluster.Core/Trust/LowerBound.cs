namespace ConsensusCluster.Core;

/// <summary>A total distance that no partition can beat.</summary>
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
    public static long Of(Ensemble ensemble, Partition consensus, int threads = 0, CancellationToken cancellation = default) =>
        Of(ensemble, new PartitionCells(ensemble, consensus), new Parallelism(threads, cancellation));

    /// <summary>Whether the bound costs little beside the rest of a run, judged from sizes alone.</summary>
    internal static bool IsCheap(Ensemble ensemble, long edgeCount)
    {
        // Reading an edge or a label takes as long as some 200 label comparisons, so this allows a tenth of that.
        SignatureTable table = ensemble.Signatures.Table;
        double comparisons = (double)table.Count * table.Count / 2 * table.InputCount * (table.IsNarrow ? 1 : 8);
        return comparisons <= Math.Max(CheapComparisons, 20.0 * (edgeCount + (long)ensemble.VertexCount * table.InputCount));
    }

    // Parting every pair costs the joined pairs. Only a pair that a majority joins can do better, by that majority's margin.
    internal static long Of(Ensemble ensemble, PartitionCells consensus, Parallelism parallelism)
    {
        SignatureTable table = ensemble.Signatures.Table;
        int[] counts = ensemble.Signatures.Counts;
        long margins = 0;
        List<int> joinable = [];
        for (int community = 0; community < consensus.Members.Count; community++)
        {
            foreach (int cell in consensus.Members[community])
            {
                // The first cells are the signatures themselves.
                int margin = cell < table.Count ? 2 * table.Agreement(cell, cell) - table.Judges(cell, cell) : 0;
                if (margin > 0 || (cell < table.Count && table.HasAbsence))
                {
                    margins += counts[cell] * (counts[cell] - 1L) / 2 * Math.Max(0, margin);
                    joinable.Add(cell);
                }
            }
        }

        int[] signatures = [.. joinable];
        var tiles = new SignatureTile[Parallelism.SliceCount(signatures.Length, SignatureTile.Width)];
        parallelism.ForSlices(signatures.Length, SignatureTile.Width, (start, end) =>
            tiles[start / SignatureTile.Width] = new SignatureTile(table, signatures[start..end], counts));
        parallelism.For(tiles.Length, first =>
        {
            long sum = 0;
            for (int second = first; second < tiles.Length; second++)
            {
                sum += tiles[first].MajorityMargins(tiles[second]);
            }

            Interlocked.Add(ref margins, sum);
        });
        return ensemble.JoinedPairs - margins;
    }
}
