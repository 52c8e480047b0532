namespace ConsensusCluster.Core.Tests;

public class AggregationTests
{
    // Levels that hardly shrink fill many pages, and each passes its own on to the next.
    [Theory]
    [InlineData(1, 40_000, 2)]
    [InlineData(2, 40_000, 40_000)]
    [InlineData(3, 3000, 3000)]
    public void EveryLevelHasThePlainSumsOfTheBottomsEdges(int seed, int vertices, int reach)
    {
        var random = new Random(seed);
        Graph graph = Graph.FromEdges(
            vertices, Enumerable.Range(0, 2 * vertices).Select(_ => (random.Next(vertices), random.Next(vertices))));
        var bottom = new Level(
            [.. graph.BothDirections(default).Blocks], [.. Enumerable.Repeat(1L, vertices)], new Places(vertices));
        var aggregation = new Aggregation(new LinkTally(vertices));
        for (int climb = 0; climb < 2; climb++)
        {
            (Level level, int[] topOf) = (bottom, Sequence.UpTo(vertices));
            for (int height = 1; height <= 6; height++)
            {
                int count = level.VertexCount;
                int[] parts = Array.ConvertAll(
                    Sequence.UpTo(count), vertex => (vertex + (random.Next(4) > 0 ? 0 : random.Next(reach))) % count);
                level = aggregation.Shrink(level, parts, Labelling.Compact(parts, count), height, default);
                topOf = Sequence.Gather(parts, topOf);

                Dictionary<(int, int), int> plain = Arcs(bottom)
                    .Select(arc => (From: topOf[arc.From], To: topOf[arc.To]))
                    .Where(arc => arc.From != arc.To).CountBy(arc => arc).ToDictionary();
                Assert.Equal(plain.Count, Arcs(level).Count());
                Assert.DoesNotContain(
                    Arcs(level), arc => !plain.Remove((arc.From, arc.To), out int sum) || sum != arc.Weight);
            }
        }
    }

    private static IEnumerable<(int From, int To, float Weight)> Arcs(Level level) =>
        Enumerable.Range(0, level.VertexCount).SelectMany(vertex =>
        {
            var row = new Row(level.Blocks, vertex);
            float[] weights = row.Weights.ToArray();
            return row.Neighbours.ToArray().Select((other, i) => (vertex, other, weights.Length > 0 ? weights[i] : 1));
        });
}
