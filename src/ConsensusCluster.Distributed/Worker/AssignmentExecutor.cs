using System.Diagnostics;
using System.Diagnostics.CodeAnalysis;
using Akka.Actor;
using ConsensusCluster.Core;

namespace ConsensusCluster.Distributed;

/// <summary>
/// What a node's entities have in common: one copy of the ensemble and the snapshot, and the cores.
/// Ranges take turns, each with every thread, so none reads the snapshot while another brings it up to date.
/// </summary>
[SuppressMessage("Design", "CA1001", Justification = "A SemaphoreSlim holds nothing until its wait handle is used.")]
internal sealed class AssignmentExecutor(NodeOptions options) : IAssignmentExecutor
{
    private readonly SemaphoreSlim turn = new(1);
    private long latestStep;
    private Replica? replica;

    public async Task<object> PerformAsync(IAssignment assignment, HeldRange range, IActorRef coordinator, CancellationToken cancellation)
    {
        var fetcher = new ParcelFetcher(coordinator, assignment, options, cancellation);
        await turn.WaitAsync(cancellation).ConfigureAwait(false);
        try
        {
            latestStep = assignment.Step >= latestStep ? assignment.Step : throw new OperationCanceledException();
            var propose = (Propose)assignment;
            var parallelism = new Parallelism(options.Threads, cancellation);
            return propose.Shared is { } shared
                ? ProposeInPlace(propose, shared, range, parallelism)
                : await ProposeFromCopyAsync(propose, range, fetcher, parallelism).ConfigureAwait(false);
        }
        catch (Exception error) when (error is not OperationCanceledException)
        {
            // Whatever went wrong may have left these half changed.
            (replica, range.Proposer) = (null, null);
            throw;
        }
        finally
        {
            turn.Release();
        }
    }

    private static Proposal[] ProposeInPlace(Propose propose, SharedSearch shared, HeldRange range, Parallelism parallelism)
    {
        if (range.Proposer is null || range.Stage != propose.Stage)
        {
            (range.Stage, range.Proposer) = (propose.Stage, shared.Problem.ProposerFor(shared.Range));
        }

        return range.Proposer.Propose(shared.Snapshot, parallelism);
    }

    private async Task<Parcel> ProposeFromCopyAsync(Propose propose, HeldRange range, ParcelFetcher fetcher, Parallelism parallelism)
    {
        if (replica?.Stage != propose.Stage)
        {
            replica = null;
            replica = new Replica(propose.Stage, SearchPacking.UnpackEnsemble(await fetcher.FetchAsync(ParcelKind.Ensemble).ConfigureAwait(false)));
        }

        Communities snapshot = await replica.CatchUpAsync(propose, fetcher).ConfigureAwait(false);
        if (range.Proposer is null || range.Stage != propose.Stage)
        {
            range.Proposer = null;
            Parcel edges = await fetcher.FetchAsync(ParcelKind.Edges).ConfigureAwait(false);
            (range.Stage, range.Proposer) = (propose.Stage, SearchPacking.UnpackEdges(edges, replica.Problem));
        }

        long start = Stopwatch.GetTimestamp();
        Proposal[] proposals = range.Proposer.Propose(snapshot, parallelism);
        double seconds = Math.Round(Stopwatch.GetElapsedTime(start).TotalSeconds, 4);
        options.Log(
            "proposed",
            $"round {propose.Round + 1}, range {propose.Index}: {proposals.Length:N0} proposed in {seconds:0.000} s",
            ("round", propose.Round + 1), ("range", propose.Index), ("proposed", proposals.Length), ("seconds", seconds));
        return SearchPacking.PackProposals(proposals);
    }
}
