namespace ConsensusCluster.Core.Tests;

public class ScaleScanTests
{
    // 4 types of 5 subtypes of 20 vertices.
    private static readonly Graph Nested =
        Random(400, (u, v) => u / 20 == v / 20 ? 0.8 : u / 100 == v / 100 ? 0.1 : 0.002);

    [Fact]
    public void OffersBothTheTypesAndTheSubtypes()
    {
        ScanResult scan = ScaleScan.Run(Nested);

        Assert.Equal(ScanVerdict.Clear, scan.Verdict);
        Assert.Empty(scan.Warnings);
        Assert.Equal(
            [Planted.Blocks(400, 100), Planted.Blocks(400, 20)],
            scan.Offers.Take(2).Select(offer => offer.Partition).OrderBy(partition => partition.CommunityCount));
        Assert.Equal(scan.Scales.Max(scale => scale.Score), scan.Recommended.Score);
    }

    [Fact]
    public void AThirdOfferLiesOnTheOtherSideOfTheRecommendation()
    {
        // Stable scales of 2, 4, 8, 16 and 32 blocks, with more merit the finer they are.
        Graph path = Graph.FromEdges(640, Enumerable.Range(1, 639).Select(vertex => (vertex - 1, vertex)));
        Measurement[] scales = [.. Enumerable.Range(1, 5).Select(level => new Measurement(
            level, 1, Census.Of(path, Planted.Blocks(640, 640 >> level), [], default), 1, Evidence: 100 * level))];

        List<double> offers = new ScaleChoice(scales, new Parallelism(1)).Offers(recommended: 2);

        Assert.Equal([2, 5, 1], offers);
    }

    [Fact]
    public void ClimbsPastItsFirstRangeToCommunitiesThatResolution1Merges()
    {
        const int Size = 5, Count = 800 * Size;
        IEnumerable<(int, int)> ring = Enumerable.Range(0, Count / Size).Select(clique => clique * Size)
            .SelectMany(first => Planted.Pairs(Size).Select(pair => (first + pair.U, first + pair.V))
                .Append((first, (first + Size + 1) % Count)));

        ScanResult scan = ScaleScan.Run(Graph.FromEdges(Count, ring), new ScanOptions { Runs = 3 });

        Assert.Equal(Planted.Blocks(Count, Size), scan.Recommended.Partition);
        Assert.True(scan.Recommended.Resolution > 16);
    }

    [Fact]
    public void ALargeGraphIsSurveyedWithFewRunsAndEachPlainOfferIsThePipelinesAnswer()
    {
        Graph graph = Random(1600, (u, v) => u / 100 == v / 100 ? 0.8 : u / 400 == v / 400 ? 0.17 : 0.005);

        ScanResult scan = ScaleScan.Run(graph, new ScanOptions { Runs = 6, Seed = 7, Plain = true });

        Assert.All(scan.Scales, scale => Assert.Equal(scale.Rank is null ? 3 : 6, scale.Runs));
        Assert.InRange(scan.Offers.Count, 2, 3);
        foreach (Scale offer in scan.Offers)
        {
            IReadOnlyList<NamedRun> runs =
                DetectionPlan.Parse([FormattableString.Invariant($"leiden:resolution={offer.Resolution}")], 6, 7);
            PipelineResult alone = ConsensusPipeline.Run(graph, [], new PipelineOptions { Runs = runs });
            Assert.Equal(alone.Main.Partition, offer.Partition);
            Assert.Equal(offer.Rank == 1, alone.Inputs.SequenceEqual(scan.Consensus.Inputs));
        }
    }

    [Theory]
    [InlineData(600, 0.005)]
    [InlineData(600, 0.02)]
    [InlineData(60, 0.2)]
    [InlineData(20, 1)]
    [InlineData(20, 0)]
    [InlineData(1, 0)]
    public void ARandomGraphHasNoStructure(int vertices, double density)
    {
        ScanResult scan = ScaleScan.Run(Random(vertices, (_, _) => density), new ScanOptions { Runs = 4 });

        Assert.Equal((ScanVerdict.NoStructure, true), (scan.Verdict, scan.IsFallback));
        Assert.True(Assert.Single(scan.Offers).Census.Weights.Links.All(link => link.IsInside));
        Assert.StartsWith("no structure", Assert.Single(scan.Warnings));
    }

