namespace ConsensusCluster.Core;

/// <summary>
/// Scores the inputs themselves as candidates for the median. The scores are exact, and come from whichever is fewer:
/// the pairs of inputs, or the pairs of signatures.
/// </summary>
internal static class InputScores
{
    private const int RowsAtOnce = 32;

    /// <summary>The best of the given columns of the signature table, the earliest of equals.</summary>
    public static (int Input, PairCounts Pairs) Best(
        Ensemble ensemble, int[] columns, Objective objective, Parallelism parallelism)
    {
        SignatureIndex index = ensemble.Signatures;
        PairCounts[] scores = HasFewSignatures(ensemble, columns.Length)
            ? BySignaturePairs(index, columns, parallelism)
            : ContingencyScores.Of(index, columns, parallelism);
        int best = 0;
        for (int i = 1; i < scores.Length; i++)
        {
            best = objective.Worth(scores[i]) > objective.Worth(scores[best]) ? i : best;
        }

        return (index.InputOfColumn[columns[best]], scores[best]);
    }

    /// <summary>
    /// Compares each pair of signatures once, and credits the inputs that join it. Linear in the inputs.
    /// </summary>
    internal static PairCounts[] BySignaturePairs(SignatureIndex index, int[] columns, Parallelism parallelism)
    {
        SignatureTable table = index.Table;
        var members = new Buckets[columns.Length];
        parallelism.For(columns.Length, i => members[i] = table.Communities(columns[i]));
        var scores = new PairCounts[columns.Length];
        parallelism.ForSlices(table.Count, RowsAtOnce, (start, end) =>
        {
            var pairs = new PairCounts[end - start][];
            for (int signature = start; signature < end; signature++)
            {
                pairs[signature - start] = PairsUpTo(signature, index);
            }

            var sums = new PairCounts[columns.Length];
            for (int i = 0; i < columns.Length; i++)
            {
                for (int signature = start; signature < end; signature++)
                {
                    int label = table.Label(signature, columns[i]);
                    sums[i] += Sum(pairs[signature - start], label > SignatureTable.Alone ? members[i][label] : []);
                }
            }

            lock (scores)
            {
                for (int i = 0; i < sums.Length; i++)
                {
                    scores[i] += sums[i];
                }
            }
        });
        return scores;
    }

    // A vector compares some sixteen labels in a step, and an input is credited only with the pairs that it joins.
    private static bool HasFewSignatures(Ensemble ensemble, int scored)
    {
        double inputs = ensemble.Partitions.Count;
        double joinedShare = ensemble.JoinedPairs / inputs / Math.Max(1, PairCounts.Among(ensemble.VertexCount));
        return ensemble.SignatureCount * (4 + (inputs / 8) + (scored * joinedShare)) < scored * inputs;
    }

    // The vertex pairs of one signature with each earlier one, and last with itself.
    private static PairCounts[] PairsUpTo(int signature, SignatureIndex index)
    {
        var pairs = new PairCounts[signature + 1];
        long count = index.Counts[signature];
        for (int other = 0; other < signature; other++)
        {
            pairs[other] = count * index.Counts[other] * index.Table.Pair(signature, other);
        }

        pairs[signature] = PairCounts.Among(index.Counts[signature]) * index.Table.Pair(signature, signature);
        return pairs;
    }

    private static PairCounts Sum(PairCounts[] pairs, ReadOnlySpan<int> ascending)
    {
        PairCounts sum = default;
        for (int i = 0; i < ascending.Length && ascending[i] < pairs.Length; i++)
        {
            sum += pairs[ascending[i]];
        }

        return sum;
    }
}
