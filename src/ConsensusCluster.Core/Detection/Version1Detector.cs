namespace ConsensusCluster.Core;

/// <summary>
/// Makes exactly the runs of version 1.0, whose checkpoints hold no runs and match only those. That version did not
/// renumber large graphs; the kernels are otherwise the same, and a test holds them to its results.
/// </summary>
internal static class Version1Detector
{
    /// <summary>Whether version 1.0 made other runs on this graph than today's detector does.</summary>
    public static bool DiffersOn(Graph graph) => graph.VertexCount >= LocalityOrder.FewestVertices;

    /// <param name="threads">The most threads to use; 0 means one for each core.</param>
    public static IDetectionHost Host(int threads) => new LocalDetectionHost(threads, mayRenumber: false);
}
