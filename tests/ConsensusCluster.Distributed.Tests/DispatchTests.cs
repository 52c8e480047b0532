using Akka.Actor;
using Akka.TestKit;
using ConsensusCluster.Core;

namespace ConsensusCluster.Distributed.Tests;

/// <summary>How the coordinator hands out detection runs. Probes play the workers.</summary>
public sealed class DispatchTests : ActorTest
{
    private static readonly Graph Pair = Graph.FromEdges(2, [(0, 1)]);

    private readonly TaskCompletionSource done = new();
    private readonly EventRecorder log = new();

    [Fact]
    public async Task ANewcomerGetsOnlyRunsThatWaitAndAFreeThreadGetsTheNext()
    {
        IActorRef coordinator = Begin(runs: 4);
        TestProbe first = Join(coordinator, port: 1, threads: 2);
        Detect[] begun = [first.ExpectMsg<Detect>(), first.ExpectMsg<Detect>()];

        TestProbe newcomer = Join(coordinator, port: 2, threads: 1);
        Detect third = newcomer.ExpectMsg<Detect>();
        Finish(coordinator, newcomer, third);
        Detect fourth = newcomer.ExpectMsg<Detect>();

        Assert.Equal([0, 1, 2, 3], [begun[0].Index, begun[1].Index, third.Index, fourth.Index]);
        newcomer.ExpectMsg(new Collected(third.Step, third.Index));
        Finish(coordinator, newcomer, fourth);
        Array.ForEach(begun, run => Finish(coordinator, first, run));
        await done.Task.WaitAsync(TimeSpan.FromMinutes(1));
    }

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public async Task OnlyWorkersThatWereGivenUpCountAsLost(bool lost)
    {
        IActorRef coordinator = Begin(runs: 1);
        for (int port = 1; port <= 12; port++)
        {
            Detect run = Join(coordinator, port, threads: 1).ExpectMsg<Detect>();
            coordinator.Tell(new Accepted(run.Step, run.Index), new Remote(At(port)));
            coordinator.Tell(new Coordinator.WorkerGone(At(port), lost));
        }

        TestProbe last = Join(coordinator, port: 13, threads: 1);
        if (lost)
        {
            Assert.StartsWith(
                "detection run 0 has lost 12 workers",
                (await Assert.ThrowsAsync<ClusterException>(() => done.Task)).Message);
            return;
        }

        Finish(coordinator, last, last.ExpectMsg<Detect>());
        await done.Task.WaitAsync(TimeSpan.FromMinutes(1));
    }

    [Fact]
    public void AStuckRunIsLoggedAndThoseThatWaitForItAreNotTakenForUnanswered()
    {
        IActorRef coordinator = Begin(runs: 3, "resend-interval = 10ms, straggler-after = 1500ms, worker-wait = 1s");
        IActorRef stuck = Spawn(() => new Stuck());
        coordinator.Tell(new Coordinator.WorkerUp(At(1), stuck, Threads: 1));

        log.WaitFor("straggler", "detection run 0 is still running on local");

        Assert.EndsWith("with 0 of 3 done", log.Named("straggler")[0]);
        Assert.False(done.Task.IsCompleted);
    }

    [Fact]
    public async Task RunsWithoutAnyWorkerEndInAnError()
    {
        Begin(runs: 1, "resend-interval = 10ms, worker-wait = 100ms");

        Assert.StartsWith(
            "no worker has answered for detection run 0",
            (await Assert.ThrowsAsync<ClusterException>(() => done.Task)).Message);
    }

    private static Address At(int port) => new("akka.tcp", Node.SystemName, "worker", port);

    private static void Finish(IActorRef coordinator, TestProbe worker, Detect run) => coordinator.Tell(
        new Finished(run.Step, run.Index, 0, RunPacking.Pack(Partition.FromLabels([0, 0])).Inline), worker);

    private IActorRef Begin(int runs, string settings = "resend-interval = 1h")
    {
        IActorRef coordinator = Spawn(() => new Coordinator(TestActor, OptionsWith(settings) with { Log = log.Write }));
        DetectionRun[] plan =
            [.. Enumerable.Range(0, runs).Select(seed => new DetectionRun(DetectionAlgorithm.Leiden, seed))];
        var job = new DetectionJob(Broadcast.Of(Pair, holders: 0), Pair.VertexCount, plan, (_, _) => { });
        coordinator.Tell(new Coordinator.Begin(job, done));
        return coordinator;
    }

    private TestProbe Join(IActorRef coordinator, int port, int threads)
    {
        TestProbe worker = CreateTestProbe();
        coordinator.Tell(new Coordinator.WorkerUp(At(port), worker.Ref, threads));
        return worker;
    }

    private sealed class Stuck : UntypedActor
    {
        protected override void OnReceive(object message) =>
            Sender.Tell(new Accepted(((Detect)message).Step, ((Detect)message).Index));
    }

    private sealed class Remote(Address node) : MinimalActorRef
    {
        public override IActorRefProvider Provider => throw new NotSupportedException();

        public override ActorPath Path { get; } = new RootActorPath(node) / "user" / "run";
    }
}
