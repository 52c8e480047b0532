using ConsensusCluster.Core;

namespace ConsensusCluster.Distributed.Tests;

/// <summary>Whose a folder is, and what a whole job finds in it.</summary>
public sealed class JobCheckpointTests : IDisposable
{
    private static readonly string Fixtures =
        Path.Combine(Repository.Root, "tests", "ConsensusCluster.Distributed.Tests", "Fixtures");

    private static readonly Graph First = Sample.Small.Graph, Second = new Sample(600, seed: 2).Graph;
    private static readonly PipelineOptions ThreeRuns = new() { Runs = DetectionPlan.Parse(["leiden"], 3) };

    // Few enough for a finding, and for an exact search.
    private static readonly PointSet Line = new(new float[] { 0, 1, 3, 7, 8, 20 }, ["x"]);

    private readonly TempFolder folder = new();
    private readonly EventRecorder log = new();

    public void Dispose() => folder.Dispose();

    [Fact]
    public void AnotherJobIsRefusedAtItsStartAndChangesNothing()
    {
        ConsensusPipeline.Run(First, [], ThreeRuns, Begin("run", First));
        string[] files = Directory.GetFiles(folder.Root);

        Assert.All<Action>(
            [
                () => Begin("scan", First), () => Begin("run", Second), () => Begin("run", First, Second),
                () => Begin(new JobOutline("run", 3) { Points = Line }),
                () => Begin(new JobOutline("run", 3) { Graphs = [First], Partitions = [Partition.FromLabels([0])] }),
            ],
            begin => Assert.Contains(
                "job.checkpoint: this checkpoint was made from other inputs or options",
                Assert.Throws<ClusterSetupException>(begin).Message));
        Assert.Equal(files, Directory.GetFiles(folder.Root));
    }

    [Fact]
    public void AJobThatSavedNothingLeavesTheFolderToTheNext()
    {
        Begin("run", First);

        ConsensusPipeline.Run(Second, [], ThreeRuns, Begin("run", Second));

        Assert.Throws<ClusterSetupException>(() => Begin("run", First));
    }

    [Fact]
    public void WithoutTheJobsFileAFolderIsToldByItsRunsBeforeAnyIsMade()
    {
        ConsensusPipeline.Run(First, [], ThreeRuns, JobHost.InProcess().WithCheckpoints(folder.Root));
        string[] files = Directory.GetFiles(folder.Root);

        Assert.Throws<ClusterSetupException>(() => ConsensusPipeline.Run(Second, [], ThreeRuns, Begin("run", Second)));
        Assert.Equal(files, Directory.GetFiles(folder.Root));

        Assert.Empty(ConsensusPipeline.Run(First, [], ThreeRuns, Begin("run", First)).Main.RoundReports);
        Assert.Throws<ClusterSetupException>(() => Begin("run", Second));
    }

    [Fact]
    public void AJobOnSeveralGraphsResumesInAnyOrder()
    {
        Partition[] Solve(params Graph[] order)
        {
            JobHost host = Begin("track", First, Second);
            return [.. order.Select(graph => ConsensusPipeline.Run(graph, [], ThreeRuns, host).Main.Partition)];
        }

        Partition saved = Solve(First)[0];
        Partition[] found = Solve(Second, First);

        Assert.Equal([ConsensusPipeline.Run(Second, [], ThreeRuns).Main.Partition, saved], found);
        Assert.Equal([folder.PathOf("search-1.checkpoint")], log.Field<string>("resumed", "file"));
        Assert.True(File.Exists(folder.PathOf("search-2.checkpoint")));
    }

    [Fact]
    public void ASavedGraphComesBackWithItsRecallAndFindingsAndOnlyForItsOwnOptions()
    {
        var sample = new SamplePoints(12);
        sample.AssertJoinedBy(NewHost());

        Assert.NotEmpty(sample.AssertJoinedBy(NewHost()).Findings);
        Assert.Single(log.Named("resumed_graph"));
        NeighbourOptions[] options =
            [new(), new() { Neighbours = 4 }, new() { Metric = PointMetric.Cosine }, new() { Seed = 2 }];
        Assert.Distinct(
            [GraphCheckpoint.Key(Line, new()), .. options.Select(each => GraphCheckpoint.Key(sample.Points, each))]);
        Assert.Equal(typeof(NeighbourOptions).GetProperties().Length, options.Length);
    }

    [Fact]
    public void TheFixturesOfAJobAndItsGraphInVersion1StillResume()
    {
        foreach (string file in Directory.GetFiles(Path.Combine(Fixtures, "points-1")))
        {
            File.Copy(file, folder.PathOf(Path.GetFileName(file)));
        }

        NeighbourGraph saved = Begin(new JobOutline("run", 3) { Points = Line }).Neighbours(Line, new(), null, default);

        Assert.Single(log.Named("resumed_graph"));
        Assert.Equal((15, 1.0), (saved.Graph.EdgeCount, saved.Recall));
        Assert.Equal("few_points", Assert.Single(saved.Findings).Code);
        Assert.Equal([1f], saved.Graph.EarlierWeights(1));
    }

    private JobHost NewHost() => JobHost.InProcess().WithCheckpoints(folder.Root, log.Write);

    private JobHost Begin(string options, params Graph[] graphs) =>
        Begin(new JobOutline(options, 3) { Graphs = graphs });

    private JobHost Begin(JobOutline job)
    {
        JobHost host = NewHost();
        host.Begin(job);
        return host;
    }
}
