using Akka.Actor;
using ConsensusCluster.Core;

namespace ConsensusCluster.Distributed.Tests;

/// <summary>The test actor plays the coordinator, answering from a real job.</summary>
public sealed class RangeWorkerTests : ActorTest
{
    private readonly SearchJob job = new(Sample.Small.NewRefinement(), 2, share: false, (_, _) => { });
    private readonly List<ParcelKind> fetched = [];
    private readonly IActorRef[] entities;

    public RangeWorkerTests()
    {
        var executor = new AssignmentExecutor(OptionsWith("chunk-timeout = 1h"), "node", () => TestActor);
        entities = [Spawn(() => new RangeWorker(executor)), Spawn(() => new RangeWorker(executor))];
    }

    [Fact]
    public void ANodeFetchesSharedDataOnceAndLaterRoundsNeedOnlyTheChanges()
    {
        RunRound(1);
        Assert.Equal([ParcelKind.Ensemble, ParcelKind.Snapshot], fetched);

        fetched.Clear();
        RunRound(2);
        Assert.Empty(fetched);
    }

    [Fact]
    public void ARepeatGetsTheSameAnswerAndALateOneNone()
    {
        IAssignment late = job.Assign(1)[0];
        RunRound(1);
        IAssignment due = job.Assign(2)[0];
        Finished answer = Perform(due);

        entities[0].Tell(late);
        entities[0].Tell(due);

        Assert.Same(answer, ExpectMsg<Finished>());
    }

    [Fact]
    public void ASnapshotThatFailsItsChecksumIsFetchedWhole()
    {
        RunRound(1);
        fetched.Clear();

        Perform((Propose)job.Assign(2)[0] with { Changes = SearchPacking.PackChanges([new Move(0, 1)]).Inline });

        Assert.Equal([ParcelKind.Snapshot], fetched);
    }

    [Fact]
    public void AnExceptionIsReportedAndTheNextAttemptStartsClean()
    {
        RunRound(1);
        var propose = (Propose)job.Assign(2)[0];

        entities[0].Tell(propose with { Changes = SearchPacking.PackChanges([new Move(1_000_000, 0)]).Inline });
        ExpectMsg<Accepted>();
        Assert.StartsWith("received damaged data", ExpectMsg<Failed>().Reason);

        fetched.Clear();
        Perform(propose);
        Assert.Equal([ParcelKind.Ensemble, ParcelKind.Snapshot], fetched);
    }

    private void RunRound(long step)
    {
        foreach (IAssignment assignment in job.Assign(step))
        {
            job.Accept(assignment.Index, job.Unpack(assignment.Index, new Parcel([Perform(assignment).Result!])));
        }

        job.Complete(new BarrierFigures([], "", 0, 0, 0, 0));
    }

    private Finished Perform(IAssignment assignment)
    {
        entities[assignment.Index].Tell(assignment);
        ExpectMsg(new Accepted(assignment.Step, assignment.Index));
        object message;
        while ((message = ExpectMsg<object>()) is Fetch fetch)
        {
            fetched.Add(fetch.Kind);
            LastSender.Tell(job.Pack(fetch.Kind, fetch.Index)!.Answer(fetch));
        }

        return Assert.IsType<Finished>(message);
    }
}
