using ConsensusCluster.Core;

namespace ConsensusCluster.Distributed;

// These travel as Hyperion. A new one must be listed in ControlSerializer, or it is refused on receipt.

/// <summary>Asks to be <see cref="Refused"/> if the versions differ. Every version must be able to read both.</summary>
internal sealed record Hello(int Version)
{
    /// <summary>
    /// Raise this with any change to a message, to a parcel, or to what the search or a detection run computes.
    /// </summary>
    public const int CurrentVersion = 3;
}

/// <summary>A worker's call, repeated for as long as it lives.</summary>
/// <param name="Version">That of its <see cref="Hello"/>.</param>
/// <param name="Worker">
/// A random number that outlasts the worker's address, which changes each time that it joins.
/// </param>
/// <param name="Threads">How many detection runs it makes at once.</param>
/// <param name="Unreachable">The nodes whose heartbeats it misses, separated by spaces.</param>
/// <param name="Memory">The bytes that it may use.</param>
internal sealed record Offer(int Version, long Worker, int Threads, string Unreachable, long Memory);

/// <summary>
/// Accepts an <see cref="Offer"/>. A new <paramref name="Job"/> means that the coordinator was restarted.
/// </summary>
internal sealed record Welcome(long Job, int Shards);

/// <summary>Declines an <see cref="Offer"/> for now. The worker goes on calling.</summary>
internal sealed record KeptOut(string Reason);

/// <summary>Turns a worker away for good.</summary>
internal sealed record Refused(string Reason);

/// <summary>
/// The name under which the coordinator must be dialled: Akka drops messages that are sent to any other.
/// </summary>
internal sealed record KnownAs(string Host, int Port);

/// <summary>Sends a worker back to waiting. The worker echoes it.</summary>
internal sealed record JobEnded;

/// <summary>
/// A worker is about to stop on purpose. The coordinator echoes it. Akka's own leaving takes several rounds of gossip,
/// which a worker that was told to stop cannot always wait for.
/// </summary>
internal sealed record Farewell;

/// <summary>
/// Asks for one run of community detection. A worker fetches the graph, from so many stripes, when its name changes.
/// </summary>
internal sealed record Detect(long Step, int Index, long Graph, int Stripes, DetectionRun Run) : IRunAssignment;

/// <summary>Asks to join the pieces of one run that no valley parts. The stripes are those of the landscape.</summary>
internal sealed record JoinPieces(long Step, int Index, long Graph, long Landscape, int Stripes) : IRunAssignment;

/// <summary>The coordinator has a detection run's result, so the worker may let it go.</summary>
internal sealed record Collected(long Step, int Index);

/// <summary>An assignment ended in an exception.</summary>
internal sealed record Failed(long Step, int Index, string Reason);
