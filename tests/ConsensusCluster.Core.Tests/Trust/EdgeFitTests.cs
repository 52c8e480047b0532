namespace ConsensusCluster.Core.Tests;

public sealed class EdgeFitTests
{
    private const int N = 3000;

    // A ring on which each vertex has the next five as neighbours.
    private static readonly Graph Ring = Graph.FromEdges(
        N, from u in Enumerable.Range(0, N) from step in Enumerable.Range(1, 5) select (u, (u + step) % N));

    [Fact]
    public void LabelsInAnotherOrderGiveAWarning() =>
        Assert.Equal([EdgeFit.Warning], Warnings(Ring, Shuffled(N, 1), Shuffled(N, 2)));

    [Fact]
    public void OneInputThatFollowsTheEdgesIsEnough() => Assert.Empty(Warnings(Ring, Shuffled(N, 1), Arcs(N, 300)));

    [Theory]
    [InlineData(1)]
    [InlineData(2)]
    [InlineData(300)]
    [InlineData(N)]
    public void CommunitiesOfAnySizeGiveNone(int size) => Assert.Empty(Warnings(Ring, Arcs(N, size)));

    [Fact]
    public void ACompleteGraphTellsNothing()
    {
        var complete = Graph.FromEdges(
            90, from u in Enumerable.Range(0, 90) from v in Enumerable.Range(0, u) select (u, v));
        Assert.Empty(Warnings(complete, Shuffled(90, 1)));
    }

    private static int[] Arcs(int count, int size) => [.. Enumerable.Range(0, count).Select(vertex => vertex / size)];

    private static int[] Shuffled(int count, int seed)
    {
        int[] labels = Arcs(count, count / 10);
        new Random(seed).Shuffle(labels);
        return labels;
    }

    private static IReadOnlyList<string> Warnings(Graph graph, params int[][] inputs) => ConsensusPipeline
        .Run(graph, inputs.Select((labels, i) => new NamedInput($"{i}", Partition.FromLabels(labels)))).Warnings;
}
