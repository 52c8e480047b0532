using Akka.Actor;
using ConsensusCluster.Core;

namespace ConsensusCluster.Distributed.Tests;

/// <summary>Runs jobs as a listening coordinator does, on actors that the test has made.</summary>
internal sealed class ActorHost(IActorRef coordinator, NodeOptions options, int shards, int holders) : JobHost
{
    private readonly ClusterSearches searches =
        new(RunOn(coordinator), options with { Listen = new HostPort("127.0.0.1", 0) }, shards, holders);

    internal override NeighbourGraph Neighbours(
        PointSet points, NeighbourOptions wanted, Action<int>? progress, CancellationToken cancellation) =>
        NeighbourGraph.Of(
            new ClusterNeighbours(RunOn(coordinator), shards, holders, options.Log)
                .Find(points, wanted, progress, cancellation),
            wanted.Threads,
            cancellation);

    internal override IDetectionHost Detection(int threads) => new LocalDetectionHost(threads);

    internal override ISearchHost Searches(int threads, string job) => searches;

    internal override IEdgeStore Hold(EdgeSource source, int inputCount, Parallelism parallelism) =>
        searches.Hold(source, parallelism);

    public static Action<IJob, CancellationToken> RunOn(IActorRef coordinator) => (job, cancellation) =>
    {
        var done = new TaskCompletionSource();
        coordinator.Tell(new Coordinator.Begin(job, done));
        done.Task.WaitAsync(TimeSpan.FromMinutes(2), cancellation).GetAwaiter().GetResult();
    };
}
