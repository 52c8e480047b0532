using Akka.Actor;
using ConsensusCluster.Core;

namespace ConsensusCluster.Distributed.Tests;

/// <summary>
/// The real coordinator and entities, with every message serialized and then lost, delayed or repeated at random.
/// </summary>
public sealed class UnreliableNetworkTests : ActorTest
{
    private readonly EventRecorder log = new();
    private readonly NodeOptions options;

    public UnreliableNetworkTests() =>
        options = OptionsWith("resend-interval = 30ms, chunk-timeout = 50ms, attempts = 1000") with { Log = log.Write };

    [Theory]
    [InlineData(1)]
    [InlineData(2)]
    public void TheSearchGivesTheSameResultAndRepeatsNoFinishedWork(int seed)
    {
        Sample.Large.AssertSolvedBy(new ActorHost(StartCoordinator(new(this, seed)), options, shards: 3, holders: 2));

        // Each range answers once a round, however often it was asked, and nothing is taken for lost.
        Assert.Equal(3 * log.Named("barrier").Length, log.Named("proposed").Length);
        Assert.Empty(log.Named("rebuilding"));
        Assert.Contains(log.Named("retry"), line => line.EndsWith("a planted fault", StringComparison.Ordinal));
        Assert.NotEqual(0, log.Field<int>("barrier", "retries").Sum());
        Assert.NotEqual(0, log.Field<int>("fetched", "retries").Sum());
    }

    [Fact]
    public void TheNeighboursAreTheSame()
    {
        new SamplePoints(8000).AssertJoinedBy(new ActorHost(StartCoordinator(new(this, 4)), options, 6, holders: 2));

        Assert.Equal(8000, log.Field<int>("neighbour_round", "points")[^1]);
        Assert.Equal(2, log.Named("fetched").Length);
    }

    [Fact]
    public void DetectionGivesTheSamePartitions()
    {
        Graph graph = Graph.FromEdges(
            20_000,
            from u in Enumerable.Range(0, 20_000)
            from step in Enumerable.Range(1, 14)
            select (u, (u + step) % 20_000));
        DetectionRun[] runs =
            [.. Enumerable.Range(0, 6).Select(seed => new DetectionRun((DetectionAlgorithm)(seed % 3), seed))];
        List<int> finished = [];
        var edges = Broadcast.Of(graph, holders: 3);
        var job = new DetectionJob(edges, graph.VertexCount, runs, (run, _) => finished.Add(run));
        Action<IJob, CancellationToken> run = ActorHost.RunOn(StartCoordinator(new Network(this, 3)));

        edges.Deal(run, default);
        run(job, default);

        Assert.Equal(3, edges.Stripes);
        Assert.Equal(new LocalDetectionHost(0).Detect(graph, runs, (_, _) => { }, default), job.Partitions);
        Assert.Equal(Enumerable.Range(0, runs.Length), finished.Order());
        Assert.Equal(Enumerable.Range(0, runs.Length), log.Field<int>("detected", "run").Distinct().Order());
    }

    private IActorRef StartCoordinator(Network network)
    {
        IActorRef? region = null;
        IAssignmentExecutor[] nodes =
            [
                new FaultyExecutor(new AssignmentExecutor(options, "first", () => region!)),
                new AssignmentExecutor(options, "second", () => region!)];
        IActorRef[] entities =
            [.. Enumerable.Range(0, 6).Select(index => Spawn(() => new RangeWorker(nodes[index % 2])))];
        region = new Relay(Sys, (message, sender) => network.Send(entities[Relay.EntityOf(message)], message, sender));
        IActorRef coordinator = Spawn(() => new Coordinator(region, options));
        for (int node = 0; node < 2; node++)
        {
            var executor = new FaultyExecutor(new DetectionExecutor(options, () => region, new()));
            IActorRef worker = Spawn(() => new DetectionWorker(executor));
            var way = new Relay(Sys, (message, sender) => network.Send(worker, message, sender));
            coordinator.Tell(
                new Coordinator.WorkerUp(new Address("akka", "test", "worker", node + 1), way, Threads: 2));
        }

        return coordinator;
    }

    private sealed class Network(UnreliableNetworkTests test, int seed)
    {
        // A search has hundreds of messages, so each kind of mishap is as good as certain.
        private const int OneIn = 12;

        private readonly Random random = new(seed);
        private readonly Dictionary<IActorRef, IActorRef> waysBack = [];

        public bool Befalls()
        {
            lock (random)
            {
                return random.Next(OneIn) == 0;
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
            (bool isLost, int copies) = (Befalls(), Befalls() ? 2 : 1);
            for (; !isLost && copies > 0; copies--)
            {
                _ = Task.Delay(Befalls() ? 100 : 0).ContinueWith(
                    _ => recipient.Tell(copy, wayBack), TaskScheduler.Default);
            }
        }
    }

    private sealed class FaultyExecutor(IAssignmentExecutor inner) : IAssignmentExecutor
    {
        private const int OneIn = 5;

        private int calls;

        public Task<Performed> PerformAsync(
            IAssignment assignment, HeldRange range, IActorRef coordinator, CancellationToken cancellation) =>
            Interlocked.Increment(ref calls) % OneIn == 0
                ? throw new InvalidOperationException("a planted fault")
                : inner.PerformAsync(assignment, range, coordinator, cancellation);
    }
}
