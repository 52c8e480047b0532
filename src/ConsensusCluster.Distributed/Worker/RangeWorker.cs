using System.Diagnostics;
using Akka.Actor;
using ConsensusCluster.Core;

namespace ConsensusCluster.Distributed;

/// <summary>
/// The sharded entity: it owns one vertex range (or, outside sharding, one detection run). The work goes on outside the
/// actor, so that it can answer meanwhile. It keeps its last result, and a repeated assignment gets that again.
/// </summary>
internal sealed class RangeWorker(IAssignmentExecutor executor) : UntypedActor, IDisposable
{
    private readonly HeldRange range = new();
    private CancellationTokenSource? working;
    private long step;
    private Outcome? outcome;

    public void Dispose() => working?.Cancel();

    protected override void OnReceive(object message)
    {
        switch (message)
        {
            case IAssignment assignment when assignment.Step == step && outcome is not null:
                Sender.Tell(outcome.Reply);
                break;
            case IAssignment assignment when assignment.Step >= step:
                Sender.Tell(new Accepted(assignment.Step, assignment.Index));
                if (assignment.Step > step || working is null)
                {
                    Start(assignment);
                }

                break;
            case Ended ended when ended.Work == working:
                (working, outcome) = (null, ended.Outcome);
                if ((ended.Outcome?.Reply ?? (object?)ended.Failure) is { } reply)
                {
                    ended.Coordinator.Tell(reply);
                }

                break;
            case Fetch { Kind: ParcelKind.PeerEdges } fetch:
                Sender.Tell(
                    range.Outbox?.For(fetch.Step)?.ElementAtOrDefault(fetch.Owner)?.Answer(fetch) ?? new Gone());
                break;
            case Fetch { Kind: ParcelKind.PeerStripe } fetch:
                Sender.Tell(range.Stripe?.For(fetch.Step)?.Answer(fetch) ?? new Gone());
                break;
            case Fetch fetch:
                Sender.Tell((fetch.Step == step ? outcome?.Parcel?.Answer(fetch) : null) ?? new Gone());
                break;
        }
    }

    private void Start(IAssignment assignment)
    {
        working?.Cancel();
        var work = new CancellationTokenSource();
        (step, working, outcome) = (assignment.Step, work, null);
        IActorRef coordinator = Sender;
        var ended = new Ended(work, coordinator);
        Task.Run(() => PerformAsync(assignment, coordinator, work.Token)).PipeTo(
            Self,
            success: result => ended with { Outcome = result },
            failure: error => ended with { Failure = Describe(assignment, error) });
    }

    // Cancelled work is no failure: the coordinator has moved on, or else it will ask again.
    private static Failed? Describe(IAssignment assignment, Exception error) => error is OperationCanceledException
        ? null
        : new Failed(assignment.Step, assignment.Index, error.Message[..Math.Min(error.Message.Length, 1000)]);

    private async Task<Outcome> PerformAsync(
        IAssignment assignment, IActorRef coordinator, CancellationToken cancellation)
    {
        long start = Stopwatch.GetTimestamp();
        (object result, Effort effort) =
            await executor.PerformAsync(assignment, range, coordinator, cancellation).ConfigureAwait(false);
        var parcel = result as Parcel;
        var reply = new Finished(
            assignment.Step, assignment.Index, Stopwatch.GetElapsedTime(start).TotalSeconds, parcel?.Inline, effort);
        return new Outcome(parcel is null ? reply with { Shared = result } : reply, parcel);
    }

    private sealed record Outcome(Finished Reply, Parcel? Parcel);

    private sealed record Ended(
        CancellationTokenSource Work, IActorRef Coordinator, Outcome? Outcome = null, Failed? Failure = null);
}
