using Akka.Actor;
using Akka.Cluster;
using Akka.Remote;

namespace ConsensusCluster.Distributed;

/// <summary>
/// Admits workers, gives up on those that stay unreachable, and sends them home at the end. It stands in for a split-brain
/// resolver: only the side with the coordinator can finish the job, and a range that briefly has two entities does no harm.
/// </summary>
internal sealed class MemberManager(NodeOptions options, int shards) : UntypedActor, IWithTimers
{
    public const string Name = "reception";

    private readonly Cluster cluster = Cluster.Get(Context.System);
    private readonly Welcome welcome = new(Random.Shared.NextInt64(), shards);
    private readonly Dictionary<Address, IActorRef> joiners = [];
    private readonly HashSet<Address> refused = [];
    private bool closed;

    public ITimerScheduler Timers { get; set; } = null!;

    protected override void PreStart()
    {
        cluster.Subscribe(Self, ClusterEvent.InitialStateAsEvents, typeof(ClusterEvent.IMemberEvent), typeof(ClusterEvent.IReachabilityEvent));
        Context.System.EventStream.Subscribe(Self, typeof(AssociatedEvent));
    }

    protected override void OnReceive(object message)
    {
        if (closed)
        {
            return;
        }

        MemberLog.Write(options.Log, message);
        switch (message)
        {
            case AssociatedEvent { IsInbound: true } association:
                var self = HostPort.Of(cluster.SelfAddress);
                Context.ActorSelection(new RootActorPath(association.RemoteAddress) / "user" / ClusterJoiner.Name).Tell(new KnownAs(self.Host, self.Port));
                break;
            case Hello hello when hello.Version != options.ProtocolVersion:
                Refuse($"it speaks protocol version {hello.Version} and the coordinator {options.ProtocolVersion}; install the same release on both");
                break;
            case Hello:
                joiners[Sender.Path.Address] = Sender;
                Sender.Tell(welcome);
                break;
            case ClusterEvent.UnreachableMember lost when lost.Member.HasRole(Node.WorkerRole):
                Timers.StartSingleTimer(lost.Member.UniqueAddress, new GiveUp(lost.Member.Address), options.Settings.DownAfter);
                break;
            case ClusterEvent.ReachableMember found:
                Timers.Cancel(found.Member.UniqueAddress);
                break;
            case ClusterEvent.MemberRemoved removed:
                Timers.Cancel(removed.Member.UniqueAddress);
                joiners.Remove(removed.Member.Address);
                break;
            case GiveUp giveUp:
                cluster.Down(giveUp.Worker);
                break;
            case Close:
                closed = true;
                Sender.Tell(joiners.Values.ToArray());
                break;
        }
    }

    private void Refuse(string reason)
    {
        Sender.Tell(new Refused(reason));
        if (refused.Add(Sender.Path.Address))
        {
            string node = Node.NameOf(Sender.Path.Address);
            options.Log("refused", $"turned away {node}: {reason}", ("node", node), ("reason", reason));
        }
    }

    /// <summary>Stops admitting, and answers with the workers' <see cref="ClusterJoiner"/>s.</summary>
    internal sealed record Close;

    private sealed record GiveUp(Address Worker);
}
