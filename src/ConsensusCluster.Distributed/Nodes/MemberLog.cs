using Akka.Actor;
using Akka.Cluster;

namespace ConsensusCluster.Distributed;

/// <summary>Tells of members coming and going, in the same words on every node.</summary>
internal static class MemberLog
{
    /// <summary>Sends an actor the events that <see cref="Write"/> tells of.</summary>
    public static void Subscribe(Cluster cluster, IActorRef actor) => cluster.Subscribe(
        actor, ClusterEvent.InitialStateAsEvents, typeof(ClusterEvent.IMemberEvent),
        typeof(ClusterEvent.IReachabilityEvent));

    /// <param name="log">The node's log.</param>
    /// <param name="message">Any message; most tell nothing.</param>
    /// <param name="departed">Workers that said farewell. They have left, however Akka saw them go.</param>
    public static void Write(ClusterLog log, object message, params HashSet<Address> departed)
    {
        (Member? member, string status, string words) = message switch
        {
            ClusterEvent.MemberUp up => (up.Member, "joined", "joined"),
            ClusterEvent.MemberRemoved { PreviousStatus: MemberStatus.Down } lost
                when !departed.Contains(lost.Member.Address) =>
                (lost.Member, "lost", "was given up for lost"),
            ClusterEvent.MemberRemoved left => (left.Member, "left", "left"),
            ClusterEvent.UnreachableMember { Member.Status: not MemberStatus.Exiting } silent
                when !departed.Contains(silent.Member.Address) =>
                (silent.Member, "unreachable", "is unreachable"),
            ClusterEvent.ReachableMember back => (back.Member, "reachable", "is reachable again"),
            _ => (null, "", ""),
        };
        if (member is not null)
        {
            string node = Node.NameOf(member.Address);
            string role = member.HasRole(Node.WorkerRole) ? Node.WorkerRole : Node.CoordinatorRole;
            log("member", $"{role} {node} {words}", ("node", node), ("role", role), ("status", status));
        }
    }
}
