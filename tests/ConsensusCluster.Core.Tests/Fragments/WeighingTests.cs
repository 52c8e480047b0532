namespace ConsensusCluster.Core.Tests;

public class WeighingTests
{
    // Up to 256 communities go in a table, and more are read one after another.
    [Theory]
    [InlineData(1, 1)]
    [InlineData(40, 3)]
    [InlineData(256, 1)]
    [InlineData(257, 1)]
    [InlineData(9000, 3)]
    public void LinksAndTotalsAreThePlainSumsOfTheEdges(int communities, int threads)
    {
        const int Vertices = 35_000;
        var random = new Random(communities);
        var builder = new GraphBuilder(weighted: true);
        (int U, int V, int Weight)[] edges =
        [
            .. Enumerable.Range(1, Vertices - 1).SelectMany(u => Enumerable.Range(0, 3)
                .Select(_ => random.Next(u)).Distinct().Select(v => (u, v, random.Next(1, 9)))),
        ];
        Array.ForEach(edges, edge => builder.Add(edge.U, edge.V, edge.Weight));
        Partition partition = Planted.Labelled(Vertices, vertex => vertex % communities);
        var weighing = new Weighing(builder.Build(Vertices).Earlier, row => row, scale: 4);

        CommunityWeights weights = weighing.Weigh(partition, new Parallelism(threads));
        (long[] inside, long[] volumes) = weighing.Totals(partition, new Parallelism(threads));

        IEnumerable<CommunityLink> plain = edges
            .GroupBy(edge =>
                (Math.Max(partition[edge.U], partition[edge.V]), Math.Min(partition[edge.U], partition[edge.V])))
            .OrderBy(pair => pair.Key)
            .Select(pair => new CommunityLink(
                pair.Key.Item1, pair.Key.Item2, pair.Count(), pair.Sum(edge => 4 * edge.Weight)));
        Assert.True(plain.SequenceEqual(weights.Links));
        Assert.Equal(weights.Inside(), inside);
        Assert.Equal(weights.Volumes(), volumes);
    }
}
