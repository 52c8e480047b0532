namespace ConsensusCluster.Core.Tests;

public class PointScanTests
{
    private static readonly ScanOptions Quick = new() { Runs = 5, Threads = 1 };

    public static IEnumerable<object[]> NoiseCases =>
        from kind in (string[])["gaussian", "uniform", "skewed", "heavy", "counts", "band"]
        from features in (int[])[2, 20]
        select new object[] { kind, features };

    [Theory]
    [MemberData(nameof(NoiseCases))]
    public void NoiseIsOnePopulation(string kind, int features)
    {
        ScanResult scan = Cells.Scan(Cells.Noise(kind, 1200, features, seed: 1));

        Assert.Equal((1, ScanVerdict.NoStructure), (scan.Recommended.Partition.CommunityCount, scan.Verdict));
        Assert.Equal("one_population", Assert.Single(scan.Findings).Code);
        Assert.InRange(scan.Consensus.Main.Assessment.AllConfidences().Average(), 0.8, 1);
        Assert.All(scan.Offers.Skip(1).SelectMany(offer => offer.Reasons), reason => Assert.False(reason.HasValley));
    }

    [Fact]
    public void TheArmsOfASkewedCloudAreNoPopulations()
    {
        var random = new Random(1);
        PointSet points = Cells.Of(10_000, 30, (_, _) => Math.Exp(0.8 * Cells.Normal(random)));

        Assert.Equal(1, Cells.Scan(points, Quick with { Runs = 3 }).Recommended.Partition.CommunityCount);
    }

    [Fact]
    public void APopulationWithNeighboursOnBothSidesStands()
    {
        var random = new Random(1);
        PointSet points =
            Cells.Of(900, 50, (point, feature) => Cells.Normal(random) + (feature == 0 ? point % 3 * 5 : 0));

        Assert.Equal(3, Cells.Scan(points).Recommended.Partition.CommunityCount);
    }

    [Theory]
    [InlineData(2)]
    [InlineData(10)]
    [InlineData(30)]
    public void TwoGaussiansFourApartAreTwoAndPartedAtTheFloor(int features)
    {
        (PointSet points, Partition truth) = Cells.Types(features, 4, seed: 2, 700, 700);

        ScanResult scan = Cells.Scan(points, Quick with { Truth = truth });

        // The best possible boundary scores 0.91, and the density falls by 0.73.
        Assert.Equal((2, ScanVerdict.Clear), (scan.Recommended.Partition.CommunityCount, scan.Verdict));
        Assert.InRange(scan.Consensus.Accuracy!.Consensus.AdjustedRand, 0.85, 1);
        Assert.Equal([1, 0], scan.Recommended.Reasons.Select(reason => reason.Nearest));
        Assert.InRange(scan.Recommended.Reasons[0].ValleyDepth!.Value, 0.45, 0.85);
        Assert.Equal(scan.Recommended.Partition, scan.Consensus.Main.Partition);
        Assessment assessment = scan.Consensus.Main.Assessment;
        int[] byConfidence = [.. Enumerable.Range(0, points.Count).OrderBy(assessment.Confidence)];
        Assert.InRange(points[byConfidence[0]][0], 0, 4);
        Assert.Equal(1 - scan.Recommended.Partition[byConfidence[0]], assessment.RunnerUp(byConfidence[0]));
        Assert.InRange(assessment.Confidence(byConfidence[200]), 0.9, 1);
    }

    [Fact]
    public void RareTypesSurviveBesideALargeOneThatStaysWhole()
    {
        (PointSet points, Partition truth) = Cells.Types(10, 10, seed: 3, 5000, 60, 12);

        ScanResult scan = Cells.Scan(points);

        Assert.Equal(truth, scan.Recommended.Partition);
        Assert.All(scan.Recommended.Reasons, reason => Assert.Equal((true, 1), (reason.HasValley, reason.ValleyDepth)));
        Assert.Contains(scan.Offers[1].Reasons, reason => reason.HasValley == false);
        Assert.Equal(2, scan.Offers[1].Reasons.Count(reason => reason.HasValley == true));
        Cells.AssertNested(scan);
    }

    [Fact]
    public void ARareTypeThatEveryRunSwallowsIsFoundAsAnIsland()
    {
        (PointSet points, Partition truth) = Cells.Types(30, 9, seed: 1, 12_000, 30);
        int[] rare = [.. Enumerable.Range(0, points.Count).Where(point => truth[point] == 1)];
        ScanOptions coarse = Quick with { Resolutions = [0.001], Runs = 3 };

        ScanResult plain = Cells.Scan(points, coarse with { Plain = true });

        Assert.Equal(0, Likeness.ShareOf(plain.Consensus.Ensemble.Partitions, rare));
        Assert.Equal(truth, Cells.Scan(points, coarse).Recommended.Partition);
    }

