namespace ConsensusCluster.Core;

/// <summary>An input that is a better median than the consensus, which moves along edges can leave.</summary>
/// <param name="Input">Its index into <see cref="Ensemble.Partitions"/>.</param>
/// <param name="TotalDistance">Its total distance to the inputs.</param>
public sealed record BetterInput(int Input, long TotalDistance)
{
    private const long CheapLabelVisits = 10_000_000;

    /// <summary>Tries the inputs nearest the consensus first, and all of them unless that would slow the run.</summary>
    internal static BetterInput? Find(Ensemble ensemble, Assessment consensus, Parallelism parallelism)
    {
        SignatureIndex index = ensemble.Signatures;
        int inputs = index.Table.InputCount;
        long visitsEach = Math.Max(1, (long)index.Table.Count * inputs);
        long affordable = Math.Max(CheapLabelVisits, (long)ensemble.VertexCount * inputs) / visitsEach;
        int[] columns = Sequence.UpTo(inputs);
        Array.Sort(columns, (a, b) => Distance(a) == Distance(b) ? a - b : Distance(a).CompareTo(Distance(b)));
        int[] nearest = columns[..(int)Math.Min(inputs, affordable)];
        (int input, PairCounts pairs) = InputScores.Best(ensemble, nearest, Objective.For(0.5m, inputs), parallelism);
        long total = ensemble.TotalDistance(pairs);
        return total < consensus.TotalDistance ? new BetterInput(input, total) : null;

        long Distance(int column) => consensus.InputDistances[index.InputOfColumn[column]];
    }
}
