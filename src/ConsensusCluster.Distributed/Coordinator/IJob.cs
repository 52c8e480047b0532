using ConsensusCluster.Core;

namespace ConsensusCluster.Distributed;

/// <summary>
/// Work that the <see cref="Coordinator"/> takes through one barrier after another. It calls one member at a time.
/// </summary>
internal interface IJob
{
    /// <summary>
    /// The assignments of the next barrier, in the order of their indices; none when the job is done.
    /// </summary>
    IAssignment[] Assign(long step);

    /// <summary>What a worker may fetch in this step, or null if there is no such parcel.</summary>
    Parcel? Pack(ParcelKind kind, int index);

    /// <summary>Reads and checks the result of an assignment.</summary>
    /// <exception cref="InvalidDataException">It cannot be one.</exception>
    object Unpack(int index, Parcel result);

    /// <summary>Takes the result of an assignment: once for each, in any order.</summary>
    void Accept(int index, object result);

    /// <summary>Called when the barrier has every result.</summary>
    void Complete(BarrierFigures figures);

    /// <summary>Hears that a worker has gone in mid-barrier. It may throw, to give the barrier up.</summary>
    void OnWorkerGone()
    {
    }

    /// <summary>Names an assignment for the log.</summary>
    string Describe(int index);
}

/// <summary>What a barrier cost.</summary>
/// <param name="Work">The share of each node that answered.</param>
/// <param name="Slowest">The node that spent the longest on its assignments.</param>
/// <param name="SlowestSeconds">How long, with fetching.</param>
/// <param name="BytesSent">Parcels and changes sent to workers.</param>
/// <param name="BytesReceived">Their results.</param>
/// <param name="Retries">
/// Assignments repeated for want of an answer or after an exception, and chunks asked for again.
/// </param>
internal sealed record BarrierFigures(
    IReadOnlyList<NodeWork> Work, string Slowest, double SlowestSeconds, long BytesSent, long BytesReceived,
    int Retries)
{
    public int Nodes => Work.Count;

    /// <summary>Writes the line that follows a round's.</summary>
    public void Log(ClusterLog log, string step, int round) => log(
        "barrier",
        $"  slowest {Slowest} in {SlowestSeconds:0.000} s, sent {BytesSent:N0} bytes, "
            + $"received {BytesReceived:N0}, {Retries} retries",
        ("step", step), ("round", round), ("slowest", Slowest), ("slowest_seconds", Math.Round(SlowestSeconds, 4)),
        ("bytes_sent", BytesSent), ("bytes_received", BytesReceived), ("retries", Retries));

    /// <summary>These figures and a later barrier's, as those of one round.</summary>
    public BarrierFigures Then(BarrierFigures next)
    {
        NodeWork[] work =
        [
            .. Work.Concat(next.Work).GroupBy(node => node.Node)
                .Select(node => new NodeWork(node.Key, node.Max(part => part.Ranges), node.Sum(part => part.Seconds))),
        ];
        NodeWork slowest = work.MaxBy(node => node.Seconds)!;
        return new(
            work, slowest.Node, slowest.Seconds, BytesSent + next.BytesSent, BytesReceived + next.BytesReceived,
            Retries + next.Retries);
    }
}
