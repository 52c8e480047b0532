namespace ConsensusCluster.Cli.Tests;

[Collection(nameof(ClusterJob))]
public sealed class TrackOnWorkersTests(ClusterJob job) : ClusterTest(job)
{
    [Fact]
    public void WorkersFinishATimelineFromHalfOfItsCheckpointsWithTheLocalBytes()
    {
        string[] track = ["track", "--graph", TrackTests.Seasons, "--runs", "4", "--checkpoint", "saved"];
        StartWorker().Follow();
        string expected = Executable.Run(Folder, [.. track, "--in-process"]).Succeeded().Output;
        string[] saved = [.. Directory.GetFiles(Folder.PathOf("saved"), "run-*").Order()];
        Array.ForEach(
            [.. saved[..(saved.Length / 2)], .. Directory.GetFiles(Folder.PathOf("saved"), "search-*")], File.Delete);

        NodeProcess coordinator = Start([.. track, "--listen", Address, "--output", "out.tsv", .. Job.Tls]).Follow();

        AssertResult(coordinator, expected);
        Assert.Equal(16, coordinator.Events("resumed_runs").Sum(taken => taken.GetProperty("saved").GetInt32()));
        Assert.NotEmpty(coordinator.Events("barrier"));
    }
}
