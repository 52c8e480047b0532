using static ConsensusCluster.Core.Tests.Planted;

namespace ConsensusCluster.Core.Tests;

public class CommunityDetectorTests
{
    private static readonly LfrGraph Benchmark = LfrGraph.Generate(new LfrOptions(6000, 0.3));

    public static TheoryData<string> Specs =>
        [
            "leiden", "leiden:first-level", "leiden:cpm:resolution=0.4", "louvain", "louvain:first-level",
            "louvain:iterations=3", "label-propagation"];

    [Theory]
    [MemberData(nameof(Specs))]
    public void FindsCliquesInARing(string spec) => Assert.Equal(Blocks(120, 12), Detect(RingOfCliques(10, 12), spec));

    [Theory]
    [MemberData(nameof(Specs))]
    public void FollowsWeightsWhereTheEdgesSayNothing(string spec)
    {
        var builder = new GraphBuilder(weighted: true);
        foreach ((int u, int v) in Pairs(40))
        {
            builder.Add(u, v, u / 10 == v / 10 ? 0.9f : (u + v) % 2 * 0.01f);
        }

        Assert.Equal(Blocks(40, 10), Detect(builder.Build(40), spec));
    }

    [Theory]
    [MemberData(nameof(Specs))]
    public void LeavesVerticesWithoutEdgesAlone(string spec)
    {
        Assert.Equal(0, Detect(Graph.FromEdges(0, []), spec).CommunityCount);
        Assert.Equal(5, Detect(Graph.FromEdges(5, []), spec).CommunityCount);
        Assert.Equal(Partition.FromLabels([0, 1, 2, 1, 3]), Detect(Graph.FromEdges(5, [(1, 3)]), spec));
    }

    [Theory]
    [InlineData("leiden", 1)]
    [InlineData(
        "louvain", 0.995)] // igraph's Louvain also ends on either side of the planted value, by about this much.
    public void ReachesTheModularityOfThePlantedCommunities(string spec, double share) =>
        Assert.InRange(
            Modularity(Benchmark.Graph, Detect(Benchmark.Graph, spec)),
            share * Modularity(Benchmark.Graph, Benchmark.Truth), 1);

    [Fact]
    public void HigherResolutionAndTheFirstLevelGiveMoreCommunities()
    {
        int plain = Detect(Benchmark.Graph, "leiden").CommunityCount;
        Assert.True(Detect(Benchmark.Graph, "leiden:resolution=0.3").CommunityCount < plain);
        Assert.True(Detect(Benchmark.Graph, "leiden:resolution=3").CommunityCount > plain);
        Assert.True(Detect(Benchmark.Graph, "leiden:first-level").CommunityCount > plain);
    }

    [Fact]
    public void LabelPropagationEndsWithEveryVertexInAHeaviestLabel()
    {
        foreach (Graph graph in new[] { Benchmark.Graph, Graph.FromEdges(
            5000, Enumerable.Range(1, 4999).Select(v => (v - 1, v))) })
        {
            Partition found = Detect(graph, "label-propagation");
            AdjacencyRows rows = graph.BothDirections(new Parallelism(1));
            Assert.All(Enumerable.Range(0, graph.VertexCount), vertex =>
            {
                Dictionary<int, int> votes =
                    rows[vertex].ToArray().CountBy(neighbour => found[neighbour]).ToDictionary();
                Assert.Equal(votes.Values.Max(), votes.GetValueOrDefault(found[vertex]));
            });
        }
    }

    [Fact]
    public void SeedsChangeTheRunsAndThreadsDoNot()
    {
        DetectionRun[] runs =
            [.. DetectionPlan.Parse(["leiden", "louvain", "label-propagation"], 2, 7).Select(named => named.Run)];
        var finished = new List<int>();
        Partition[] parallel = new LocalDetectionHost(4).Detect(
            Benchmark.Graph, runs, (run, _) => finished.Add(run), CancellationToken.None);

        Assert.Equal(runs.Select(run => new CommunityDetector(Benchmark.Graph, 1).Detect(run)), parallel);
        Assert.Equal(runs.Length, parallel.Distinct().Count());
        Assert.Equal(Enumerable.Range(0, runs.Length), finished.Order());
    }

    [Theory]
    [InlineData(-1)]
    [InlineData(float.NaN)]
    [InlineData(float.PositiveInfinity)]
    public void RefusesAWeightThatHasNoMeaning(float weight)
    {
        var builder = new GraphBuilder(weighted: true);
        builder.Add(0, 1, weight);
        Assert.Throws<ArgumentException>(() => new CommunityDetector(builder.Build(2)));
    }

    [Theory]
    [InlineData(DetectionAlgorithm.Leiden)]
    [InlineData(DetectionAlgorithm.LabelPropagation)]
    public void StopsWhenCancelled(DetectionAlgorithm algorithm) => Assert.Throws<OperationCanceledException>(() =>
        new CommunityDetector(Benchmark.Graph).Detect(
            new DetectionRun(algorithm, 1), new CancellationToken(canceled: true)));
}
