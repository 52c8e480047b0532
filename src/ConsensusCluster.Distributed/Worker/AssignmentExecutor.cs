using System.Diagnostics;
using System.Diagnostics.CodeAnalysis;
using Akka.Actor;
using ConsensusCluster.Core;

namespace ConsensusCluster.Distributed;

/// <summary>
/// What a node's entities have in common: one copy of the ensemble and the snapshot, and the cores.
/// Ranges take turns, each with every thread, so none reads the snapshot while another brings it up to date.
/// </summary>
/// <param name="options">The node's options.</param>
/// <param name="node">Its name.</param>
/// <param name="region">Its shard region, through which entities fetch from one another.</param>
/// <param name="whole">The graph that it makes runs on, if it makes any.</param>
[SuppressMessage("Design", "CA1001", Justification = "A SemaphoreSlim holds nothing until its wait handle is used.")]
internal sealed class AssignmentExecutor(
    NodeOptions options, string node, Func<IActorRef> region, WholeGraph? whole = null) : IAssignmentExecutor
{
    private readonly SemaphoreSlim turn = new(1);
    private readonly EdgeExecutor edges = new(options, node, whole ?? new());
    private readonly NeighbourExecutor neighbours = new(options);
    private long latestStep;
    private Replica? replica;

    private static string OutOfMemory =>
        $"out of memory: this node may use {MemoryEstimate.InWords(MemoryPlan.Available)}; "
            + "add workers, or give each more";

    public Task<Performed> PerformAsync(
        IAssignment assignment, HeldRange range, IActorRef coordinator, CancellationToken cancellation) =>
        Performed.InTurnAsync(turn, () => Perform(assignment, range, coordinator, cancellation), cancellation);

    private object Perform(
        IAssignment assignment, HeldRange range, IActorRef coordinator, CancellationToken cancellation)
    {
        var fetcher = new ParcelFetcher(coordinator, region, assignment, options, cancellation);
        var parallelism = new Parallelism(options.Threads, cancellation);
        try
        {
            latestStep = assignment.Step >= latestStep ? assignment.Step : throw new OperationCanceledException();
            return assignment switch
            {
                _ when range.ExhaustedAt == assignment.Step => throw new InsufficientMemoryException(OutOfMemory),
                Propose { Shared: { } shared } propose => ProposeInPlace(propose, shared, range, parallelism),
                Propose propose => AnswerFromCopy(propose, range, fetcher, parallelism),
                HoldStripe hold => Hold(hold, range, fetcher),
                FindNeighbours find => neighbours.Perform(find, fetcher, parallelism),
                _ => edges.Perform((EdgeTask)assignment, range, fetcher, parallelism),
            };
        }
        catch (LostEdgesException)
        {
            return EdgePacking.Lost;
        }
        catch (Exception error) when (error is not OperationCanceledException)
        {
            // Whatever went wrong may have left these half changed.
            (replica, range.Proposer) = (null, null);
            if (error is not OutOfMemoryException)
            {
                throw;
            }

            // A second attempt would find its edges gone, and have them loaded again, only to end the same way.
            range.ExhaustedAt = assignment.Step;
            throw new InsufficientMemoryException(OutOfMemory, error);
        }
    }

    private static Parcel Hold(HoldStripe hold, HeldRange range, ParcelFetcher fetcher)
    {
        range.Stripe = null;
        range.Stripe = new(hold.Name, fetcher.Fetch(ParcelKind.Stripe));
        return EdgePacking.Nothing;
    }

    private static Proposal[] ProposeInPlace(
        Propose propose, SharedSearch shared, HeldRange range, Parallelism parallelism)
    {
        range.Proposer =
            new(propose.Stage, range.Proposer?.For(propose.Stage) ?? shared.Problem.ProposerFor(propose.Range));
        return range.Proposer.Value.Propose(shared.Snapshot, parallelism);
    }

    private Parcel AnswerFromCopy(Propose propose, HeldRange range, ParcelFetcher fetcher, Parallelism parallelism)
    {
        AdjacencyRows? rows = propose.Layout is null
            ? null
            : range.Rows?.For(propose.Layout.Folding) ?? throw new LostEdgesException();
        if (replica?.Stage != propose.Stage)
        {
            replica = null;
            Parcel ensemble = fetcher.Fetch(ParcelKind.Ensemble);
            Garbage.MakeRoomFor(ensemble.Length, MemoryPlan.Available);
            replica = new Replica(propose.Stage, SearchPacking.UnpackEnsemble(ensemble));
        }

        Communities snapshot = replica.CatchUp(propose, fetcher, parallelism);
        Objective objective = replica.Problem.Objective;
        switch (propose.Question)
        {
            case RoundQuestion.FollowerLinks:
                return EdgePacking.PackNumbers(FollowerLinks.Sample(rows!, propose.Range.Start, parallelism));
            case RoundQuestion.MergeEvidence:
                FoldedShare share = edges.FoldedShareOf(propose.Layout!, range, fetcher);
                return EdgePacking.PackEvidence(MergeEvidence.Count(share, snapshot, objective, parallelism));
        }

        range.Proposer = new(propose.Stage, range.Proposer?.For(propose.Stage) ?? (rows is null
            ? replica.Problem.ProposerFor(propose.Range)
            : new EdgeMoveProposer(propose.Range, objective, rows, propose.Range.Start)));
        long start = Stopwatch.GetTimestamp();
        Proposal[] proposals = range.Proposer.Value.Propose(snapshot, parallelism);
        double seconds = Math.Round(Stopwatch.GetElapsedTime(start).TotalSeconds, 4);
        options.Log(
            "proposed",
            $"round {propose.Round + 1}, range {propose.Index}: {proposals.Length:N0} proposed in {seconds:0.000} s",
            ("round", propose.Round + 1), ("range", propose.Index), ("proposed", proposals.Length),
            ("seconds", seconds));
        return SearchPacking.PackProposals(proposals);
    }
}
