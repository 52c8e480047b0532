using System.Diagnostics;
using Akka.Actor;

namespace ConsensusCluster.Distributed;

/// <summary>
/// The sharded entity: it owns one vertex range, or one detection run. The work goes on outside the actor, so that it can
/// answer meanwhile. It keeps its last result, and a repeated assignment gets that again.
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
        (IActorRef self, IActorRef coordinator) = (Self, Sender);
        Task.Run(async () =>
        {
            var ended = new Ended(work, coordinator);
            try
            {
                ended = ended with { Outcome = await PerformAsync(assignment, coordinator, work.Token).ConfigureAwait(false) };
            }
            catch (OperationCanceledException)
            {
                // The coordinator has moved on. If it has not, it will ask again.
            }
            catch (Exception error)
            {
                ended = ended with { Failure = new Failed(assignment.Step, assignment.Index, error.Message[..Math.Min(error.Message.Length, 1000)]) };
            }

            self.Tell(ended);
        });
    }

    private async Task<Outcome> PerformAsync(IAssignment assignment, IActorRef coordinator, CancellationToken cancellation)
    {
        long start = Stopwatch.GetTimestamp();
        object result = await executor.PerformAsync(assignment, range, coordinator, cancellation).ConfigureAwait(false);
        var parcel = result as Parcel;
        var reply = new Finished(assignment.Step, assignment.Index, Stopwatch.GetElapsedTime(start).TotalSeconds, parcel?.Inline);
        return new Outcome(parcel is null ? reply with { Shared = result } : reply, parcel);
    }

    private sealed record Outcome(Finished Reply, Parcel? Parcel);

    private sealed record Ended(CancellationTokenSource Work, IActorRef Coordinator, Outcome? Outcome = null, Failed? Failure = null);
}
