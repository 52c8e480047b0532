namespace ConsensusCluster.Core;

/// <summary>
/// Turns weights into fixed-point numbers. Sums of whole numbers are exact in any order, so both ends of an aggregated
/// edge agree on its weight.
/// </summary>
internal static class WholeWeights
{
    /// <summary>A power of 2 that keeps the sum of all degrees under 2^60.</summary>
    /// <exception cref="ArgumentException">A weight is negative or not finite.</exception>
    public static double ScaleFor(Graph graph, Parallelism parallelism)
    {
        float[] largestOfBlock = new float[graph.Earlier.Blocks.Count];
        parallelism.For(largestOfBlock.Length, index =>
        {
            RowBlock block = graph.Earlier.Blocks[index];
            float largest = float.Epsilon;
            foreach (float weight in block.Weights.AsSpan(0, block.Starts[^1]))
            {
                if (weight is not (>= 0 and < float.PositiveInfinity))
                {
                    throw new ArgumentException(
                        FormattableString.Invariant($"detection needs edge weights of 0 or more, but one is {weight}"),
                        nameof(graph));
                }

                largest = weight > largest ? weight : largest;
            }

            largestOfBlock[index] = largest;
        });
        return Math.ScaleB(1, 59 - Math.ILogB((double)largestOfBlock.Max() * Math.Max(1, 2 * graph.EdgeCount)));
    }

    /// <summary>Scales and rounds the weights in place. None ends below 1.</summary>
    public static void Apply(AdjacencyRows rows, double scale, Parallelism parallelism) =>
        parallelism.For(rows.Blocks.Count, index =>
        {
            RowBlock block = rows.Blocks[index];
            foreach (ref float weight in block.Weights.AsSpan(0, block.Starts[^1]))
            {
                weight = (float)Math.Max(1, Math.Round(weight * scale));
            }
        });
}
