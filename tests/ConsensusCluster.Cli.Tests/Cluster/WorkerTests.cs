namespace ConsensusCluster.Cli.Tests;

[Collection(nameof(ClusterJob))]
public sealed class WorkerTests(ClusterJob job) : ClusterTest(job)
{
    [Fact]
    public void TwoWorkersGiveTheLocalBytesForOneJobAfterAnother()
    {
        NodeProcess[] workers = [StartWorker().Follow(), StartWorker().Follow()];
        Array.ForEach(workers, worker => worker.WaitFor("waiting"));

        NodeProcess coordinator = StartCoordinator([.. Job.Inputs, "--workers", "2"]);
        AssertResult(coordinator, Job.Expected);

        Assert.All(coordinator.Events("round"), round => Assert.Equal(2, round.GetProperty("nodes").GetInt32()));
        Assert.Equal(2, coordinator.WaitFor("loaded").GetProperty("nodes").GetInt32());
        long[] sent =
            [.. coordinator.Events("barrier").Select(barrier => barrier.GetProperty("bytes_sent").GetInt64())];
        Assert.InRange(sent[^1], 1, sent[0] / 100);
        Assert.All(workers, worker =>
        {
            worker.WaitFor("job_ended");
            Assert.Single(worker.Events("fetched", "the ensemble"));
        });

        string[] second = [.. Job.Graph, "--detect", "leiden", "--runs", "4", "--refine"];
        AssertResult(
            StartCoordinator([.. second, "--workers", "2"]),
            Executable.Run(Folder, ["run", .. second, "--in-process"]).Succeeded().Output);
        Array.ForEach(workers, worker => worker.WaitFor("detected"));
    }

    [Fact]
    public void WorkersResumeTheCheckpointsOfRelease1()
    {
        string[] inputs = [.. StoredFileTests.Halves("refine", Folder), "--refine"];
        StartWorker().Follow();

        NodeProcess coordinator = StartCoordinator([.. inputs, "--checkpoint", "."]);

        AssertResult(coordinator, Executable.Run(Folder, ["run", .. inputs, "--in-process"]).Succeeded().Output);
        Assert.Equal(2, coordinator.Events("resumed").Length);
    }

    [UnixFact]
    public void AWorkerLeavesCleanlyOnSigterm()
    {
        NodeProcess coordinator = StartCoordinator([.. Job.Inputs, "--workers", "2"]), worker = StartWorker().Follow();
        coordinator.WaitFor("waiting", "1 joined");
        worker.WaitFor("member", "joined", times: 2);

        worker.Signal("TERM");

        worker.AssertExit(0);
        coordinator.WaitFor("member", "\"left\"");
        coordinator.Signal("INT");
        coordinator.AssertExit(130);
    }

    [Fact]
    public void AStrangerIsRefusedAndTheJobGoesOn()
    {
        Executable.Run(Folder, "certs", "theirs").Succeeded();
        NodeProcess coordinator = StartCoordinator(Job.Inputs), plain = Start("worker", "--join", Address).Follow();
        NodeProcess foreign = Start("worker", "--join", Address, "--tls", "theirs");

        foreign.AssertExit(1);
        Assert.Single(foreign.Events("error", "certificate is not from this worker's authority"));
        plain.WaitFor("waiting");
        StartWorker().Follow();

        AssertResult(coordinator, Job.Expected);
        Assert.Single(coordinator.Events("member", "\"role\":\"worker\",\"status\":\"joined\""));
        Assert.Empty(plain.Events("member"));
    }

    [Fact]
    public void TheDefaultRunGivesTheSameBytesAndLeavesNoFile()
    {
        Assert.Equal(Job.Expected, Executable.Run(Folder, ["run", .. Job.Inputs, "--shards", "7"]).Succeeded().Output);
        Assert.Empty(Directory.GetFileSystemEntries(Folder.Root));
    }

    [Theory]
    [InlineData("run --listen 0.0.0.0:0", "give --tls DIR")]
    [InlineData("run --listen 7400", "--listen takes HOST:PORT")]
    [InlineData("run --workers 2", "need --listen")]
    [InlineData("run --listen 127.0.0.1:0 --in-process", "--in-process runs without a cluster")]
    [InlineData("run --config missing.conf", "missing.conf: cannot read")]
    [InlineData("worker --join 127.0.0.1:0", "--join takes the address")]
    [InlineData("worker --join ADDRESS --listen 0.0.0.0:0", "give --tls DIR")]
    [InlineData("worker --join ADDRESS --tls nowhere", "ca.crt: no such file")]
    public void BadSetupGetsOneLineAndStatus2(string command, string cause)
    {
        string[] arguments = command.Replace("ADDRESS", Address, StringComparison.Ordinal).Split(' ');

        Finished run = Executable.Run(Folder, arguments[0] == "run" ? [.. arguments, .. Job.Inputs] : arguments);

        Assert.Equal(2, run.Status);
        Assert.Contains(cause, Assert.Single(run.LogLines));
    }
}
