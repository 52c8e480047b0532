namespace ConsensusCluster.Core;

/// <summary>What is said of a graph's weights as a whole, whether they come from a file or from memory.</summary>
internal static class EdgeWeights
{
    /// <summary>The cause of a refusal.</summary>
    public const string TooLarge =
        "this weight is infinite or above 3.4e38, the largest allowed; divide all weights by one number";

    /// <summary>A warning if most weights are 0, or too small for single precision to tell apart.</summary>
    public static Finding? Review(Graph graph)
    {
        long zero = 0, tiny = 0;
        for (int vertex = 0; graph.IsWeighted && vertex < graph.VertexCount; vertex++)
        {
            foreach (float weight in graph.EarlierWeights(vertex))
            {
                zero += weight == 0 ? 1 : 0;
                tiny += weight == float.Epsilon ? 1 : 0;
            }
        }

        if (2 * zero > graph.EdgeCount)
        {
            return Finding.Warning("weights_mostly_zero", $"{zero:N0} of the {graph.EdgeCount:N0} weights are 0, so "
                + $"most edges count for nothing; {Setting.Option("ignore-weights")} counts every edge alike");
        }

        return 2 * tiny <= graph.EdgeCount ? null : Finding.Warning(
            "weights_too_small", "most weights are below 1e-45, and so count as equal; multiply all by one number");
    }
}
