using System.Diagnostics;
using Akka.Actor;
using Akka.Cluster;
using Akka.Remote;
using ConsensusCluster.Core;

namespace ConsensusCluster.Distributed;

/// <summary>
/// Admits workers that are large enough, gives up on those that stay unreachable, and sends them home at the end.
/// It stands in for a split-brain resolver: only the side with the coordinator can finish the job, and a range that
/// briefly has two entities does no harm.
/// </summary>
/// <param name="coordinators">Told of each worker that comes or goes.</param>
/// <param name="options">The coordinator's node.</param>
/// <param name="shards">How many ranges the job has.</param>
internal sealed class MemberManager(IActorRef[] coordinators, NodeOptions options, int shards)
    : UntypedActor, IWithTimers
{
    // Every version dials this path, if only to be refused.
    public const string Name = "reception";

    private readonly Cluster cluster = Cluster.Get(Context.System);
    private readonly TimeSpan heartbeatPause = options.Settings.HeartbeatPause;
    private readonly Welcome welcome = new(Random.Shared.NextInt64(), shards);
    private readonly Dictionary<Address, Caller> callers = [];
    private readonly Dictionary<Address, Member> members = [];
    private readonly Dictionary<long, Exclusion> keptOut = [];
    private readonly HashSet<Address> refused = [], slowed = [], departed = [];
    private WorkerNeeds? needs;
    private bool closed;

    public ITimerScheduler Timers { get; set; } = null!;

    protected override void PreStart()
    {
        MemberLog.Subscribe(cluster, Self);
        Context.System.EventStream.Subscribe(Self, typeof(AssociatedEvent));
    }

    protected override void OnReceive(object message)
    {
        if (closed)
        {
            return;
        }

        MemberLog.Write(options.Log, message, departed);
        switch (message)
        {
            case AssociatedEvent { IsInbound: true } association:
                var self = HostPort.Of(cluster.SelfAddress);
                Select(association.RemoteAddress, ClusterJoiner.Name).Tell(new KnownAs(self.Host, self.Port));
                break;
            case Hello hello when hello.Version != options.ProtocolVersion:
                Refuse($"it speaks protocol version {hello.Version} and the coordinator {options.ProtocolVersion}; "
                    + "install the same release on both");
                break;
            case Offer { Threads: > 0, Unreachable: not null } offer when offer.Version == options.ProtocolVersion:
                Answer(offer);
                break;
            case ClusterEvent.IMemberEvent change when change.Member.HasRole(Node.WorkerRole):
                Follow(change);
                break;
            case ClusterEvent.UnreachableMember lost when lost.Member.HasRole(Node.WorkerRole):
                Postpone(new Review(lost.Member.UniqueAddress, WasCutApart: false));
                break;
            case ClusterEvent.ReachableMember found:
                Timers.Cancel(found.Member.UniqueAddress);
                break;
            case Farewell when callers.ContainsKey(Sender.Path.Address):
                departed.Add(Sender.Path.Address);
                Sender.Tell(message);
                break;
            case Review review:
                Decide(review);
                break;
            case WorkerNeeds next:
                needs = next;
                Address[] present = [.. members.Keys.Where(callers.ContainsKey)];
                Array.ForEach(present, Announce);
                Sender.Tell(present.Select(ObjectionTo).OfType<string>().Order(StringComparer.Ordinal).ToArray());
                break;
            case Close:
                closed = true;
                Sender.Tell(callers.Values.Where(IsHeard).Select(caller => caller.Joiner).ToArray());
                break;
        }
    }

    private static ActorSelection Select(Address node, string actor) =>
        Context.ActorSelection(new RootActorPath(node) / "user" / actor);

    private void Report(object news) => Array.ForEach(coordinators, coordinator => coordinator.Tell(news));

    private void Answer(Offer offer)
    {
        callers[Sender.Path.Address] = new Caller(Sender, offer, Stopwatch.GetTimestamp());
        if (keptOut.GetValueOrDefault(offer.Worker) is { } exclusion && exclusion.Peers.Any(IsMember))
        {
            Sender.Tell(new KeptOut(exclusion.Reason));
            return;
        }

        Address node = Sender.Path.Address;
        if (!members.ContainsKey(node) && ObjectionTo(node) is { } tooSmall)
        {
            Sender.Tell(new KeptOut(tooSmall));
            if (refused.Add(node))
            {
                options.Log(
                    "kept_out", $"going on without a newcomer: {tooSmall}",
                    ("node", Node.NameOf(node)), ("reason", tooSmall));
            }

            return;
        }

        Sender.Tell(welcome);
        Announce(node);
    }

    private string? ObjectionTo(Address node) => needs?.Objection(
        Node.NameOf(node), callers[node].Offer.Memory, members.Count + (members.ContainsKey(node) ? 0 : 1));

    private void Follow(ClusterEvent.IMemberEvent change)
    {
        Member member = change.Member;
        if (member.Status is MemberStatus.Joining or MemberStatus.Up)
        {
            members[member.Address] = member;
            Announce(member.Address);
            return;
        }

        if (members.Remove(member.Address))
        {
            Report(new Coordinator.WorkerGone(member.Address, IsLost(change) && !departed.Contains(member.Address)));
        }

        if (change is ClusterEvent.MemberRemoved)
        {
            Timers.Cancel(member.UniqueAddress);
            callers.Remove(member.Address);
            departed.Remove(member.Address);
        }

        static bool IsLost(ClusterEvent.IMemberEvent change) =>
            change is ClusterEvent.MemberDowned
                or ClusterEvent.MemberRemoved { PreviousStatus: not MemberStatus.Exiting };
    }

    private void Announce(Address node)
    {
        if (members.GetValueOrDefault(node)?.Status == MemberStatus.Up && callers.TryGetValue(node, out Caller? caller))
        {
            int threads = caller.Offer.Threads;
            int atOnce = needs?.RunsAtOnce(caller.Offer.Memory, members.Count, threads) ?? threads;
            if (atOnce < threads && slowed.Add(node))
            {
                options.Log(
                    "note",
                    $"note: worker {Node.NameOf(node)} has memory for {Words.Count(atOnce, "run")} at a time, "
                        + $"not for {threads}");
            }

            Report(new Coordinator.WorkerUp(node, Select(node, DetectionWorker.Name), atOnce));
        }
    }

    private void Postpone(Review review) => Timers.StartSingleTimer(review.Worker, review, options.Settings.DownAfter);

    // Akka calls a node unreachable if any one other misses it. So a worker that still calls is not lost, but cut off
    // from another, and to give up both would only repeat itself when they return.
    private void Decide(Review review)
    {
        Address node = review.Worker.Address;
        if (!callers.TryGetValue(node, out Caller? caller) || !IsHeard(caller))
        {
            cluster.Down(node);
            return;
        }

        Dictionary<string, Address> heard = members.Values
            .Where(member => callers.TryGetValue(member.Address, out Caller? other) && IsHeard(other))
            .Order(Member.AgeOrdering)
            .ToDictionary(member => Node.NameOf(member.Address), member => member.Address);
        var worst =
            BrokenLinks.Worst([.. heard.Select(pair => (pair.Key, callers[pair.Value].Offer.Unreachable.Split(' ')))]);

        // A worker that has just woken from a pause looks the same for a moment, so look twice.
        if (worst is var (worker, peers) && review.WasCutApart)
        {
            KeepOut(heard[worker], Array.ConvertAll(peers, peer => members[heard[peer]].UniqueAddress));
        }

        Postpone(review with { WasCutApart = worst is not null });
    }

    private void KeepOut(Address node, UniqueAddress[] peers)
    {
        (string name, string[] others) =
            (Node.NameOf(node), Array.ConvertAll(peers, peer => Node.NameOf(peer.Address)));
        string reason = $"{name} and {string.Join(", ", others)} cannot reach each other; "
            + "check the firewall, and the workers' --listen and --advertise";
        options.Log(
            "kept_out", $"going on without worker {name}: {reason}",
            ("node", name), ("peers", others), ("reason", reason));
        keptOut[callers[node].Offer.Worker] = new Exclusion(peers, reason);
        members.Remove(node);
        Report(new Coordinator.WorkerGone(node, IsLost: true));
        cluster.Down(node);
    }

    private bool IsMember(UniqueAddress node) => node.Equals(members.GetValueOrDefault(node.Address)?.UniqueAddress);

    private bool IsHeard(Caller caller) => Stopwatch.GetElapsedTime(caller.HeardAt) < heartbeatPause;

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

    private sealed record Caller(IActorRef Joiner, Offer Offer, long HeardAt);

    /// <summary>Keeps a worker out for as long as one of the peers that it could not reach is a member.</summary>
    private sealed record Exclusion(UniqueAddress[] Peers, string Reason);

    /// <summary>An unreachable worker's time is up.</summary>
    private sealed record Review(UniqueAddress Worker, bool WasCutApart);
}