    [Fact]
    public void OnATorusNoScaleStandsOut()
    {
        const int Side = 30, Count = Side * Side;
        Graph torus = Graph.FromEdges(
            Count, Enumerable.Range(0, Count).SelectMany(v => new[] { (v, (v + 1) % Count), (v, (v + Side) % Count) }));

        ScanResult scan = ScaleScan.Run(torus);

        Assert.Equal(
            (ScanVerdict.NoClearScale, 1), (scan.Verdict, Assert.Single(scan.Offers).Partition.CommunityCount));
    }

    [Fact]
    public void WeightsAloneCanHoldTheStructure()
    {
        var builder = new GraphBuilder(weighted: true);
        foreach ((int u, int v) in Planted.Pairs(60))
        {
            builder.Add(u, v, u / 20 == v / 20 ? 0.009f : 0.001f);
        }

        ScanResult scan = ScaleScan.Run(builder.Build(60), new ScanOptions { Runs = 4 });

        Assert.Equal((ScanVerdict.Clear, Planted.Blocks(60, 20)), (scan.Verdict, scan.Recommended.Partition));
    }

    [Theory]
    [InlineData(4, 4)]
    [InlineData(20, 20)]
    [InlineData(1, 1)]
    public void ANumberOfClustersIsMet(int wanted, int found)
    {
        ScanResult scan = ScaleScan.Run(Nested, new ScanOptions { Clusters = wanted, Runs = 4 });

        Assert.Equal(found, scan.Recommended.Fragments.MainCommunities);
        Assert.Empty(scan.Warnings);
    }

    [Fact]
    public void ANumberOfClustersThatNoScaleHasIsSaidToBeMissed()
    {
        Graph cliques = Random(60, (u, v) => u / 10 == v / 10 ? 1 : 0);

        ScanResult scan = ScaleScan.Run(cliques, new ScanOptions { Clusters = 3, Runs = 4 });

        Assert.Equal(Planted.Blocks(60, 10), scan.Recommended.Partition);
        Assert.Equal(
            "could not meet 3 clusters: the nearest stable scale has 6 clusters",
            Assert.Single(scan.Warnings));
    }

    [Fact]
    public void NeitherTheTruthNorTheThreadsChangeAnything()
    {
        var options = new ScanOptions { Resolutions = [4, 0.5, 1, 4], Runs = 4 };
        Partition misleading = Planted.Blocks(400, 50);

        ScanResult plain = ScaleScan.Run(Nested, options with { Threads = 1 });
        ScanResult scored = ScaleScan.Run(Nested, options with { Threads = 3, Truth = misleading });

        Assert.Equal([0.5, 1, 4], plain.Scales.Select(scale => scale.Resolution));
        Assert.Equal(plain.Scales.Select(Figures), scored.Scales.Select(Figures));
        Assert.All(
            scored.Scales,
            scale => Assert.Equal(PartitionDistances.Between(scale.Partition, misleading), scale.Accuracy));

        static (Partition, double, double, int?) Figures(Scale scale) =>
            (scale.Partition, scale.Stability, scale.Score, scale.Rank);
    }

    [Fact]
    public void ProgressCanCancel()
    {
        using var stop = new CancellationTokenSource();
        Assert.ThrowsAny<OperationCanceledException>(() =>
            ScaleScan.Run(Nested, progress: new AtFirstScale(stop), cancellation: stop.Token));
    }

    [Fact]
    public void OptionsThatCannotWorkAreRefused() => Assert.All<ScanOptions>(
        [
            new() { Runs = 1 }, new() { Clusters = 0 }, new() { Resolutions = [] },
            new() { Resolutions = [1, double.NaN] }, new() { Truth = Planted.Blocks(4, 2) },
        ],
        options => Assert.Throws<ArgumentException>(() => ScaleScan.Run(Nested, options)));

    private static Graph Random(int vertices, Func<int, int, double> chance)
    {
        var random = new Random(1);
        return Graph.FromEdges(
            vertices, Planted.Pairs(vertices).Where(pair => random.NextDouble() < chance(pair.Item1, pair.Item2)));
    }

    private sealed class AtFirstScale(CancellationTokenSource stop) : IProgress<PipelineEvent>
    {
        public void Report(PipelineEvent value)
        {
            if (value is ScaleMeasured)
            {
                stop.Cancel();
            }
        }
    }
}
