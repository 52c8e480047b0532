namespace ConsensusCluster.Core.Tests;

/// <summary>Graphs that are large enough for the detector to renumber them.</summary>
public class RenumberedGraphTests
{
    private const int Vertices = 36_000;

    private static readonly Graph Benchmark = LfrGraph.Generate(new LfrOptions(Vertices, 0.3)).Graph;

    [Fact]
    public void RenumberingKeepsTheModularityAndConnectedCommunities()
    {
        DetectionRun[] runs = [.. DetectionPlan.Parse(["leiden"], 2).Select(named => named.Run)];
        Partition[] found = Detect(new LocalDetectionHost(2), runs), plain = Detect(Version1Detector.Host(2), runs);

        double Mean(Partition[] partitions) =>
            partitions.Average(partition => Planted.Modularity(Benchmark, partition));
        Assert.InRange(Mean(found) / Mean(plain), 0.998, 1.002);
        Assert.All(found, partition => Assert.True(Planted.IsConnected(Benchmark, partition)));
    }

    [Fact]
    public void ARunDependsNeitherOnThreadsNorOnTheRunsBeforeIt()
    {
        string[] specs =
            ["louvain:first-level", "leiden:sample=0.95", "leiden:cpm:resolution=0.1", "label-propagation"];
        DetectionRun[] runs = [.. DetectionPlan.Parse(specs, 1).Select(named => named.Run)];
        Partition[] backwards = Detect(new LocalDetectionHost(1), [.. Enumerable.Reverse(runs)]);
        Assert.Equal(Enumerable.Reverse(backwards), Detect(new LocalDetectionHost(4), runs));
    }

    [Theory]
    [InlineData("leiden:cpm:resolution=0.4")]
    [InlineData("louvain:cpm:resolution=0.4:sample=0.8")]
    public void WeightsStayWithTheirEdges(string spec)
    {
        // Cliques of 12 vertices that lie far apart, each holding three heavy groups.
        const int Cliques = Vertices / 12;
        var builder = new GraphBuilder(weighted: true);
        for (int clique = 0; clique < Cliques; clique++)
        {
            foreach ((int u, int v) in Planted.Pairs(12))
            {
                builder.Add((u * Cliques) + clique, (v * Cliques) + clique, u % 3 == v % 3 ? 0.9f : 0.1f);
            }
        }

        Partition found = Planted.Detect(builder.Build(Vertices), spec);
        int[] groups = [.. Enumerable.Range(0, Vertices).Select(v => found.IsAbsent(v) ? -1 : v % (3 * Cliques))];
        Assert.Equal(Partition.FromPartialLabels(groups), found);
    }

    [Fact]
    public void AHostPreparesAGraphOnceAndNoticesAnother()
    {
        var host = new LocalDetectionHost(1);
        Graph ring = Planted.RingOfCliques(3, 4);
        CommunityDetector first = host.DetectorFor(ring, new Parallelism(1));
        Assert.Same(first, host.DetectorFor(ring, new Parallelism(1)));
        Assert.Equal(Vertices, Detect(host, [new DetectionRun(DetectionAlgorithm.Leiden, 1)])[0].VertexCount);
    }

    private static Partition[] Detect(IDetectionHost host, DetectionRun[] runs) =>
        host.Detect(Benchmark, runs, (_, _) => { }, CancellationToken.None);
}
