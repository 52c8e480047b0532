namespace ConsensusCluster.Core.Tests;

public class ConnectivityTests
{
    [Theory]
    [InlineData(1, 15, 0)]
    [InlineData(2, 15, 0)]
    [InlineData(301, 2, 0)]
    [InlineData(301, 15, 0)]
    [InlineData(301, 15, 5)]
    [InlineData(301, 15, 2)]
    [InlineData(101, 70, 0)]
    [InlineData(4200, 4, 0)]
    public void WeightsMatchTheOracle(int count, int neighbours, int levels)
    {
        PointSet points = levels > 0 ? Clouds.Lattice(count, 3, levels) : Clouds.Blobs(count, 5, 4);
        NeighbourResult found = NeighbourSearch.Run(points, new() { Neighbours = neighbours });
        Dictionary<(int, int), double> expected = NeighbourOracle.Weights(found);

        Graph graph = found.ToGraph();

        Assert.Equal(count, graph.VertexCount);
        for (int vertex = 0; vertex < count; vertex++)
        {
            int[] row = graph.EarlierNeighbours(vertex).ToArray();
            Assert.Equal(row.Distinct().Order(), row);
            for (int i = 0; i < row.Length; i++)
            {
                Assert.True(expected.Remove((vertex, row[i]), out double weight));
                Assert.Equal(weight, graph.EarlierWeights(vertex)[i], 1e-4);
                Assert.InRange(graph.EarlierWeights(vertex)[i], 1e-31f, 1);
            }
        }

        Assert.All(expected.Values, weight => Assert.Equal(0, weight));
    }
}
