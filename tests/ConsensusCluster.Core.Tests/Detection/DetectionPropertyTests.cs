namespace ConsensusCluster.Core.Tests;

/// <summary>What must hold on any small graph, checked by plain oracles.</summary>
public class DetectionPropertyTests
{
    [Theory]
    [InlineData("leiden:iterations=1")]
    [InlineData("leiden:resolution=3")]
    [InlineData("leiden:first-level")]
    [InlineData("leiden:cpm:resolution=0.02")]
    [InlineData("leiden:sample=0.6")]
    public void LeidenCommunitiesAreConnected(
        string spec) => Instances.Check(20, 1000, inputCount: 1, property: (instance, random) =>
    {
        // Sparse graphs with hubs are where Louvain leaves communities in pieces.
        int count = instance.VertexCount;
        Graph graph = Graph.FromEdges(
            count,
            Enumerable.Range(0, count * 3 / 2).Select(_ => (random.Next(count), random.Next(random.Next(count)))));
        Assert.True(Planted.IsConnected(graph, Planted.Detect(graph, spec)));
    });

    [Theory]
    [InlineData(QualityFunction.Modularity, 1)]
    [InlineData(QualityFunction.Modularity, 4)]
    [InlineData(QualityFunction.ConstantPotts, 0.3)]
    public void LouvainsFirstLevelLeavesNoMoveThatGains(QualityFunction quality, double resolution) =>
        Instances.Check(40, 40, (instance, random) =>
        {
            bool weighted = random.Next(2) == 0;
            var builder = new GraphBuilder(weighted);
            var weights = new Dictionary<(int, int), double>();
            foreach ((int u, int v) in Planted.Edges(instance.Graph()))
            {
                float weight = weighted ? random.Next(1, 9) / 4f : 1;
                builder.Add(u, v, weight);
                weights[(u, v)] = weights[(v, u)] = weight;
            }

            var run = new DetectionRun(DetectionAlgorithm.Louvain, random.Next(), quality, resolution, 1, true);
            Partition found = new CommunityDetector(builder.Build(instance.VertexCount)).Detect(run);

            double[] degrees = [.. instance.Vertices.Select(u => instance.Vertices.Sum(v => Weight(u, v)))];
            double Weight(int u, int v) => weights.GetValueOrDefault((u, v));
            double Expected(int u, int v) =>
                quality == QualityFunction.Modularity ? degrees[u] * degrees[v] / Math.Max(0.25, degrees.Sum()) : 1;
            double Worth(int vertex, int community) => instance.Vertices
                .Where(other => other != vertex && found[other] == community)
                .Sum(other => Weight(vertex, other) - (resolution * Expected(vertex, other)));
            Assert.All(instance.Vertices, vertex => Assert.Equal(
                Enumerable.Range(0, found.CommunityCount + 1).Max(community => Worth(vertex, community)),
                Worth(vertex, found[vertex]),
                1e-9));
        });

    [Theory]
    [InlineData("leiden:sample=0.7")]
    [InlineData("louvain:cpm:resolution=0.2:sample=0.5")]
    [InlineData("label-propagation:sample=0.01")]
    public void ASampledRunIsAPlainRunOnTheSubgraphOfItsVertices(
        string spec) => Instances.Check(30, 80, (instance, random) =>
    {
        DetectionRun run = DetectionPlan.Parse([spec], 1, random.Next())[0].Run;
        Partition found = new CommunityDetector(instance.Graph()).Detect(run);

        int[] seen = [.. instance.Vertices.Where(vertex => !found.IsAbsent(vertex))];
        Graph subgraph = Graph.FromEdges(seen.Length, instance.Edges
            .Select(edge => (U: Array.IndexOf(seen, edge.U), V: Array.IndexOf(seen, edge.V)))
            .Where(edge => edge is { U: >= 0, V: >= 0 }));
        Assert.Equal(Math.Max(1, Math.Round(run.Sample * instance.VertexCount)), seen.Length);
        Assert.Equal(
            new CommunityDetector(subgraph).Detect(run with { Sample = 1 }),
            Planted.Labelled(seen.Length, place => found[seen[place]]));
    });

    [Fact]
    public void SamplesFavourNoVertex()
    {
        var detector = new CommunityDetector(Planted.RingOfCliques(4, 5));
        Partition[] runs =
            [.. DetectionPlan.Parse(["leiden:sample=0.8"], 1000).Select(run => detector.Detect(run.Run))];

        // The standard deviation is 13.
        Assert.All(
            Enumerable.Range(0, 20), vertex => Assert.InRange(runs.Count(run => run.IsAbsent(vertex)), 150, 250));
    }

    [Fact]
    public void TheLocalityOrderListsEachVertexOnce() => Instances.Check(
        40, 600, inputCount: 1, property: (instance, _) =>
        Assert.Equal(
            instance.Vertices, LocalityOrder.Find(instance.Graph().BothDirections(new Parallelism(1))).Order()));
}
