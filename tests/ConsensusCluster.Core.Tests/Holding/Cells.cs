namespace ConsensusCluster.Core.Tests;

/// <summary>Seeded points, with and without structure.</summary>
internal static class Cells
{
    public static PointSet Noise(string kind, int count, int features, int seed)
    {
        var random = new Random(seed);
        double angle = 0;
        return Of(count, features, (_, feature) =>
        {
            angle = feature == 0 ? Math.PI * random.NextDouble() : angle;
            return kind switch
            {
                "uniform" => random.NextDouble(),
                "skewed" => Math.Exp(0.8 * Normal(random)),
                "heavy" => Normal(random) / Math.Sqrt(Enumerable.Range(0, 3).Average(_ => Math.Pow(Normal(random), 2))),
                "counts" => Math.Log(1 + Enumerable.Range(0, 30).Count(_ => random.NextDouble() < 0.1)),
                "band" when feature < 2 => Normal(random) + (10 * Math.Cos(angle - (feature * Math.PI / 2))),
                _ => Normal(random),
            };
        });
    }

    /// <summary>
    /// Gaussians of spread 1. The first lies at the origin, and each other this far out on its own axis.
    /// </summary>
    public static (PointSet Points, Partition Truth) Types(int features, double apart, int seed, params int[] sizes)
    {
        var random = new Random(seed);
        int[] types = [.. sizes.SelectMany((size, type) => Enumerable.Repeat(type, size))];
        random.Shuffle(types);
        return (
            Of(types.Length, features, (point, feature) => Normal(random) + (feature + 1 == types[point] ? apart : 0)),
            Partition.FromLabels(types));
    }

    public static PointSet Of(int count, int features, Func<int, int, double> value) => new(
        Enumerable.Range(0, count * features).Select(i => (float)value(i / features, i % features)).ToArray(),
        [.. Enumerable.Range(0, features).Select(feature => $"f{feature}")]);

    public static Graph GraphOf(PointSet points, PointMetric metric = PointMetric.Euclidean) =>
        NeighbourSearch.Run(points, new NeighbourOptions { Metric = metric, Threads = 1 }).ToGraph(1);

    public static ScanResult Scan(PointSet points, ScanOptions? options = null)
    {
        options ??= new ScanOptions { Runs = 5, Threads = 1 };
        return ScaleScan.Run(GraphOf(points, options.Metric), options with { Points = points });
    }

    /// <summary>Asserts that of any two offers, each community of the finer lies within one of the coarser.</summary>
    public static void AssertNested(ScanResult scan)
    {
        Partition[] offers = [.. scan.Offers.Select(offer => offer.Partition).OrderBy(offer => offer.CommunityCount)];
        foreach ((Partition coarser, Partition finer) in offers.Zip(offers.Skip(1)))
        {
            Assert.True(finer.CommunityCount > coarser.CommunityCount);
            Assert.Equal(
                finer.CommunityCount, finer.Labels.ToArray().Zip(coarser.Labels.ToArray()).Distinct().Count());
        }
    }

    public static double Normal(Random random) =>
        Math.Sqrt(-2 * Math.Log(1 - random.NextDouble())) * Math.Cos(2 * Math.PI * random.NextDouble());
}
