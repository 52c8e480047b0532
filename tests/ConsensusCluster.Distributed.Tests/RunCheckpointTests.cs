using ConsensusCluster.Core;

namespace ConsensusCluster.Distributed.Tests;

public sealed class RunCheckpointTests : IDisposable
{
    private static readonly string Fixtures =
        Path.Combine(Repository.Root, "tests", "ConsensusCluster.Distributed.Tests", "Fixtures");

    private static readonly Graph Triangles =
        Graph.FromEdges(6, [(0, 1), (1, 2), (0, 2), (2, 3), (3, 4), (4, 5), (3, 5)]);
    private static readonly DetectionRun Sampled = new(DetectionAlgorithm.Leiden, 7) { Sample = 0.7 };

    private readonly TempFolder folder = new();
    private readonly EventRecorder log = new();

    public void Dispose() => folder.Dispose();

    [Fact]
    public void AJobStoppedAmongItsRunsRepeatsNone()
    {
        DetectionRun[] runs = [.. Enumerable.Range(0, 5).Select(seed => Sampled with { Seed = seed })];
        int finished = 0;
        Assert.Throws<OperationCanceledException>(() => NewHost(new CountingHost()).Detect(
            Sample.Small.Graph, runs, (_, _) =>
                _ = ++finished < 2 ? 0 : throw new OperationCanceledException(), default));
        var counter = new CountingHost();
        List<int> reported = [];

        Partition[] found = NewHost(counter).Detect(Sample.Small.Graph, runs, (run, _) => reported.Add(run), default);

        Assert.Equal(runs[2..], counter.Made);
        Assert.Equal([0, 1, 2, 3, 4], reported);
        Assert.Equal(runs.Select(run => new CommunityDetector(Sample.Small.Graph).Detect(run)), found);
        Assert.All(found, partition => Assert.NotEqual(0, partition.AbsentCount));
        Assert.StartsWith("took 2 of 5", Assert.Single(log.Named("resumed_runs")));
    }

    [Fact]
    public void EverySettingEdgeAndWeightIsInTheKey()
    {
        DetectionRun[] runs =
        [
            Sampled, Sampled with { Algorithm = DetectionAlgorithm.Louvain }, Sampled with { Seed = 8 },
            Sampled with { Quality = QualityFunction.ConstantPotts },
            Sampled with { Resolution = Math.BitIncrement(1) },
            Sampled with { Iterations = 3 }, Sampled with { FirstLevelOnly = true }, Sampled with { Sample = 1 },
        ];
        Graph[] graphs = [Graph.FromEdges(3, [(0, 1)]), Graph.FromEdges(3, [(0, 2)]), Graph.FromEdges(4, [(0, 1)]),
            Edge(2), Edge(3)];

        string[] keys = [.. graphs.SelectMany(graph =>
            runs.Select(run => RunCheckpoint.Key(Fingerprints.Of(graph), run)))];

        Assert.Equal(typeof(DetectionRun).GetProperties().Length, runs.Length - 1);
        Assert.Distinct(keys);

        static Graph Edge(float weight)
        {
            var builder = new GraphBuilder(weighted: true);
            builder.Add(0, 1, weight);
            return builder.Build(3);
        }
    }

    [Fact]
    public void TheFixtureOfVersion1IsFoundAndRead()
    {
        CopyRunFixture();
        var counter = new CountingHost();

        Partition found = NewHost(counter).Detect(Triangles, [Sampled], (_, _) => { }, default)[0];

        Assert.Empty(counter.Made);
        Assert.Equal(Partition.FromPartialLabels([0, 0, -1, 1, 1, -1]), found);
    }

    [Fact]
    public void AnyChangedOrMissingByteIsNoticedAndTheFileIsKept()
    {
        string file = CopyRunFixture();
        byte[] sound = File.ReadAllBytes(file);
        for (int at = 0; at < sound.Length; at++)
        {
            foreach (byte[] damaged in (byte[][])[sound[..at],
                [.. sound[..at], (byte)(sound[at] ^ 1), .. sound[(at + 1)..]]])
            {
                File.WriteAllBytes(file, damaged);
                var error = Assert.Throws<ClusterSetupException>(
                    () => NewHost(new CountingHost()).Detect(Triangles, [Sampled], (_, _) => { }, default));
                Assert.StartsWith($"{file}: this checkpoint is damaged", error.Message);
                Assert.Equal(damaged, File.ReadAllBytes(file));
            }
        }
    }

    // Version 1.0 wrote the fixture for this graph with --runs 3. Today's detector makes other runs on it.
    [Fact]
    public void ASearchThatVersion1SavedWithoutItsRunsResumesAndLeavesLaterJobsAlone()
    {
        const int Count = 33_000;
        var ring = Graph.FromEdges(
            Count,
            Enumerable.Range(0, Count)
                .SelectMany(v => new[] { (v, (v + 1) % Count), (v, (v + 2 + (v * v % 7)) % Count) }));
        var options = new PipelineOptions
        {
            Runs = DetectionPlan.Parse(["leiden"], 3),
            Search = new ConsensusOptions { Merges = false }
        };
        GroupConsensus Run(JobHost? host) => ConsensusPipeline.Run(ring, [], options, host).Main;
        GroupConsensus Resume() => Run(JobHost.InProcess().WithCheckpoints(folder.Root, log.Write));
        File.Copy(Path.Combine(Fixtures, "version-1-made-runs.checkpoint"), folder.PathOf("search-1.checkpoint"));

        Assert.Equal([5_166_053, 5_166_053], [Resume().TotalDistance, Resume().TotalDistance]);
        Assert.Equal((2, 1), (log.Named("resumed").Length, log.Named("resumed_runs").Length));

        File.Delete(folder.PathOf("search-1.checkpoint"));
        Assert.Equal(Run(null).Partition, Resume().Partition);
    }

    private string CopyRunFixture()
    {
        string fixture = Assert.Single(Directory.GetFiles(Fixtures, "run-*.checkpoint"));
        File.Copy(fixture, folder.PathOf(Path.GetFileName(fixture)));
        return folder.PathOf(Path.GetFileName(fixture));
    }

    private ResumableDetection NewHost(IDetectionHost inner) =>
        new(inner, new CheckpointFolder(folder.Root, log.Write), 1);

    private sealed class CountingHost : IDetectionHost
    {
        public List<DetectionRun> Made { get; } = [];

        public Partition[] Detect(
            Graph graph, IReadOnlyList<DetectionRun> runs, Action<int, Partition> onFinished,
            CancellationToken cancellation)
        {
            Made.AddRange(runs);
            return new LocalDetectionHost(1).Detect(graph, runs, onFinished, cancellation);
        }
    }
}
