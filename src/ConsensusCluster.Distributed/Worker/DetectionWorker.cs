using Akka.Actor;

namespace ConsensusCluster.Distributed;

/// <summary>
/// Receives a node's detection runs. Each gets a child that answers for it as an entity does for a range, until the
/// coordinator has the result.
/// </summary>
internal sealed class DetectionWorker(IAssignmentExecutor executor) : UntypedActor
{
    public const string Name = "detection";

    private readonly Dictionary<int, IActorRef> runs = [];
    private long step;

    protected override void OnReceive(object message)
    {
        switch (message)
        {
            case IRunAssignment detect when detect.Step >= step:
                Enter(detect.Step);
                if (!runs.TryGetValue(detect.Index, out IActorRef? run))
                {
                    run = runs[detect.Index] = Context.ActorOf(ActorRecipe.Of(() => new RangeWorker(executor)));
                }

                run.Forward(detect);
                break;
            case Collected collected when collected.Step == step && runs.Remove(collected.Index, out IActorRef? done):
                Context.Stop(done);
                break;
        }
    }

    private void Enter(long next)
    {
        if (next > step)
        {
            step = next;
            runs.Values.ToList().ForEach(Context.Stop);
            runs.Clear();
        }
    }
}
