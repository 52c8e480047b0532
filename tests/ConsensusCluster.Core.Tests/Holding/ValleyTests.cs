namespace ConsensusCluster.Core.Tests;

public class ValleyTests
{
    [Theory]
    [InlineData(3)]
    [InlineData(11)]
    public void TheDirectionIsThatOfPlainGradientDescent(int features)
    {
        // Slanted clouds, for which the line between the means is far from the best.
        var random = new Random(features);
        double shared = 0;
        PointSet points = Cells.Of(203, features, (point, feature) =>
        {
            shared = feature == 0 ? 2 * Cells.Normal(random) : shared;
            return Cells.Normal(random) + (feature < 2 ? shared : 0) + (feature == 0 && point >= 130 ? 4 : 0);
        });
        (int[] first, int[] second) = ([.. Enumerable.Range(0, 130)], [.. Enumerable.Range(130, 73)]);

        float[] direction = new Divider(points).Direction(first, second);

        double[] plain = PlainDirection(points, first, second);
        Assert.InRange(plain[1], -1, -0.3);
        Assert.InRange(plain.Zip(direction, (a, b) => a * b).Sum(), 0.995, 1.001);
    }

    [Theory]
    [InlineData(1000, 1000, 0, false)]
    [InlineData(1000, 850, 0.15, false)]
    [InlineData(1000, 700, 0.3, true)]
    [InlineData(2, 1, 0.5, false)]
    [InlineData(2, 0, 1, true)]
    public void AValleyMustBeBothDeepAndSure(int eachOnPeaks, int eachOnFloor, double depth, bool holds)
    {
        // So many points in each fortieth of the way; the floor is the middle ten.
        float[] places =
        [
            .. Enumerable.Range(-12, 64).SelectMany(bin =>
                Enumerable.Repeat((bin + 0.5f) / 40, bin is >= 15 and < 25 ? eachOnFloor : eachOnPeaks)),
        ];

        Valley valley = new DensityProfile(places).Surest().Valley;

        Assert.Equal(depth, valley.Depth, 1e-9);
        Assert.Equal(holds, valley.Holds);
    }

    [Fact]
    public void ASlopeIsNoValley()
    {
        float[] places =
            [.. Enumerable.Range(-12, 64).SelectMany(bin => Enumerable.Repeat(bin / 40f, 3000 / (bin + 13)))];

        Assert.False(new DensityProfile(places).Surest().Valley.Holds);
    }

    [Theory]
    [InlineData(1)]
    [InlineData(2)]
    public void TheDendrogramJoinsAsAPlainGreedySearchDoes(int seed)
    {
        var random = new Random(seed);
        (int U, int V)[] edges = [.. Planted.Pairs(120).Where(pair => random.NextDouble() < 1.0 / (pair.V - pair.U))];
        var builder = new GraphBuilder(weighted: true);
        float[] weights = Array.ConvertAll(edges, _ => 1 + random.NextSingle());
        Array.ForEach([.. edges.Index()], edge => builder.Add(edge.Item.U, edge.Item.V, weights[edge.Index]));
        Partition pieces = Planted.Blocks(120, 4);
        var dendrogram = new Dendrogram(
            Census.OfSettled(pieces, CommunityWeights.Of(builder.Build(120), pieces, default)),
            Planted.Blocks(120, 60));

        int[] groups = pieces.Labels.ToArray();
        for (int more = 27; more >= 0; more--)
        {
            (int keep, int drop) = edges.Index()
                .Where(edge => groups[edge.Item.U] != groups[edge.Item.V] && edge.Item.U / 60 == edge.Item.V / 60)
                .GroupBy(edge => Ordered(groups[edge.Item.U], groups[edge.Item.V]), edge => weights[edge.Index])
                .MaxBy(link => link.Sum() / Volume(link.Key.Item1) / Volume(link.Key.Item2))!.Key;
            groups.AsSpan().Replace(drop, keep);
            Assert.Equal(Partition.FromLabels(groups), dendrogram.WithMore(more).Partition);
        }

        static (int, int) Ordered(int a, int b) => (Math.Min(a, b), Math.Max(a, b));

        double Volume(int group) => edges.Index().Sum(edge =>
            weights[edge.Index] * ((groups[edge.Item.U] == group ? 1.0 : 0) + (groups[edge.Item.V] == group ? 1 : 0)));
    }

    private static double[] PlainDirection(PointSet points, int[] first, int[] second)
    {
        int features = points.Dimensions;
        double Spread(int[] side) => Enumerable.Range(0, features).Average(feature =>
            side.Average(i => Math.Pow(points[i][feature], 2)) - Math.Pow(side.Average(i => points[i][feature]), 2));
        double unit = Math.Sqrt((Spread(first) + Spread(second)) / 2);
        double penalty = 0.05 + (0.5 * features / second.Length);
        double[] plane = new double[features + 1];
        for (int step = 0; step < 1500; step++)
        {
            double[] slope = [.. plane[..features].Select(weight => -penalty * weight), 0];
            foreach ((int[] side, int sign) in new[] { (first, -1), (second, 1) })
            {
                foreach (int i in side)
                {
                    double[] row = [.. points[i].ToArray().Select(value => sign * value / unit), sign];
                    double pull = Math.Max(0, 1 - row.Zip(plane, (a, b) => a * b).Sum()) / 2 / side.Length;
                    slope = [.. slope.Zip(row, (sum, value) => sum + (pull * value))];
                }
            }

            plane = [.. plane.Zip(slope, (weight, change) => weight + (0.1 * change))];
        }

        double length = Math.Sqrt(plane[..features].Sum(weight => weight * weight));
        return Array.ConvertAll(plane[..features], weight => weight / length);
    }
}
