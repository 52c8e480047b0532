namespace ConsensusCluster.Core.Tests;

public class ExactSearchTests
{
    [Fact]
    public void SmallInputsMatchTheOracleWithTiesByNumber()
    {
        var random = new SeededRandom(20);
        for (int trial = 0; trial < 40; trial++)
        {
            int count = 1 + random.Next(trial < 20 ? 40 : 400), features = 1 + random.Next(40);
            PointSet points = trial % 2 == 0
                ? Clouds.Blobs(count, features, 3, trial)
                : Clouds.Lattice(count, 1 + (features % 4), 3, trial);
            var options = new NeighbourOptions { Neighbours = 2 + random.Next(trial % 5 == 0 ? 300 : 30) };

            NeighbourResult found = NeighbourSearch.Run(points, options);

            Assert.Equal(1, found.Recall);
            Assert.Equal(count < options.Neighbours, found.Findings.Any(finding => finding.Code == "few_points"));
            for (int point = 0; point < count; point++)
            {
                Assert.Equal(NeighbourOracle.Nearest(points, point, options.Neighbours - 1), found.NeighboursOf(point));
            }
        }
    }

    [Theory]
    [InlineData(PointMetric.Euclidean, 1)]
    [InlineData(PointMetric.Euclidean, 1e36)]
    [InlineData(PointMetric.Euclidean, 1e-36)]
    [InlineData(PointMetric.Cosine, 1)]
    [InlineData(PointMetric.Cosine, 1e36)]
    [InlineData(PointMetric.Correlation, 1e-36)]
    public void DistancesAreTheSmallestOfTheMetricAtAnyScale(PointMetric metric, double scale)
    {
        PointSet points = Clouds.Blobs(90, 7, 3).Changed((point, _, value) => point < 3 ? 0 : value * scale);
        double unit = metric == PointMetric.Euclidean ? scale : 1;

        NeighbourResult found = NeighbourSearch.Run(points, new() { Metric = metric });

        for (int point = 0; point < points.Count; point++)
        {
            double[] all = [.. Sequence.UpTo(90).Select(to => NeighbourOracle.Distance(points, point, to, metric))];
            double[] least = [.. all.Order().Skip(1)];
            for (int rank = 0; rank < found.PerPoint; rank++)
            {
                Assert.Equal(least[rank] / unit, found.DistancesOf(point)[rank] / unit, 1e-5);
                Assert.Equal(least[rank] / unit, all[found.NeighboursOf(point)[rank]] / unit, 1e-5);
            }
        }

        Assert.Equal(
            metric == PointMetric.Euclidean ? [] : ["points_without_direction"],
            found.Findings.Select(each => each.Code));
    }

    [Theory]
    [InlineData(float.NaN, "the value in row 42, column 'f2' is missing")]
    [InlineData(float.NegativeInfinity, "the value in row 42, column 'f2' is infinite")]
    [InlineData(float.MinValue, "the value in row 42, column 'f2' is -3.4E+38, too far beyond")]
    public void AValueWithoutADistanceIsRefusedWithItsPlace(float bad, string expected)
    {
        PointSet points = Clouds.Blobs(50, 3, 1).Changed((point, feature, x) => (point, feature) == (41, 2) ? bad : x);

        Assert.StartsWith(expected, Assert.Throws<ArgumentException>(() => NeighbourSearch.Run(points)).Message);
    }

    [Theory]
    [InlineData(100, 5, 1, PointMetric.Euclidean, "--neighbours must be from 2")]
    [InlineData(100, 2, 15, PointMetric.Correlation, "correlation needs 3 features")]
    [InlineData(0, 5, 15, PointMetric.Euclidean, "no points")]
    [InlineData(3000, 20_000, 15, PointMetric.Euclidean, "principal components")]
    [InlineData(70_000_000, 30, 15, PointMetric.Euclidean, "limit of 66,666,666 for 30 features")]
    [InlineData(10_000_000, 30, 500, PointMetric.Euclidean, "give --neighbours 214")]
    public void HopelessCountsAreRefused(int count, int features, int neighbours, PointMetric metric, string cause)
    {
        var options = new NeighbourOptions { Neighbours = neighbours, Metric = metric };

        Assert.Contains(
            cause, Assert.Throws<ArgumentException>(() => NeighbourSearch.Check(count, features, options)).Message);
    }
}
