using Akka.Actor;
using ConsensusCluster.Core;
using Slot = ConsensusCluster.Distributed.Barrier.Slot;

namespace ConsensusCluster.Distributed;

/// <summary>
/// Takes a job through its barriers: sends each assignment to the shard region, or a detection run to a free worker,
/// serves what they fetch, and moves on when it has every result. It repeats whatever is open until that has a home.
/// </summary>
internal sealed class Coordinator(IActorRef region, NodeOptions options) : UntypedActor
{
    // A range that has outlived this many of its nodes within one round is probably what ends them.
    private const int MostLosses = 12;

    private readonly TimeSpan resendInterval = options.Settings.ResendInterval;
    private readonly Dictionary<string, Address> holders = [];
    private readonly RunQueue runs = new();
    private ICancelable? tick;
    private Begin? current;
    private Barrier? barrier;
    private long step;
    private Effort booked;

    protected override void PreStart() => ScheduleTick();

    protected override void PostStop()
    {
        tick?.Cancel();
        End(new ClusterException("the coordinator's node stopped"));
    }

    protected override void OnReceive(object message)
    {
        try
        {
            booked = EffortClock.Now;
            Handle(message);
            BookOwnEffort();
        }
        catch (Exception error)
        {
            // The job's callbacks run here, and their exceptions belong to the caller.
            End(error);
        }
    }

    private void Handle(object message)
    {
        switch (message)
        {
            case Begin begin:
                End(new OperationCanceledException());
                current = begin;
                Advance();
                break;
            case Abandon abandon when ReferenceEquals(abandon.Job, current?.Job):
                End(new OperationCanceledException());
                break;
            case Accepted accepted when barrier?.OpenSlot(accepted.Step, accepted.Index) is { } slot:
                Hear(slot);
                break;
            case Finished finished when barrier?.OpenSlot(finished.Step, finished.Index) is { } slot:
                Hear(slot);
                runs.Finish(finished.Index);
                SendWaitingRuns();
                Collect(slot, finished);
                break;
            case Failed failed when barrier?.OpenSlot(failed.Step, failed.Index) is { } slot:
                Hear(slot);
                CountFailure(slot, failed.Reason);
                break;
            case Fetched fetched when barrier?.OpenSlot(fetched.Step, fetched.Index) is { } slot
                && fetched.Source.Equals(slot.Source):
                slot.EndFetch();
                barrier.Retries += fetched.Retries;
                TakeFetched(slot, fetched);
                break;
            case WorkerUp up:
                runs.Add(up.Node, up.Detection, up.Threads);
                SendWaitingRuns();
                break;
            case WorkerGone gone:
                runs.Remove(gone.Node);
                Forget(gone);
                current?.Job.OnWorkerGone();
                SendWaitingRuns();
                break;
            case Fetch fetch:
                Serve(fetch);
                break;
            case Tick:
                ScheduleTick();
                Repeat();
                break;
        }
    }

    private void BookOwnEffort()
    {
        Effort now = EffortClock.Now;
        current?.Effort += now - booked;
        booked = now;
    }

    // One at a time: ticks that piled up during a long validation would look like a long silence.
    private void ScheduleTick() =>
        tick = Context.System.Scheduler.ScheduleTellOnceCancelable(resendInterval, Self, new Tick(), Self);

    private void Advance()
    {
        IAssignment[] assignments = current!.Job.Assign(++step);
        if (assignments.Length == 0)
        {
            End(null);
            return;
        }

        barrier = new Barrier(step, assignments);
        runs.Clear();
        Array.ForEach(barrier.Slots, Send);
    }

    private void End(Exception? error)
    {
        Array.ForEach(barrier?.Slots ?? [], slot => slot.EndFetch());
        BookOwnEffort();
        _ = error is null ? current?.Done.TrySetResult() : current?.Done.TrySetException(error);
        (current, barrier) = (null, null);
    }

    private void Send(Slot slot)
    {
        ICanTell? recipient = slot.Assignment is IRunAssignment ? runs.Place(slot.Assignment.Index) : region;

        // A run that waits for its turn is not unanswered.
        slot.Unanswered = recipient is null && runs.HasWorkers ? 0 : slot.Unanswered + 1;
        barrier!.BytesSent += (slot.Assignment as Propose)?.Changes?.Length ?? 0;
        recipient?.Tell(slot.Assignment, Self);
    }

    private void SendWaitingRuns()
    {
        if (barrier?.Slots is [{ Assignment: IRunAssignment }, ..] slots)
        {
            IEnumerable<Slot> waiting = slots.Where(slot => !slot.IsDone && runs.HomeOf(slot.Assignment.Index) is null);
            foreach (Slot slot in waiting.TakeWhile(_ => runs.HasRoom))
            {
                Send(slot);
            }
        }
    }

    private void Forget(WorkerGone gone)
    {
        foreach (Slot slot in Array.FindAll(barrier?.Slots ?? [], slot => !slot.IsDone
            && gone.Node.Equals(slot.Holder)))
        {
            slot.MoveTo(null);
            slot.EndFetch();
            if (gone.IsLost && ++slot.Losses >= MostLosses)
            {
                throw new ClusterException(
                    $"{Describe(slot)} has lost {MostLosses} workers in a row; check that they have enough memory");
            }
        }
    }

