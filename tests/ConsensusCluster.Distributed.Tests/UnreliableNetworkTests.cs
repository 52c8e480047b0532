using Akka.Actor;
using ConsensusCluster.Core;

namespace ConsensusCluster.Distributed.Tests;

/// <summary>
/// The real coordinator and entities, with every message serialized and then lost, delayed or repeated at random.
/// </summary>
public sealed class UnreliableNetworkTests : ActorTest
{
    private readonly NodeOptions options = OptionsWith("resend-interval = 30ms, chunk-timeout = 50ms, attempts = 1000");

    [Theory]
    [InlineData(1)]
    [InlineData(2)]
    public void TheSearchGivesTheSameResult(int seed)
    {
        var network = new Network(this, seed);

        Sample.Large.AssertSolvedBy(new ActorHost(StartCoordinator(network), options, shards: 3, holders: 2));

        Assert.All(network.Mishaps, count => Assert.InRange(count, 1, int.MaxValue));
    }

    [Fact]
    public async Task DetectionGivesTheSamePartitions()
    {
        DetectionRun[] runs =
            [.. Enumerable.Range(0, 6).Select(seed => new DetectionRun((DetectionAlgorithm)(seed % 3), seed))];
        List<int> finished = [];
        var job = new DetectionJob(Sample.Large.Graph, runs, (run, _) => finished.Add(run));
        var done = new TaskCompletionSource();

        StartCoordinator(new Network(this, 3)).Tell(new Coordinator.Begin(job, done));
        await done.Task.WaitAsync(TimeSpan.FromMinutes(2));

        Assert.Equal(
            new LocalDetectionHost(0).Detect(Sample.Large.Graph, runs, (_, _) => { }, default), job.Partitions);
        Assert.Equal(Enumerable.Range(0, runs.Length), finished.Order());
    }

    private IActorRef StartCoordinator(Network network)
    {
        IActorRef? region = null;
        IAssignmentExecutor[] nodes =
            [
                new FaultyExecutor(new AssignmentExecutor(options, "first", () => region!), network),
                new AssignmentExecutor(options, "second", () => region!)];
        IActorRef[] entities =
            [.. Enumerable.Range(0, 6).Select(index => Spawn(() => new RangeWorker(nodes[index % 2])))];
        region = new Relay(Sys, (message, sender) => network.Send(entities[Relay.EntityOf(message)], message, sender));
        IActorRef coordinator = Spawn(() => new Coordinator(region, options));
        for (int node = 0; node < 2; node++)
        {
            IActorRef worker =
                Spawn(() => new DetectionWorker(new FaultyExecutor(new DetectionExecutor(options, new()), network)));
            var way = new Relay(Sys, (message, sender) => network.Send(worker, message, sender));
            coordinator.Tell(
                new Coordinator.WorkerUp(new Address("akka", "test", "worker", node + 1), way, Threads: 2));
        }

        return coordinator;
    }

    private sealed class Network(UnreliableNetworkTests test, int seed)
    {
        private readonly Random random = new(seed);
        private readonly Dictionary<IActorRef, IActorRef> waysBack = [];

        /// <summary>Messages lost, delayed and repeated, and exceptions thrown.</summary>
        public int[] Mishaps { get; } = new int[4];

        public bool Befalls(int mishap)
        {
            lock (random)
            {
                // The first chance of each is taken, so that every run has them all.
                bool befalls = Mishaps[mishap] == 0 || random.Next(12) == 0;
                Mishaps[mishap] += befalls ? 1 : 0;
                return befalls;
            }
        }

        public void Send(IActorRef recipient, object message, IActorRef sender)
        {
            IActorRef? wayBack;
            lock (waysBack)
            {
                if (!waysBack.TryGetValue(sender, out wayBack))
                {
                    waysBack[sender] = wayBack = new Relay(test.Sys, (reply, replier) => Send(sender, reply, replier));
                }
            }

            object copy = test.OverTheWire(message);
            for (int copies = Befalls(0) ? 0 : Befalls(2) ? 2 : 1; copies > 0; copies--)
            {
                _ = Task.Delay(Befalls(1) ? 100 : 0).ContinueWith(
                    _ => recipient.Tell(copy, wayBack), TaskScheduler.Default);
            }
        }
    }

    private sealed class FaultyExecutor(IAssignmentExecutor inner, Network network) : IAssignmentExecutor
    {
        public Task<Performed> PerformAsync(
            IAssignment assignment, HeldRange range, IActorRef coordinator, CancellationToken cancellation) =>
            network.Befalls(3)
                ? throw new InvalidOperationException("a planted fault")
                : inner.PerformAsync(assignment, range, coordinator, cancellation);
    }
}
