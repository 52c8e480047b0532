namespace ConsensusCluster.Core;

/// <summary>Scores the inputs themselves as candidates for the median. Each costs one pass over the signatures.</summary>
internal static class InputScores
{
    /// <summary>The best of the given columns of the signature table, the earliest of equals.</summary>
    public static (int Input, PairCounts Pairs) Best(Ensemble ensemble, int[] columns, Objective objective, Parallelism parallelism)
    {
        SignatureIndex index = ensemble.Signatures;
        var signatures = new WeightedVertices(index.Table, Sequence.UpTo(index.Table.Count), index.Counts);
        var scores = new PairCounts[columns.Length];
        parallelism.For(columns.Length, i => scores[i] = Score(signatures, columns[i]));
        int best = 0;
        for (int i = 1; i < scores.Length; i++)
        {
            best = objective.Worth(scores[i]) > objective.Worth(scores[best]) ? i : best;
        }

        return (index.InputOfColumn[columns[best]], scores[best]);
    }

    private static PairCounts Score(WeightedVertices signatures, int column)
    {
        int[] labels = new int[signatures.Count];
        for (int signature = 0; signature < labels.Length; signature++)
        {
            labels[signature] = Math.Max(SignatureTable.Alone, signatures.Signatures.Label(signature, column));
        }

        var members = new Buckets(labels, signatures.Signatures.LargestLabel(column) + 1);
        return PairCounts.Within(signatures, members, firstGroup: SignatureTable.Alone + 1);
    }
}
