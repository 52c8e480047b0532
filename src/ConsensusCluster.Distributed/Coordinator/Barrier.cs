using System.Diagnostics;
using Akka.Actor;
using ConsensusCluster.Core;

namespace ConsensusCluster.Distributed;

/// <summary>
/// The coordinator's books for one step: which assignments are open, who has them, and what they have cost.
/// </summary>
internal sealed class Barrier
{
    // How many times the usual time makes a straggler.
    private const int Lag = 3;

    public Barrier(long step, IAssignment[] assignments)
    {
        Step = step;
        Slots = Array.ConvertAll(assignments, assignment => new Slot(assignment));
    }

    public long Step { get; }

    public Slot[] Slots { get; }

    public int DoneCount { get; private set; }

    public bool IsComplete => DoneCount == Slots.Length;

    /// <summary>Whether the step began after the last tick, so that it is too early to repeat anything.</summary>
    public bool IsFresh { get; set; } = true;

    public long BytesSent { get; set; }

    public long BytesReceived { get; set; }

    public int Retries { get; set; }

    /// <summary>The slot that a reply belongs to; null if the reply is late, repeated or out of range.</summary>
    public Slot? OpenSlot(long step, int index) =>
        step == Step && (uint)index < (uint)Slots.Length && !Slots[index].IsDone ? Slots[index] : null;

    public void Close(Slot slot)
    {
        slot.IsDone = true;
        slot.EndFetch();
        DoneCount++;
    }

    /// <summary>
    /// For each node, one assignment that it has been working on for longer than <paramref name="least"/>, and for far
    /// longer than the finished ones took. Each is named again when its time has doubled.
    /// </summary>
    public Slot[] NewStragglers(TimeSpan least)
    {
        Slot[] slow = Array.FindAll(
            Slots,
            slot => slot is { IsDone: false, Unanswered: 0 } && slot.Held > least && slot.Held > 2 * slot.NamedAt);
        if (slow.Length == 0)
        {
            return [];
        }

        double median =
            Slots.Where(slot => slot.IsDone).Select(slot => slot.Seconds).Order().ElementAtOrDefault(DoneCount / 2);
        slow = Array.FindAll(slow, slot => slot.Held.TotalSeconds > Lag * median);
        Array.ForEach(slow, slot => slot.NamedAt = slot.Held);
        return [.. slow.DistinctBy(slot => slot.Holder)];
    }

    public BarrierFigures Figures()
    {
        // An entity's time includes waiting for the others on its node, so the longest is that of the node.
        Dictionary<Address, NodeWork> nodes = [];
        foreach (Slot slot in Slots)
        {
            NodeWork? before = nodes.GetValueOrDefault(slot.Holder!);
            nodes[slot.Holder!] = before is null
                ? new NodeWork(Node.NameOf(slot.Holder!), 1, slot.Seconds)
                : new NodeWork(before.Node, before.Ranges + 1, Math.Max(before.Seconds, slot.Seconds));
        }

        List<NodeWork> work = [.. nodes.Values];
        NodeWork slowest = work[0];
        work.ForEach(node => slowest = node.Seconds > slowest.Seconds ? node : slowest);
        return new BarrierFigures(work, slowest.Node, slowest.Seconds, BytesSent, BytesReceived, Retries);
    }

    internal sealed class Slot(IAssignment assignment)
    {
        private long heldSince;

        public IAssignment Assignment => assignment;

        public bool IsDone { get; set; }

        /// <summary>The node that answered last.</summary>
        public Address? Holder { get; private set; }

        /// <summary>How long the holder has had it.</summary>
        public TimeSpan Held => Holder is null ? TimeSpan.Zero : Stopwatch.GetElapsedTime(heldSince);

        /// <summary>What <see cref="Held"/> was when the log last called it a straggler.</summary>
        public TimeSpan NamedAt { get; set; }

        public double Seconds { get; set; }

        public Effort Effort { get; set; }

        /// <summary>
        /// Repeats since the last answer. Counting these, not time, keeps a pause of the coordinator from being blamed
        /// on workers.
        /// </summary>
        public int Unanswered { get; set; }

        public int Failures { get; set; }

        /// <summary>How many workers were given up while they held it.</summary>
        public int Losses { get; set; }

        /// <summary>The entity from which the result is being fetched.</summary>
        public IActorRef? Source { get; private set; }

        private CancellationTokenSource? Fetching { get; set; }

        public void MoveTo(Address? node) =>
            (Holder, heldSince, NamedAt) = (node, Stopwatch.GetTimestamp(), TimeSpan.Zero);

        public CancellationToken BeginFetch(IActorRef source)
        {
            EndFetch();
            Source = source;
            Fetching = new CancellationTokenSource();
            return Fetching.Token;
        }

        public void EndFetch()
        {
            Fetching?.Cancel();
            (Source, Fetching) = (null, null);
        }
    }
}
