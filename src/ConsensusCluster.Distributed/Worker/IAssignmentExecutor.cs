using Akka.Actor;
using ConsensusCluster.Core;

namespace ConsensusCluster.Distributed;

/// <summary>Does the work of a node's entities.</summary>
internal interface IAssignmentExecutor
{
    /// <summary>Waits for the assignment's turn, and does it.</summary>
    /// <exception cref="OperationCanceledException">The assignment is out of date.</exception>
    Task<Performed> PerformAsync(
        IAssignment assignment, HeldRange range, IActorRef coordinator, CancellationToken cancellation);
}

/// <summary>An assignment's result, and the processor time that it took.</summary>
/// <param name="Result">A <see cref="Parcel"/>, unless the assignment shared the coordinator's data.</param>
/// <param name="Effort">The time.</param>
internal sealed record Performed(object Result, Effort Effort)
{
    /// <summary>Does work on this thread, once the semaphore lets it.</summary>
    public static async Task<Performed> InTurnAsync(
        SemaphoreSlim turn, Func<object> work, CancellationToken cancellation)
    {
        await turn.WaitAsync(cancellation).ConfigureAwait(false);
        try
        {
            Effort began = EffortClock.Now;
            return new Performed(work(), EffortClock.Since(began));
        }
        finally
        {
            turn.Release();
        }
    }
}
