using Akka.Actor;

namespace ConsensusCluster.Distributed;

/// <summary>
/// Lets go of an executor, and so of the job's data, when its actor system ends. Akka's caches for each thread keep
/// a stopped system alive, with all that the Props of its actors refer to.
/// </summary>
internal sealed class ReleasedExecutor : IAssignmentExecutor
{
    private volatile IAssignmentExecutor? inner;

    public ReleasedExecutor(ActorSystem system, IAssignmentExecutor executor)
    {
        inner = executor;
        system.RegisterOnTermination(() => inner = null);
    }

    public Task<Performed> PerformAsync(
        IAssignment assignment, HeldRange range, IActorRef coordinator, CancellationToken cancellation) =>
        (inner ?? throw new OperationCanceledException()).PerformAsync(assignment, range, coordinator, cancellation);
}
