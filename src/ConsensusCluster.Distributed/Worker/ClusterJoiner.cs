using Akka.Actor;
using Akka.Cluster;
using Akka.Remote;

namespace ConsensusCluster.Distributed;

/// <summary>
/// A worker's tie to the coordinator. It calls until it is welcomed, joins, and goes on calling; it reports the first
/// message or silence that ends this node's part in the job.
/// </summary>
/// <param name="coordinator">Whom to call.</param>
/// <param name="expected">Whether the coordinator is known to be there, so that silence counts from the start.</param>
/// <param name="options">This node's options.</param>
/// <param name="ending">Gets a <see cref="JobEnded"/>, <see cref="Refused"/>, <see cref="KnownAs"/>, <see cref="Redial"/> or <see cref="CutOff"/>.</param>
internal sealed class ClusterJoiner(HostPort coordinator, bool expected, NodeOptions options, TaskCompletionSource<object> ending) : UntypedActor, IWithTimers
{
    public const string Name = "applicant";

    private const int CallsPerReminder = 120;
    private static readonly TimeSpan CallInterval = TimeSpan.FromMilliseconds(250);
    private static readonly TimeSpan RedialAfter = TimeSpan.FromSeconds(3);

    private readonly Cluster cluster = Cluster.Get(Context.System);
    private readonly TimeSpan longestSilence = options.Settings.HeartbeatPause + options.Settings.DownAfter;
    private Welcome? welcome;
    private int unanswered;

    public ITimerScheduler Timers { get; set; } = null!;

    private Address CoordinatorAddress => new(cluster.SelfAddress.Protocol, Node.SystemName, coordinator.QuotedHost, coordinator.Port);

    protected override void PreStart()
    {
        cluster.Subscribe(Self, ClusterEvent.InitialStateAsEvents, typeof(ClusterEvent.IMemberEvent), typeof(ClusterEvent.IReachabilityEvent));
        Context.System.EventStream.Subscribe(Self, typeof(ThisActorSystemQuarantinedEvent));
        Context.System.EventStream.Subscribe(Self, typeof(AssociatedEvent));
        Self.Tell(new Call());
    }

    protected override void OnReceive(object message)
    {
        if (ending.Task.IsCompleted)
        {
            return;
        }

        MemberLog.Write(options.Log, message);
        switch (message)
        {
            case Call:
                CallCoordinator();
                break;
            case AssociatedEvent when welcome is null:
                // Under a wrong name, a connection made before the coordinator could say its own would stay silent for ever.
                Timers.StartSingleTimer(nameof(Redial), new Redial(), RedialAfter);
                break;
            case Welcome { Shards: > 0 } first when welcome is null:
                (welcome, unanswered) = (first, 0);
                Node.StartRegion(Context.System, options, first.Shards, coordinatorWorks: false);
                cluster.Join(CoordinatorAddress);
                break;
            case Welcome again when again == welcome:
                unanswered = 0;
                break;
            case Welcome:
                ending.TrySetResult(new CutOff("the coordinator was restarted"));
                break;
            case ThisActorSystemQuarantinedEvent when welcome is not null:
                ending.TrySetResult(CutOff.Removed);
                break;
            case JobEnded:
                Sender.Tell(message);
                ending.TrySetResult(message);
                break;
            case KnownAs name when welcome is null && new HostPort(name.Host, name.Port) != coordinator:
            case Redial when welcome is null:
            case Refused:
                ending.TrySetResult(message);
                break;
        }
    }

    private void CallCoordinator()
    {
        if ((expected || welcome is not null) && unanswered * CallInterval > longestSilence)
        {
            ending.TrySetResult(new CutOff($"the coordinator at {coordinator} has been silent for {longestSilence.TotalSeconds:0.#} s"));
            return;
        }

        if (welcome is null && unanswered % CallsPerReminder == 0)
        {
            string self = Node.NameOf(cluster.SelfAddress);
            string hint = unanswered == 0 ? "" : "; if it is running, check the address, the firewall, and that both or neither have --tls";
            options.Log("waiting", $"worker {self} is waiting for a coordinator at {coordinator}{hint}", ("node", self), ("coordinator", coordinator.ToString()));
        }

        // Counting calls, each timed from the last, keeps this process's own pauses out of the silence.
        unanswered++;
        Timers.StartSingleTimer(nameof(Call), new Call(), CallInterval);
        Context.ActorSelection(new RootActorPath(CoordinatorAddress) / "user" / MemberManager.Name).Tell(new Hello(options.ProtocolVersion));
    }

    /// <summary>The node lost its place in the job.</summary>
    internal sealed record CutOff(string Reason)
    {
        public static CutOff Removed { get; } = new("the cluster gave this node up");
    }

    /// <summary>The coordinator took the connection but said nothing, so a new one is worth trying.</summary>
    internal sealed record Redial;

    private sealed record Call;
}
