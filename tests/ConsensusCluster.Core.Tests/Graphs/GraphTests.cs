using CsCheck;

namespace ConsensusCluster.Core.Tests;

public sealed class GraphTests
{
    [Fact]
    public void BuildersKeepEachEdgeOnceWithItsLargestWeight() => Gen.Select(
        Gen.OneOf(Gen.Int[1, 30], Gen.Int[1, 10_000]), Gen.Int[0, 8000], Property.Seeds).Check(30, recipe =>
    {
        (int n, int count, int seed) = recipe;
        var random = new Random(seed);
        (int U, int V, float Weight)[] edges =
            [.. Enumerable.Range(0, count).Select(_ => (random.Next(n), random.Next(n), random.NextSingle()))];
        GraphBuilder[] parts = [new(weighted: true), new(weighted: true)];
        Array.ForEach(edges, edge => parts[random.Next(2)].Add(edge.U, edge.V, edge.Weight));
        var graph = GraphBuilder.Combine(n, parts);

        var expected = edges.Where(edge => edge.U != edge.V)
            .GroupBy(edge => (Later: Math.Max(edge.U, edge.V), Earlier: Math.Min(edge.U, edge.V)))
            .Select(same => (same.Key.Later, same.Key.Earlier, Weight: same.Max(edge => edge.Weight))).Order().ToList();
        Assert.Equal(expected, Entries(graph.Earlier));
        Assert.Equal(expected.Count, graph.EdgeCount);
        Assert.Equal(
            expected.Concat(expected.Select(edge => (edge.Earlier, edge.Later, edge.Weight))).Order(),
            Entries(graph.BothDirections(default)));
    });

    [Fact]
    public void RowsOfEveryLengthAreSortedWithoutRepeats() => Gen.Select(Gen.Bool, Property.Seeds).Check(6, recipe =>
    {
        (bool weighted, int seed) = recipe;
        const int Rows = RankSort.LongestRow + 20;
        var random = new Random(seed);
        (int Row, int Target, float Weight)[] entries = [..
            from row in Enumerable.Range(0, Rows)
            let bound = random.Next(2) == 0 ? 2 * row : int.MaxValue
            from _ in Enumerable.Range(0, row)
            select (row, random.Next(bound), weighted ? random.NextSingle() - 0.5f : 1)];
        var collector = new RowCollector(weighted);
        Array.ForEach(entries, entry => collector.Add(entry.Row, entry.Target, entry.Weight));

        AdjacencyRows rows = RowSorter.Sort(Rows, [collector], default);

        var expected = entries.GroupBy(entry => (entry.Row, entry.Target)).OrderBy(same => same.Key).ToList();
        Assert.Equal(
            expected.Select(same => same.Key),
            Enumerable.Range(0, Rows).SelectMany(row => rows[row].ToArray().Select(target => (row, target))));
        Assert.Equal(
            weighted ? expected.Select(same => same.Max(entry => entry.Weight)) : [],
            Enumerable.Range(0, Rows).SelectMany(row => rows.WeightsOf(row).ToArray()));
    });

    [Fact]
    public void CountsAndRangesHoldPast2To31Edges()
    {
        // Every block shares one array, so three billion entries take four megabytes.
        const int Degree = 256, Blocks = 3000, Rows = Blocks * AdjacencyRows.BlockSize;
        var block = new RowBlock(
            [.. Enumerable.Range(0, AdjacencyRows.BlockSize + 1).Select(row => row * Degree)],
            new int[AdjacencyRows.BlockSize * Degree], null);
        var rows = new AdjacencyRows(Rows, [.. Enumerable.Repeat(block, Blocks)]);
        var problem =
            new EdgeProblem(new WeightedVertices(new SignatureTable(1, [1]), [], new int[Rows]), default, rows);

        Assert.Equal((long)Rows * Degree, new Graph(rows).EdgeCount);
        Assert.Equal(Degree, rows[Rows - 1].Length);
        Assert.Equal([new VertexRange(0, Rows / 2), new VertexRange(Rows / 2, Rows)], problem.Split(2));
    }

    [Fact]
    public void AVertexOutOfRangeIsRefused()
    {
        Assert.Throws<ArgumentOutOfRangeException>(() => Graph.FromEdges(3, [(0, 3)]));
        Assert.Throws<ArgumentOutOfRangeException>(() => Graph.FromEdges(3, [(-1, 2)]));
    }

    [Fact]
    public void CommunitiesAreNumberedLargestFirstAndNegativeLabelsStandAlone()
    {
        var partition = Partition.FromLabels([-1, 900, 2, 2, -1, 900, 0, 0, 0]);
        Assert.Equal([3, 1, 2, 2, 4, 1, 0, 0, 0], partition.Labels.ToArray());
        Assert.Equal([3, 2, 2, 1, 1], partition.Sizes.ToArray());
    }

    private static IEnumerable<(int, int, float)> Entries(AdjacencyRows rows) =>
        Enumerable.Range(0, rows.RowCount).SelectMany(row =>
            rows[row].ToArray().Zip(rows.WeightsOf(row).ToArray(), (target, weight) => (row, target, weight)));
}
