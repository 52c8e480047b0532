using ConsensusCluster.Core;

namespace ConsensusCluster.Distributed;

// These travel as Hyperion. A new one must be listed in ControlSerializer, or it is refused on receipt.

/// <summary>A worker's call, repeated for as long as it lives. Every version must be able to read this and <see cref="Refused"/>.</summary>
internal sealed record Hello(int Version)
{
    /// <summary>Raise this with any change to a message, to a parcel, or to what the search or a detection run computes.</summary>
    public const int CurrentVersion = 2;
}

/// <summary>The answer to <see cref="Hello"/>. A new <paramref name="Job"/> tells a worker that the coordinator was restarted.</summary>
internal sealed record Welcome(long Job, int Shards);

internal sealed record Refused(string Reason);

/// <summary>The name under which the coordinator must be dialled: Akka drops messages that are sent to any other.</summary>
internal sealed record KnownAs(string Host, int Port);

/// <summary>Sends a worker back to waiting. The worker echoes it.</summary>
internal sealed record JobEnded;

/// <summary>Asks for one run of community detection on the step's graph.</summary>
internal sealed record Detect(long Step, int Index, DetectionRun Run) : IAssignment;

/// <summary>An assignment ended in an exception.</summary>
internal sealed record Failed(long Step, int Index, string Reason);
