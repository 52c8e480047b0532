namespace ConsensusCluster.Core;

/// <summary>
/// A few edges of each of some evenly spaced vertices. The samples of all shares make up that of the whole graph.
/// </summary>
internal static class EdgeSample
{
    // Up to 8,192 edges fix a share of them to about 1%.
    private const int MostRows = 1024, MostOfRow = 8;

    public static List<Edge> Of(EdgeShare share, int vertexCount)
    {
        List<Edge> edges = [];
        for (long vertex = 0; vertex < vertexCount; vertex += Parallelism.SliceCount(vertexCount, MostRows))
        {
            (int holder, int row) = share.Striping.Place((int)vertex);
            ReadOnlySpan<int> neighbours = holder == share.Holder ? share.Earlier[row] : [];
            for (int i = 0; i < neighbours.Length; i += Parallelism.SliceCount(neighbours.Length, MostOfRow))
            {
                edges.Add(new Edge((int)vertex, neighbours[i]));
            }
        }

        return edges;
    }
}
