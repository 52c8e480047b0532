namespace ConsensusCluster.Core.Tests;

public class LfrGraphTests
{
    [Theory]
    [InlineData(20_000, 0.0, 0.001)]
    [InlineData(20_000, 0.1, 0.005)]
    [InlineData(20_000, 0.4, 0.005)]
    [InlineData(20_000, 0.7, 0.005)]
    [InlineData(20_000, 1.0, 0.001)]
    [InlineData(200, 0.4, 0.03)]
    public void TheMixingIsAsAskedAndAsReported(int vertices, double mixing, double tolerance)
    {
        (Graph graph, Partition truth, double reported) = LfrGraph.Generate(new LfrOptions(vertices, mixing));
        double realised = Planted.Edges(graph).Average(edge => truth[edge.U] == truth[edge.V] ? 0.0 : 1.0);
        Assert.Equal(mixing, realised, tolerance);
        Assert.Equal(realised, reported, 1e-12);
    }

    [Theory]
    [InlineData(5, 50, 3)]
    [InlineData(12, 80, 2)]
    public void DegreesFollowTheirPowerLaw(int least, int greatest, double exponent)
    {
        Graph graph =
            LfrGraph.Generate(new LfrOptions(
                20_000, 0.3)
            { MinDegree = least, MaxDegree = greatest, DegreeExponent = exponent }).Graph;
        AdjacencyRows rows = graph.BothDirections(new Parallelism(1));
        int[] degrees = [.. Enumerable.Range(0, graph.VertexCount).Select(vertex => rows[vertex].Length)];
        Assert.InRange(degrees.Max(), greatest * 0.9, greatest);

        // A nearly complete community may have no simple graph with the degrees drawn, and then loses an edge or two.
        Assert.InRange(degrees.Count(degree => degree < least), 0, degrees.Length / 100);
        AssertPowerLaw(degrees, least, greatest, exponent, 0.02);
    }

    [Fact]
    public void SizesFollowTheirPowerLaw()
    {
        int[] sizes = LfrGraph.Generate(new LfrOptions(100_000, 0.3)).Truth.Sizes.ToArray();
        Assert.All(sizes, size => Assert.InRange(size, 5, 200));
        AssertPowerLaw(sizes, 5, 200, 1.1, 0.035);
    }

    [Fact]
    public void TightBoundsOnSizesStillHold()
    {
        for (int seed = 0; seed < 50; seed++)
        {
            Partition truth =
                LfrGraph.Generate(new LfrOptions(100 + seed, 0.3, seed) { MaxDegree = 10, MinSize = 18, MaxSize = 22 })
                    .Truth;
            Assert.All(truth.Sizes.ToArray(), size => Assert.InRange(size, 18, 22));
        }
    }

    [Fact]
    public void TheSeedFixesTheGraphWhateverTheThreads()
    {
        static IEnumerable<(int, int)> Edges(long seed, int threads) =>
            Planted.Edges(LfrGraph.Generate(new LfrOptions(2000, 0.3, seed), threads).Graph);
        Assert.Equal(Edges(1, 1), Edges(1, 4));
        Assert.NotEqual(Edges(1, 1), Edges(2, 1));
    }

    [Fact]
    public void ImpossibleSettingsAreRefused() => Assert.All(
        [
            new LfrOptions(1, 0.3),
            new LfrOptions(1000, 1.1),
            new LfrOptions(1000, double.NaN),
            new LfrOptions(40, 0.3),
            new LfrOptions(1000, 0.3) { MinDegree = 60 },
            new LfrOptions(1000, 0.1) { MaxSize = 40 },
            new LfrOptions(1000, 0.3) { MinSize = 300, MaxSize = 320 },
            new LfrOptions(int.MaxValue, 0.3),
        ],
        options => Assert.Throws<ArgumentException>(() => LfrGraph.Generate(options)));

    // The greatest gap between the two cumulative distributions, as in the Kolmogorov-Smirnov test.
    private static void AssertPowerLaw(int[] sample, int least, int greatest, double exponent, double tolerance)
    {
        double Mass(int upTo) => Enumerable.Range(least, upTo - least + 1).Sum(value => Math.Pow(value, -exponent));
        Assert.All(Enumerable.Range(least, greatest - least + 1), upTo =>
            Assert.Equal(Mass(upTo) / Mass(greatest), sample.Average(value => value <= upTo ? 1.0 : 0.0), tolerance));
    }
}
