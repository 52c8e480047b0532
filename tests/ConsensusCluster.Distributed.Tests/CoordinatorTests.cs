using System.Collections.Concurrent;
using Akka.Actor;
using ConsensusCluster.Core;

namespace ConsensusCluster.Distributed.Tests;

/// <summary>The test actor plays the shard region and both of its entities.</summary>
public sealed class CoordinatorTests : ActorTest
{
    private readonly MedianSearch search = Sample.Small.NewSearch();
    private readonly ConcurrentQueue<(RoundReport Report, BarrierFigures Figures)> rounds = new();
    private readonly TaskCompletionSource done = new();

    [Fact]
    public void LateAndRepeatedRepliesCountForNothing()
    {
        IActorRef coordinator = Begin("resend-interval = 1h");
        Finished first = Answer(ExpectMsg<Propose>()), second = Answer(ExpectMsg<Propose>());

        coordinator.Tell(first);
        coordinator.Tell(first);
        coordinator.Tell(first with { Index = 2 });
        coordinator.Tell(second with { Step = second.Step + 1 });
        AssertStillIn(first.Step, coordinator);
        Assert.Empty(rounds);

        coordinator.Tell(second);
        Propose next = ExpectMsg<Propose>();
        ExpectMsg<Propose>();
        coordinator.Tell(first);
        coordinator.Tell(second);
        coordinator.Tell(new Failed(first.Step, 0, "late"));
        AssertStillIn(next.Step, coordinator);

        MedianSearch plain = Sample.Small.NewSearch();
        plain.Validate(
            plain.Problem.ProposerFor(plain.Problem.Split(1)[0]).Propose(plain.Snapshot, new Parallelism(1)));
        Assert.Equal((1, plain.Snapshot.Checksum), (next.Round, next.Checksum));
        Assert.Equal(plain.TotalDistance, Assert.Single(rounds).Report.TotalDistance);
    }

    [Fact]
    public void AnUnansweredAssignmentIsRepeatedAndCounted()
    {
        IActorRef coordinator = Begin("resend-interval = 20ms");
        Propose first = ExpectMsg<Propose>(), lost = ExpectMsg<Propose>();
        coordinator.Tell(Answer(first));

        FishForMessage<Propose>(repeat => repeat == lost);
        coordinator.Tell(Answer(lost));

        FishForMessage<Propose>(next => next.Round == 1);
        Assert.InRange(Assert.Single(rounds).Figures.Retries, 1, int.MaxValue);
    }

    [Fact]
    public async Task SilenceEndsTheJobWithAnError()
    {
        Begin("resend-interval = 10ms, worker-wait = 100ms");

        Assert.StartsWith(
            "no worker has answered for range 0 in 0.1 s",
            (await Assert.ThrowsAsync<ClusterException>(() => done.Task)).Message);
    }

    [Fact]
    public void TheCoordinatorsOwnDelayIsNotTakenForSilence()
    {
        IActorRef coordinator =
            Spawn(() => new Coordinator(TestActor, OptionsWith("resend-interval = 10ms, worker-wait = 1s")));
        coordinator.Tell(
            new Coordinator.Begin(new SearchJob(search, 1, share: false, (_, _) => Thread.Sleep(2500)), done));
        coordinator.Tell(
            new Finished(ExpectMsg<Propose>().Step, 0, 0, SearchPacking.PackProposals([new Proposal(0, 1, 1)]).Inline));
        coordinator.Tell(new Fetch(FishForMessage<Propose>(next => next.Round == 1).Step, ParcelKind.Snapshot, 0, 0));

        Assert.IsType<Chunk>(FishForMessage(message => message is not Propose));
    }

    [Fact]
    public async Task AFailureOrABadResultIsRetriedUntilTheAttemptsRunOut()
    {
        IActorRef coordinator = Begin("resend-interval = 1h");
        Propose first = ExpectMsg<Propose>(), second = ExpectMsg<Propose>();

        coordinator.Tell(new Failed(first.Step, 0, "once"));
        ExpectMsg(first);
        coordinator.Tell(Answer(second) with { Index = 0 });
        ExpectMsg(first);
        coordinator.Tell(new Failed(first.Step, 0, "for good"));

        Assert.Equal(
            "range 0 failed 3 times, last on local: for good",
            (await Assert.ThrowsAsync<ClusterException>(() => done.Task)).Message);
        Assert.Equal(0, search.Round);
    }

    [Fact]
    public void OnlyTheParcelsOfTheOpenStepAreServed()
    {
        IActorRef coordinator = Begin("resend-interval = 1h");
        long step = ExpectMsg<Propose>().Step;
        ExpectMsg<Propose>();

        foreach (Fetch fetch in (Fetch[])[
            new(step + 1, ParcelKind.Edges, 0, 0), new(step, ParcelKind.Edges, 2, 0), new(step, ParcelKind.Edges, 0, 1),
            new(step, ParcelKind.Graph, 0, 0)])
        {
            coordinator.Tell(fetch);
            ExpectMsg<Gone>();
        }
    }

    private IActorRef Begin(string settings)
    {
        IActorRef coordinator = Spawn(() => new Coordinator(TestActor, OptionsWith(settings)));
        coordinator.Tell(new Coordinator.Begin(
            new SearchJob(search, 2, share: false, (report, figures) => rounds.Enqueue((report, figures))), done));
        return coordinator;
    }

    private Finished Answer(Propose propose)
    {
        SearchProblem problem = search.Problem;
        Proposal[] proposals =
            problem.ProposerFor(problem.Split(2)[propose.Index]).Propose(search.Snapshot, new Parallelism(1));
        return new Finished(propose.Step, propose.Index, 0, SearchPacking.PackProposals(proposals).Inline);
    }

    // A chunk comes only for the open step, and only after all that was sent before has been handled.
    private void AssertStillIn(long step, IActorRef coordinator)
    {
        coordinator.Tell(new Fetch(step, ParcelKind.Snapshot, 0, 0));
        ExpectMsg<Chunk>();
    }
}