    private void Repeat()
    {
        if (barrier is not { IsFresh: false } open)
        {
            barrier?.IsFresh = false;
            return;
        }

        Array.ForEach(open.NewStragglers(options.Settings.StragglerAfter), LogStraggler);
        TimeSpan patience = options.Settings.WorkerWait;
        foreach (Slot slot in Array.FindAll(open.Slots, slot => !slot.IsDone))
        {
            if (slot.Unanswered * resendInterval > patience)
            {
                throw new ClusterException(
                    $"no worker has answered for {Describe(slot)} in {patience.TotalSeconds:0.#} s; "
                        + "start workers and run again, or raise consensus.worker-wait");
            }

            open.Retries += Math.Min(slot.Unanswered, 1);
            Send(slot);
        }
    }

    private void LogStraggler(Slot slot)
    {
        (string work, string node, double seconds) =
            (Describe(slot), Node.NameOf(slot.Holder!), slot.Held.TotalSeconds);
        (int done, int total) = (barrier!.DoneCount, barrier.Slots.Length);
        options.Log(
            "straggler",
            $"{work} is still running on {node} after {seconds:0} s, with {done} of {total} done",
            ("work", work), ("node", node), ("seconds", Math.Round(seconds, 1)), ("done", done), ("total", total));
    }

    private void Serve(Fetch fetch)
    {
        IRoundMessage answer = (fetch.Step == barrier?.Step ? current!.Job.Pack(fetch.Kind,
            fetch.Index) : null)?.Answer(fetch) ?? new Gone();
        barrier?.BytesSent += (answer as Chunk)?.Bytes.Length ?? 0;
        Sender.Tell(answer);
    }

    private void Hear(Slot slot)
    {
        Address node = Sender.Path.Address;
        slot.Unanswered = 0;
        if (node.Equals(slot.Holder))
        {
            return;
        }

        slot.MoveTo(node);
        if (node.HasGlobalScope && Describe(slot) is var work && !node.Equals(holders.GetValueOrDefault(work)))
        {
            holders[work] = node;
            options.Log("placed", $"{work} is on {Node.NameOf(node)}", ("work", work), ("node", Node.NameOf(node)));
        }
    }

    private void Collect(Slot slot, Finished finished)
    {
        slot.Seconds = double.IsFinite(finished.Seconds) ? finished.Seconds : 0;
        slot.Effort = finished.Effort;
        if (finished.Shared is not null)
        {
            Take(slot, finished.Shared);
        }
        else if (finished.Result is not null)
        {
            TakeParcel(slot, new Parcel([finished.Result]));
        }
        else if (!Sender.Equals(slot.Source))
        {
            IActorRef source = Sender;
            var download =
                new Download(source, new Fetch(finished.Step, ParcelKind.Result, finished.Index, 0), options.Settings);
            var fetched = new Fetched(finished.Step, finished.Index, source);
            download.RunAsync(null, slot.BeginFetch(source)).PipeTo(
                Self,
                success: parcel => fetched with { Parcel = parcel, Retries = download.Retries },
                failure: error => fetched with { Error = error, Retries = download.Retries });
        }
    }

    // A cancelled download means that the entity moved or restarted; the next repeat finds the new one.
    private void TakeFetched(Slot slot, Fetched fetched)
    {
        if (fetched.Parcel is not null)
        {
            TakeParcel(slot, fetched.Parcel);
        }
        else if (fetched.Error is { } error and not OperationCanceledException)
        {
            CountFailure(slot, error.Message);
        }
    }

    private void TakeParcel(Slot slot, Parcel parcel)
    {
        barrier!.BytesReceived += parcel.Length;
        object result;
        try
        {
            result = current!.Job.Unpack(slot.Assignment.Index, parcel);
        }
        catch (InvalidDataException error)
        {
            CountFailure(slot, error.Message);
            return;
        }

        Take(slot, result);
    }

    private void Take(Slot slot, object result)
    {
        barrier!.Close(slot);
        runs.HomeOf(slot.Assignment.Index)?.Tell(new Collected(barrier.Step, slot.Assignment.Index), Self);
        current!.Job.Accept(slot.Assignment.Index, result);
        if (barrier.IsComplete)
        {
            current.Effort += barrier.Slots.Aggregate(default(Effort), (all, each) => all.Beside(each.Effort));
            current.Job.Complete(barrier.Figures());
            Advance();
        }
    }

    private void CountFailure(Slot slot, string reason)
    {
        (string work, string node) = (Describe(slot), Node.NameOf(slot.Holder!));
        if (++slot.Failures >= options.Settings.Attempts)
        {
            throw new ClusterException($"{work} failed {slot.Failures} times, last on {node}: {reason}");
        }

        options.Log(
            "retry", $"{work} failed on {node}, trying again: {reason}",
            ("work", work), ("node", node), ("reason", reason));
        barrier!.Retries++;
        Send(slot);
    }

    private string Describe(Slot slot) => current!.Job.Describe(slot.Assignment.Index);

    /// <summary>Starts a job, in place of any other.</summary>
    internal sealed record Begin(IJob Job, TaskCompletionSource Done)
    {
        /// <summary>The processor time of this actor and of the assignments. Read it when the job is done.</summary>
        public Effort Effort { get; set; }
    }

    internal sealed record Abandon(IJob Job);

    /// <summary>A worker can take so many detection runs at once. This may be said again.</summary>
    internal sealed record WorkerUp(Address Node, ICanTell Detection, int Threads);

    /// <summary>A worker was given up, or left in form.</summary>
    internal sealed record WorkerGone(Address Node, bool IsLost);

    private sealed record Tick;

    private sealed record Fetched(
        long Step, int Index, IActorRef Source, Parcel? Parcel = null, Exception? Error = null, int Retries = 0);
}
