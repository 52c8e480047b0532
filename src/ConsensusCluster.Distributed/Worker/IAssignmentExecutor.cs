using Akka.Actor;

namespace ConsensusCluster.Distributed;

/// <summary>Does the work of a node's entities.</summary>
internal interface IAssignmentExecutor
{
    /// <summary>
    /// Returns the result as a <see cref="Parcel"/>, or as it is if the assignment shared the coordinator's data.
    /// </summary>
    /// <exception cref="OperationCanceledException">The assignment is out of date.</exception>
    Task<object> PerformAsync(
        IAssignment assignment, HeldRange range, IActorRef coordinator, CancellationToken cancellation);
}
