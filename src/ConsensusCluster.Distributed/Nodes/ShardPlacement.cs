using System.Collections.Immutable;
using Akka.Actor;
using Akka.Cluster.Sharding;
using Allocations = System.Collections.Immutable.IImmutableDictionary<
    Akka.Actor.IActorRef, System.Collections.Immutable.IImmutableList<string>>;

namespace ConsensusCluster.Distributed;

/// <summary>
/// Spreads shards evenly over the workers. The shard coordinator runs on the oldest node, which is the job's
/// coordinator, so no worker's death can take it away; that node's own region gets shards only when it is the whole
/// cluster.
/// </summary>
internal sealed class ShardPlacement(bool coordinatorWorks) : IShardAllocationStrategy
{
    public Task<IActorRef> AllocateShard(IActorRef requester, string shardId, Allocations currentShardAllocations)
    {
        // With no worker the answer is no region, and the requester keeps asking.
        IActorRef best = ActorRefs.Nobody;
        int fewest = int.MaxValue;
        foreach (IActorRef region in currentShardAllocations.Keys)
        {
            if (Works(region) && currentShardAllocations[region].Count < fewest)
            {
                (best, fewest) = (region, currentShardAllocations[region].Count);
            }
        }

        return Task.FromResult(best);
    }

    public Task<IImmutableSet<string>> Rebalance(
        Allocations currentShardAllocations, IImmutableSet<string> rebalanceInProgress)
    {
        IImmutableSet<string> moving = ImmutableHashSet<string>.Empty;
        List<List<string>> loads =
            [.. currentShardAllocations.Keys.Where(Works).Select(region => currentShardAllocations[region].ToList())];
        while (rebalanceInProgress.Count == 0 && loads.Count > 1)
        {
            List<string> most = loads.MaxBy(load => load.Count)!;
            List<string> least = loads.MinBy(load => load.Count)!;
            if (most.Count - least.Count < 2)
            {
                break;
            }

            moving = moving.Add(most[^1]);
            least.Add(most[^1]);
            most.RemoveAt(most.Count - 1);
        }

        return Task.FromResult(moving);
    }

    private bool Works(IActorRef region) => coordinatorWorks || region.Path.Address.HasGlobalScope;
}
