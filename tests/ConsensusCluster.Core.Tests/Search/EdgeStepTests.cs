using CsCheck;

namespace ConsensusCluster.Core.Tests;

/// <summary>
/// The steps that read edges: merges, and that each gives the same sum however the edges are shared out.
/// </summary>
public sealed class EdgeStepTests
{
    [Theory]
    [InlineData(0, true, 1)]
    [InlineData(0, false, 2)]
    [InlineData(16, true, 1)]
    [InlineData(17, true, 2)]
    public void HalvesMergeIfTheSmallerSendsEnoughOfItsEdgesToTheOther(int edgesElsewhere, bool merges, int communities)
    {
        // Paths of 10 and 12 that two inputs of three join. They share three edges, and the smaller has others too.
        const int N = 22 + 20;
        int[] halves = [.. Enumerable.Range(0, N).Select(vertex => vertex < 10 ? 0 : vertex < 22 ? 1 : 2)];
        int[] whole = Array.ConvertAll(halves, label => label / 2);
        (int, int)[] edges =
        [
            .. Enumerable.Range(1, N - 1).Where(vertex => vertex != 22).Select(vertex => (vertex - 1, vertex)),
            (0, 11), (1, 12),
            .. Enumerable.Range(0, edgesElsewhere + 1).Select(other => (2, 22 + other)),
        ];
        var instance = new Instance(N, edges, [halves, whole, whole]);

        Partition result = Consensus.Find(instance.Graph(), instance.Ensemble(), new() { Merges = merges }).Partition;

        Assert.Equal(communities, result.Labels[..22].ToArray().Distinct().Count());
    }

    [Fact]
    public void StripesGiveEachVertexOneRowOfOneHolder() => Gen.Select(Gen.Int[0, 700], Gen.Int[1, 9]).Check(
        100,
        sizes =>
        {
            (int vertices, int holders) = sizes;
            var striping = new Striping(holders);
            (int Holder, int Row)[] places =
                [.. Enumerable.Range(0, holders).SelectMany(
                    holder => Enumerable.Range(0, striping.RowCount(holder, vertices)).Select(row => (holder, row)))];
            Assert.Equal(Enumerable.Range(0, vertices),
                places.Select(place => striping.VertexOf(place.Holder, place.Row)).Order());
            Assert.All(
                places, place => Assert.Equal(place, striping.Place(striping.VertexOf(place.Holder, place.Row))));
        });

    [Fact]
    public void LinksOfSmallCommunitiesAreTheirEdgesCounted() =>
        Instances.Check(40, 400, (instance, random) =>
        {
            int holders = random.Next(1, 6);
            Graph graph = instance.Graph();
            var partition = Partition.FromLabels(instance.Inputs[0]);
            int count = partition.CommunityCount, firstSmall = count / 2;
            CommunityLinks links = Enumerable.Range(0, holders)
                .Select(holder => CommunityLinks.Count(
                    ShareOf(graph, new Striping(holders), holder), partition.Labels, firstSmall, count))
                .Aggregate((sum, part) => sum.Plus(part, firstSmall, count));

            var expected = instance.Vertices
                .SelectMany(vertex => instance.Neighbours(vertex).Distinct()
                    .Select(other => (Source: partition[vertex], Target: partition[other])))
                .Where(link => link.Source >= firstSmall && link.Source != link.Target)
                .CountBy(link => link).Select(link => (link.Key.Source, link.Key.Target, link.Value)).Order();
            Assert.Equal(expected, links.Sources.Zip(links.Targets, links.Counts));
        });

    [Fact]
    public void AReusedBuilderStartsEmpty()
    {
        var builder = new GraphBuilder();
        builder.Add(0, 9);
        builder.Build(10);
        builder.Add(0, 1);

        Graph second = builder.Build(2);

        Assert.Equal((2, 1L), (second.VertexCount, second.EdgeCount));
    }

    private static EdgeShare ShareOf(Graph graph, Striping striping, int holder)
    {
        var rows = new RowCollector(weighted: false);
        int count = striping.RowCount(holder, graph.VertexCount);
        for (int row = 0; row < count; row++)
        {
            foreach (int neighbour in graph.EarlierNeighbours(striping.VertexOf(holder, row)))
            {
                rows.Add(row, neighbour);
            }
        }

        return new EdgeShare(RowSorter.Sort(count, [rows], default), striping, holder);
    }
}
