using System.Text.Json;

namespace ConsensusCluster.Cli.Tests;

/// <summary>
/// Faults with default settings. With this many ranges or runs a worker logs several pipes' worth, so the job cannot
/// end before the test has struck: see <see cref="NodeProcess"/>.
/// </summary>
[Collection(nameof(ClusterJob))]
public sealed class FaultTests(ClusterJob job) : ClusterTest(job)
{
    private const string SecondRound = "\"round\":2,";

    private string[] ManyRanges => [.. Job.Inputs, "--shards", "240"];

    [Fact]
    public void TheOldestWorkerIsKilledInMidRound()
    {
        NodeProcess coordinator = StartCoordinator([.. ManyRanges, "--workers", "2"]), victim = StartWorker();
        coordinator.WaitFor("waiting", "1 joined");
        StartWorker().Follow();
        victim.WaitFor("proposed", SecondRound);

        victim.Kill();

        AssertResult(coordinator, Job.Expected);
        Assert.NotEmpty(coordinator.Events("member", "\"lost\""));
        Assert.Equal(1, coordinator.Events("round")[^1].GetProperty("nodes").GetInt32());
    }

    [Fact]
    public void TheOnlyWorkerIsKilledDuringTheTransferAndANewOneArrives()
    {
        NodeProcess coordinator = StartCoordinator(ManyRanges), victim = StartWorker();
        victim.WaitFor("fetching");

        victim.Kill();
        StartWorker().Follow();

        AssertResult(coordinator, Job.Expected);
        Assert.NotEmpty(coordinator.Events("member", "\"lost\""));
    }

    [Fact]
    public void DetectionOutlivesAWorker()
    {
        string[] detection = ["--graph", Executable.ExampleGraph, "--detect", "louvain", "--runs", "1600"];
        NodeProcess coordinator = StartCoordinator([.. detection, "--workers", "2"]), victim = StartWorker();
        StartWorker().Follow();
        victim.WaitFor("detected");

        victim.Kill();

        AssertResult(coordinator, Executable.Run(Folder, ["run", .. detection, "--in-process"]).Succeeded().Output);
        Assert.NotEmpty(coordinator.Events("member", "\"lost\""));
    }

    [UnixFact]
    public void AFrozenWorkerIsGivenUpAndRejoinsWhenItWakes()
    {
        NodeProcess coordinator = StartCoordinator(ManyRanges), sleeper = StartWorker();
        sleeper.WaitFor("proposed", SecondRound);

        sleeper.Signal("STOP");
        coordinator.WaitFor("member", "\"lost\"");
        sleeper.Follow().Signal("CONT");

        AssertResult(coordinator, Job.Expected);
        Assert.NotEmpty(sleeper.Events("cut_off"));
    }

    [Fact]
    public void AKilledCoordinatorResumesFromItsCheckpoint()
    {
        string[] arguments = [.. ManyRanges, "--checkpoint", "saved"];
        NodeProcess first = StartCoordinator(arguments), worker = StartWorker();
        worker.WaitFor("proposed", SecondRound);

        first.Kill();
        Assert.False(File.Exists(Folder.PathOf("out.tsv")));
        worker.Follow();
        NodeProcess second = StartCoordinator(arguments);

        AssertResult(second, Job.Expected);
        JsonElement resumed = Assert.Single(second.Events("resumed"));
        Assert.Equal(
            resumed.GetProperty("round").GetInt32() + 1, second.Events("round")[0].GetProperty("round").GetInt32());

        Finished foreign = Executable.Run(
            Folder, ["run", .. Job.Inputs, "--in-process", "--agreement", "0.6", "--checkpoint", "saved"]);
        Assert.Equal(2, foreign.Status);
        Assert.Contains(
            "search-1.checkpoint: this checkpoint was made from other inputs or options", foreign.LogLines[^1]);
    }
}
