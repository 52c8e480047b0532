using Akka.Actor;
using Akka.Event;

namespace ConsensusCluster.Distributed;

/// <summary>Passes Akka's own log on to ours, which keeps it off standard output and in the chosen format.</summary>
internal sealed class AkkaLogRelay(ClusterLog log) : UntypedActor
{
    protected override void OnReceive(object message)
    {
        if (message is LogEvent entry)
        {
            string level = entry.GetType().Name.ToLowerInvariant();
            string cause = entry.Cause is null ? "" : $" ({entry.Cause.GetBaseException().Message})";
            log("akka", $"akka {level}: {entry.Message}{cause}", ("level", level), ("source", entry.LogSource));
        }
    }
}