    [Fact]
    public void AFewDoubletsInTheGapDoNotHideARareType()
    {
        var random = new Random(5);
        PointSet points = Cells.Of(1545, 20, (point, feature) => (point, feature) switch
        {
            ( < 40, 0) => 20 + (2 * Cells.Normal(random)),
            ( < 40, _) => 2 * Cells.Normal(random),
            ( < 45, 0) => 10 + Cells.Normal(random),
            ( < 45, 1) => 4 + (0.1 * Cells.Normal(random)),
            ( < 45, _) => 0.1 * Cells.Normal(random),
            _ => Cells.Normal(random),
        });

        Partition found = Cells.Scan(points).Recommended.Partition;

        Assert.InRange(found.Sizes[found[0]], 40, 45);
    }

    [Fact]
    public void AGapBetweenCountsIsAValleyWhereItIsWiderThanTheirSteps()
    {
        var random = new Random(4);
        PointSet points = Cells.Of(1500, 2, (point, feature) =>
            Enumerable.Range(0, 6).Count(_ => random.Next(2) == 0) + (feature == 0 && point < 500 ? 12 : 0));

        Assert.Equal(Planted.Labelled(1500, point => point < 500 ? 0 : 1), Cells.Scan(points).Recommended.Partition);
    }

    [Theory]
    [InlineData(1, 1)]
    [InlineData(2, 1)]
    [InlineData(200, 1)]
    [InlineData(300, 3)]
    public void CopiesOfAFewPointsAreThosePoints(int count, int distinct)
    {
        PointSet points = Cells.Of(count, 3, (point, feature) => point % distinct == feature ? 5 : 0);

        Assert.Equal(Planted.Labelled(count, point => point % distinct), Cells.Scan(points).Recommended.Partition);
    }

    [Fact]
    public void UnderCosineAPointsLengthIsNoValley()
    {
        (PointSet types, Partition truth) = Cells.Types(6, 12, seed: 5, 0, 300, 300);
        PointSet points = Cells.Of(600, 6, (point, feature) => types[point][feature] * (point % 2 == 0 ? 1 : 100));

        Assert.Equal(truth, Cells.Scan(points, Quick with { Metric = PointMetric.Cosine }).Recommended.Partition);
    }

    [Theory]
    [InlineData(1, null)]
    [InlineData(2, null)]
    [InlineData(3, null)]
    [InlineData(5, "no_valley")]
    [InlineData(40, "no_valley")]
    public void AnyNumberOfClustersIsMetByTheShallowestValleysOrMarkedCuts(int wanted, string? warning)
    {
        // The first two types nearly touch.
        (PointSet near, Partition truth) = Cells.Types(5, 5, seed: 6, 400, 300, 100);
        PointSet points = Cells.Of(800, 5, (point, feature) => near[point][feature] + (truth[point] == 2 ? 6 : 0));

        ScanResult scan = Cells.Scan(points, Quick with { Clusters = wanted });

        Assert.Equal(wanted, scan.Consensus.Main.Partition.CommunityCount);
        Assert.Equal(warning, scan.Findings.SingleOrDefault(finding => finding.Severity == Severity.Warning)?.Code);
        Assert.Contains(scan.Offers, offer => offer.Partition.CommunityCount == 3);
        Assert.True(wanted != 2 || scan.Recommended.Partition.Sizes is [700, 100]);
        Cells.AssertNested(scan);
    }

    [Fact]
    public void ALeastSizeHoldsInEveryOffer()
    {
        ScanResult scan = Cells.Scan(Cells.Types(5, 5, seed: 7, 600, 400, 40).Points, Quick with { MinSize = 60 });

        Assert.All(scan.Offers, offer => Assert.InRange(offer.Partition.Sizes[^1], 60, 700));
    }

    [Fact]
    public void ThreadsChangeNothingAndAPlainScanIgnoresThePoints()
    {
        PointSet points = Cells.Types(8, 4.5, seed: 8, 500, 300, 200).Points;
        ScanOptions plain = Quick with { Plain = true, Resolutions = [0.5, 1] };

        Assert.Equal(Figures(Cells.Scan(points)), Figures(Cells.Scan(points, Quick with { Threads = 3 })));
        Assert.Equal(Figures(ScaleScan.Run(Cells.GraphOf(points), plain)), Figures(Cells.Scan(points, plain)));

        static object[] Figures(ScanResult scan) =>
        [
            .. scan.Scales.Select(scale => (scale.Partition, scale.Stability, scale.Rank)),
            .. scan.Offers.SelectMany(offer => offer.Reasons),
            .. scan.Consensus.Main.Assessment.AllConfidences(),
        ];
    }

    [Fact]
    public void PointsThatDoNotFitTheGraphAreRefused()
    {
        Graph graph = Graph.FromEdges(3, [(0, 1), (1, 2)]);

        Assert.All(
            [Cells.Of(2, 2, (_, _) => 0), Cells.Of(3, 2, (point, _) => point == 1 ? double.NaN : 0)],
            points =>
                Assert.Throws<ArgumentException>(() => ScaleScan.Run(graph, new ScanOptions { Points = points })));
    }
}
