namespace ConsensusCluster.Core.Tests;

public class GraphScanTests
{
    private static readonly ScanOptions Quick = new() { Runs = 4, Threads = 1 };

    [Theory]
    [InlineData("gaussian", 10)]
    [InlineData("uniform", 5)]
    [InlineData("skewed", 10)]
    [InlineData("heavy", 5)]
    [InlineData("counts", 5)]
    [InlineData("band", 10)]
    public void TheNeighbourGraphOfNoiseIsNeverClearNorCutToShreds(string kind, int features)
    {
        ScanResult scan = ScaleScan.Run(Cells.GraphOf(Cells.Noise(kind, 600, features, seed: 1)), Quick);

        Assert.NotEqual(ScanVerdict.Clear, scan.Verdict);
        Assert.Single(scan.Warnings);
        Assert.InRange(scan.Recommended.Partition.CommunityCount, 1, 20);
    }

    [Fact]
    public void NoiseIsNotClearAtAResolutionOfTheUsersEither()
    {
        Graph graph = Cells.GraphOf(Cells.Noise("gaussian", 600, 10, seed: 1));

        ScanResult scan = ScaleScan.Run(graph, Quick with { Resolutions = [8] });

        Assert.Equal((ScanVerdict.NoClearScale, 8), (scan.Verdict, Assert.Single(scan.Scales).Resolution));
        Assert.Equal(ScanVerdict.Clear, ScaleScan.Run(graph, Quick with { Resolutions = [8], Plain = true }).Verdict);
    }

    [Fact]
    public void WithLittleMemoryRunsAreMadeAgainAndTheResultIsTheSame()
    {
        Graph graph = Cells.GraphOf(Cells.Types(8, 5, seed: 1, 200, 150, 100, 50).Points);
        (ScanResult Scan, string[] Made) Within(long memory)
        {
            var log = new RunNames();
            return (ScaleScan.RunWithin(memory, graph, Quick with { Runs = 7 }, null, log, default), [.. log]);
        }

        var (roomy, tight) = (Within(long.MaxValue), Within(0));

        Assert.Equal(roomy.Made.Distinct(), roomy.Made);
        Assert.InRange(tight.Made.Length - roomy.Made.Length, 3, 3 * 3);
        Assert.Equal(roomy.Scan.Consensus.Ensemble.Partitions, tight.Scan.Consensus.Ensemble.Partitions);
        Assert.Equal(
            roomy.Scan.Scales.Select(scale => (scale.Partition, scale.Score, scale.Rank)),
            tight.Scan.Scales.Select(scale => (scale.Partition, scale.Score, scale.Rank)));
        Assert.Equal(roomy.Scan.Recommended.Reasons, tight.Scan.Recommended.Reasons);
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void DenseBlocksOfARandomGraphAreNotTakenForSlicesOfPoints(bool weighted)
    {
        var random = new Random(1);
        var builder = new GraphBuilder(weighted);
        foreach ((int a, int b) in Enumerable.Range(0, 200 * 200).Select(pair => Math.DivRem(pair, 200)))
        {
            if (a < b && random.NextDouble() < (a / 50 == b / 50 ? 0.35 : 0.08))
            {
                builder.Add(a, b, 1 + random.NextSingle());
            }
        }

        ScanResult scan = ScaleScan.Run(builder.Build(200), Quick);

        Assert.Equal((ScanVerdict.Clear, 4), (scan.Verdict, scan.Recommended.Partition.CommunityCount));
    }

    [Fact]
    public void LastingClustersBeatTheSlicesOfALargeOne()
    {
        (PointSet points, Partition truth) = Cells.Types(5, 12, seed: 2, 2500, 60);

        ScanResult scan = ScaleScan.Run(Cells.GraphOf(points), Quick);

        Assert.Equal((ScanVerdict.Clear, truth), (scan.Verdict, scan.Recommended.Partition));
        Assert.All(scan.Recommended.Reasons, reason => Assert.InRange(reason.Lifetime!.Value, 3, 20));
        Assert.InRange(ScaleScan.Run(Cells.GraphOf(points), Quick with { Plain = true }).Recommended.Resolution, 2, 99);
    }

    [Theory]
    [InlineData(1)]
    [InlineData(2)]
    public void OffersNestAndAbsorbedVerticesHaveALowConfidence(int seed)
    {
        Graph graph = Cells.GraphOf(Cells.Types(8, 5, seed, 400, 300, 200, 100).Points);
        ScanOptions options = Quick with { Clusters = 9 };

        ScanResult scan = ScaleScan.Run(graph, options);

        Assert.InRange(scan.Offers.Count, 2, 3);
        Cells.AssertNested(scan);
        Assert.Equal(scan.Recommended.Partition, scan.Consensus.Main.Partition);
        Partition median = Consensus.Find(graph, scan.Consensus.Ensemble).Partition;
        int[] absorbed = [.. Enumerable.Range(0, 1000).Where(vertex => median.Sizes[median[vertex]] == 1)];
        Assert.NotEmpty(absorbed);
        Assert.All(absorbed, vertex => Assert.InRange(scan.Consensus.Main.Assessment.Confidence(vertex), 0, 0.5));
        Assert.True(scan.Recommended.Partition.Sizes[^1] > 1);
    }

    [Fact]
    public void AnOfferThatProvesUnstableWithAllItsRunsIsWithdrawn()
    {
        Partition blocks = Planted.Blocks(64, 8);
        var surveyed = new Measurement(1, 3, Census.OfSettled(blocks, new CommunityWeights(8, [])), 0.63, 100);
        var choice = new ScaleChoice([surveyed], default);
        Assert.Equal(1, choice.Best);

        choice.JudgeAgain(surveyed with { Runs = 16, Stability = 0.52 });

        Assert.Null(choice.Best);
    }

    [Fact]
    public void OverlappingRunsAndSearchesChangeNothingAndReportOneEventAtATime()
    {
        Graph graph = Cells.GraphOf(Cells.Types(4, 6, seed: 3, 200, 150, 100).Points);
        var events = new Doorway();

        ScanResult alone = ScaleScan.Run(graph, Quick);
        ScanResult overlapped = ScaleScan.Run(graph, Quick with { Threads = 4 }, progress: events);

        Assert.Equal(alone.Scales.Select(Figures), overlapped.Scales.Select(Figures));
        Assert.Equal((1, 4 * alone.Scales.Count), (events.MostInside, events.Runs));

        static (Partition, double, int?) Figures(Scale scale) => (scale.Partition, scale.Score, scale.Rank);
    }

    [Fact]
    public void AFailingRunEndsTheScanWithItsOwnError()
    {
        var builder = new GraphBuilder(weighted: true);
        builder.Add(0, 1, -1);

        Assert.Contains(
            "weights of 0 or more",
            Assert.Throws<ArgumentException>(
                () => ScaleScan.Run(builder.Build(2), Quick with { Threads = 2 })).Message);
    }

    private sealed class Doorway : IProgress<PipelineEvent>
    {
        private int inside;

        public int MostInside { get; private set; }

        public int Runs { get; private set; }

        public void Report(PipelineEvent value)
        {
            MostInside = Math.Max(MostInside, Interlocked.Increment(ref inside));
            Runs += value is RunFinished ? 1 : 0;
            Thread.SpinWait(200);
            Interlocked.Decrement(ref inside);
        }
    }

    private sealed class RunNames : List<string>, IProgress<PipelineEvent>
    {
        public void Report(PipelineEvent value) => AddRange(value is RunFinished run ? [run.Name] : []);
    }
}
