using System.Globalization;
using Akka.Cluster.Sharding;

namespace ConsensusCluster.Distributed;

/// <summary>
/// Sends an assignment to the entity of its index, and a fetch to its source. Each range has a shard to itself.
/// </summary>
internal sealed class RangeRouting(int shards) : IMessageExtractor
{
    public string? EntityId(object message) =>
        ((message as IAssignment)?.Index ?? (message as Fetch)?.Source)?.ToString(CultureInfo.InvariantCulture);

    public object EntityMessage(object message) => message;

    public string ShardId(string entityId, object? messageHint = null) =>
        (int.Parse(entityId, CultureInfo.InvariantCulture) % shards).ToString(CultureInfo.InvariantCulture);

    public string? ShardId(object message) => EntityId(message) is { } entity ? ShardId(entity) : null;
}
