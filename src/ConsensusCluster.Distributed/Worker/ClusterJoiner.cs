using Akka.Actor;
using Akka.Cluster;
using Akka.Remote;
using ConsensusCluster.Core;

namespace ConsensusCluster.Distributed;

/// <summary>
/// A worker's tie to the coordinator. It calls until it is welcomed, joins, and goes on calling; it reports the first
/// message or silence that ends this node's part in the job.
/// </summary>
/// <param name="coordinator">Whom to call.</param>
/// <param name="expected">Whether the coordinator is known to be there, so that silence counts from the start.</param>
/// <param name="worker">See <see cref="Offer.Worker"/>.</param>
/// <param name="options">This node's options.</param>
/// <param name="ending">
/// Gets a <see cref="JobEnded"/>, <see cref="Refused"/>, <see cref="KnownAs"/>, <see cref="Redial"/> or
/// <see cref="CutOff"/>.
/// </param>
internal sealed class ClusterJoiner(
    HostPort coordinator, bool expected, long worker, NodeOptions options, TaskCompletionSource<object> ending)
    : UntypedActor, IWithTimers
{
    public const string Name = "applicant";

    private static readonly TimeSpan ReminderInterval = TimeSpan.FromSeconds(30);
    private static readonly TimeSpan EagerInterval = TimeSpan.FromMilliseconds(400);
    private static readonly TimeSpan RedialAfter = TimeSpan.FromSeconds(3);

    private readonly Cluster cluster = Cluster.Get(Context.System);
    private readonly TimeSpan longestSilence = options.Settings.HeartbeatPause + options.Settings.DownAfter;

    // Several calls fit in the pause after which the coordinator takes a worker for silent.
    private readonly TimeSpan calmInterval = options.Settings.HeartbeatPause / 6;
    private Welcome? welcome;
    private string? keptOutFor;
    private TimeSpan silence;
    private TimeSpan nextReminder;

    public ITimerScheduler Timers { get; set; } = null!;

    private Address CoordinatorAddress =>
        new(cluster.SelfAddress.Protocol, Node.SystemName, coordinator.QuotedHost, coordinator.Port);

    private ActorSelection Manager =>
        Context.ActorSelection(new RootActorPath(CoordinatorAddress) / "user" / MemberManager.Name);

    protected override void PreStart()
    {
        MemberLog.Subscribe(cluster, Self);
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

        // A node that is given up hears that every member was removed, which is no news of them.
        if (!cluster.IsTerminated)
        {
            MemberLog.Write(options.Log, message);
        }

        switch (message)
        {
            case Call:
                CallCoordinator();
                break;
            case AssociatedEvent when welcome is null:
                // Under a wrong name, a connection made before the coordinator could say its own would stay silent.
                Timers.StartSingleTimer(nameof(Redial), new Redial(), RedialAfter);
                break;
            case Welcome { Shards: > 0 } first when welcome is null:
                (welcome, silence) = (first, TimeSpan.Zero);
                StartWorking(Context.System, first.Shards);
                cluster.Join(CoordinatorAddress);
                break;
            case Welcome again when again == welcome:
                silence = TimeSpan.Zero;
                break;
            case KeptOut when welcome is not null:
                ending.TrySetResult(CutOff.Removed);
                break;
            case KeptOut keptOut:
                StandBy(keptOut.Reason);
                break;
            case Welcome:
                ending.TrySetResult(new CutOff("the coordinator was restarted"));
                break;
            case ThisActorSystemQuarantinedEvent when welcome is not null:
                ending.TrySetResult(CutOff.Removed);
                break;
            case Farewell:
                Manager.Tell(message, Sender);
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

    private void StartWorking(ActorSystem system, int shards)
    {
        var whole = new WholeGraph();
        IActorRef region = Node.StartRegion(system, options, shards, coordinatorWorks: false, whole);
        var detection = new ReleasedExecutor(system, new DetectionExecutor(options, () => region, whole));
#pragma warning disable AK1008 // The coordinator may select it only under its trusted path.
        system.ActorOf(ActorRecipe.Of(() => new DetectionWorker(detection)), DetectionWorker.Name);
#pragma warning restore AK1008
    }

    private void StandBy(string reason)
    {
        Timers.Cancel(nameof(Redial));
        if (reason != keptOutFor)
        {
            options.Log("kept_out", $"the job goes on without this worker: {reason}", ("reason", reason));
        }

        (keptOutFor, silence, nextReminder) = (reason, TimeSpan.Zero, ReminderInterval);
    }

    private string UnreachableNodes() => string.Join(
        ' ',
        cluster.State.Unreachable.Select(member => member.Address)
            .Where(node => !cluster.FailureDetector.IsAvailable(node)).Select(Node.NameOf));

    private void CallCoordinator()
    {
        if ((expected || welcome is not null) && silence > longestSilence)
        {
            ending.TrySetResult(
                new CutOff(
                    $"the coordinator at {coordinator} has been silent for {longestSilence.TotalSeconds:0.#} s"));
            return;
        }

        if (welcome is null && silence >= nextReminder)
        {
            nextReminder += ReminderInterval;
            string self = Node.NameOf(cluster.SelfAddress);
            string hint = silence == TimeSpan.Zero
                ? ""
                : "; if it is running, check the address, the firewall, and that both or neither have --tls";
            options.Log(
                "waiting", $"worker {self} is waiting for a coordinator at {coordinator}{hint}",
                ("node", self), ("coordinator", coordinator.ToString()));
        }

        // Counting calls, each timed from the last, keeps this process's own pauses out of the silence.
        TimeSpan interval = welcome is null && keptOutFor is null ? EagerInterval : calmInterval;
        silence += interval;
        Timers.StartSingleTimer(nameof(Call), new Call(), interval);
        if (welcome is null)
        {
            Manager.Tell(new Hello(options.ProtocolVersion));
        }

        int threads = new Parallelism(options.Threads).ThreadCount;
        Manager.Tell(new Offer(options.ProtocolVersion, worker, threads, UnreachableNodes(), options.Memory));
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
