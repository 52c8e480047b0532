namespace ConsensusCluster.Core;

/// <summary>
/// Notices partitions that have nothing to do with the graph, as when labels are paired with vertices in another
/// order. Such a partition keeps an edge within a community exactly as often as any other pair.
/// </summary>
internal static class EdgeFit
{
    public const string Warning = "the partitions keep the graph's neighbours together no more than chance would; "
        + "check that their vertices are the graph's, with the same ids or in the same order";

    private const int MostInputs = 8, FewestByChance = 20;

    /// <summary>Whether a sample of the edges is unrelated to each of a sample of the inputs that can tell.</summary>
    public static bool IsMissing(IEdgeStore graph, IReadOnlyList<NamedInput> inputs, Parallelism parallelism)
    {
        // Where many pairs are edges, only their weights show the communities.
        double pairs = PairCounts.Among(graph.VertexCount);
        if (inputs.Count == 0 || graph.EdgeCount > pairs / 4)
        {
            return false;
        }

        List<Edge> edges = graph.Sample(parallelism);
        bool isTold = false;
        for (int i = 0; i < inputs.Count; i += Parallelism.SliceCount(inputs.Count, MostInputs))
        {
            Partition input = inputs[i].Partition;
            double share = input.JoinedPairs / pairs, expected = share * edges.Count;
            double leeway = Math.Min(0.02 * edges.Count, 0.25 * expected) + (2.5 * Math.Sqrt(expected * (1 - share)));
            if (Math.Abs(CountWithin(input.Codes, edges) - expected) > leeway)
            {
                return false;
            }

            isTold |= expected >= FewestByChance && share <= 0.8;
        }

        return isTold;
    }

    private static int CountWithin(PartitionCodes codes, List<Edge> edges)
    {
        int count = 0;
        foreach ((int u, int v) in edges)
        {
            int code = codes.OfVertex[u];
            count += code == codes.OfVertex[v] && code != PartitionCodes.Alone && code != codes.Absent ? 1 : 0;
        }

        return count;
    }
}
