namespace ConsensusCluster.Core;

/// <summary>
/// Tells a graph that joins points to their nearest neighbours from a network. In the first, any compact region has few
/// edges out, so its slices look better, and last longer, than chance clusters of a network do.
/// </summary>
internal static class NeighbourGraphs
{
    // Every point has its k neighbours, whereas a network has many vertices with one or two edges.
    private const int LeastDegree = 4;
    private const double LeastShareOfMeanDegree = 0.25, MostShareOfPoorVertices = 0.05;

    // A point's neighbours are each other's neighbours. A random graph with planted clusters has fewer triangles.
    private const double LeastClustering = 0.15;

    // A dense graph, such as a matrix of correlations, has triangles by chance.
    private const double LeastRatioToDensity = 2;
    private const int SampledVertices = 1024, PairedNeighbours = 16;

    public static bool IsOne(Graph graph)
    {
        int[] degrees = new int[graph.VertexCount];
        for (int vertex = 0; vertex < degrees.Length; vertex++)
        {
            foreach (int neighbour in graph.EarlierNeighbours(vertex))
            {
                degrees[vertex]++;
                degrees[neighbour]++;
            }
        }

        int linked = degrees.Count(degree => degree > 0);
        double least = Math.Max(LeastDegree, LeastShareOfMeanDegree * 2 * graph.EdgeCount / Math.Max(1, linked));
        bool isEven = degrees.Count(degree => degree > 0 && degree < least) < MostShareOfPoorVertices * linked;

        // In many dimensions triangles are rare, but such graphs come with weights.
        double density = 2.0 * graph.EdgeCount / linked / linked;
        return isEven
            && Clustering(graph) >= Math.Max(graph.IsWeighted ? 0 : LeastClustering, LeastRatioToDensity * density);
    }

    private static double Clustering(Graph graph)
    {
        (int closed, int pairs) = (0, 0);
        var random = new SeededRandom(0);
        for (int sample = 0; sample < SampledVertices; sample++)
        {
            ReadOnlySpan<int> neighbours = graph.EarlierNeighbours(random.Next(graph.VertexCount));
            for (int pair = 0; pair < PairedNeighbours && neighbours.Length > 1; pair++)
            {
                int a = neighbours[random.Next(neighbours.Length)], b = neighbours[random.Next(neighbours.Length)];
                pairs += a == b ? 0 : 1;
                closed += graph.EarlierNeighbours(Math.Max(a, b)).BinarySearch(Math.Min(a, b)) >= 0 ? 1 : 0;
            }
        }

        return (double)closed / Math.Max(1, pairs);
    }
}
