using ConsensusCluster.Core;

namespace ConsensusCluster.Distributed;

/// <summary>
/// A message that travels as MessagePack: see <see cref="RoundSerializer"/>. None grows with the graph.
/// </summary>
internal interface IRoundMessage;

/// <summary>
/// Work for one entity. Steps number a job's barriers, so that what is late or repeated can be told from what is due.
/// The coordinator repeats an assignment until it has the result, and that alone makes up for every loss.
/// </summary>
internal interface IAssignment
{
    long Step { get; }

    int Index { get; }
}

/// <summary>Work on one whole run. It goes to a free thread of any worker, and to no entity.</summary>
internal interface IRunAssignment : IAssignment;

/// <summary>What a round asks of the entities.</summary>
internal enum RoundQuestion
{
    Moves,
    FollowerLinks,
    MergeEvidence,
}

/// <summary>
/// Asks for a range's best moves, or what else the round needs, against the snapshot after <paramref name="Round"/>
/// rounds.
/// </summary>
/// <param name="Step">The barrier.</param>
/// <param name="Index">The range.</param>
/// <param name="Stage">The step with which this search began. A job can hold many searches.</param>
/// <param name="Round">The rounds done so far.</param>
/// <param name="Checksum">That of the snapshot.</param>
/// <param name="Changes">The moves of the round before, or null if they must be fetched.</param>
internal sealed record Propose(long Step, int Index, long Stage, int Round, ulong Checksum, byte[]? Changes)
    : IRoundMessage, IAssignment
{
    public RoundQuestion Question { get; init; }

    public VertexRange Range { get; init; }

    /// <summary>The edges that the moves follow; null in a refinement, and where they are the coordinator's.</summary>
    public EdgeLayout? Layout { get; init; }

    /// <summary>
    /// The coordinator's own data. It is not serialized, so only an entity in the same process sees it.
    /// </summary>
    public SharedSearch? Shared { get; init; }
}

/// <summary>Asks for the neighbours of some of a range's points.</summary>
/// <param name="Step">The barrier.</param>
/// <param name="Index">The range.</param>
/// <param name="Search">Names the points and the options. With <see cref="Ended"/> the node lets them go.</param>
/// <param name="Stripes">How many entities hold a stripe of the points.</param>
/// <param name="First">The first task.</param>
/// <param name="Count">How many consecutive tasks there are; perhaps none.</param>
internal sealed record FindNeighbours(long Step, int Index, long Search, int Stripes, NeighbourTask First, int Count)
    : IRoundMessage, IAssignment
{
    public const long Ended = 0;
}

/// <summary>Asks an entity to fetch its stripe of a <see cref="Broadcast"/>, and to serve it to other nodes.</summary>
internal sealed record HoldStripe(long Step, int Index, long Name) : IRoundMessage, IAssignment;

/// <summary>A sign of life: the entity has the assignment and is working on it.</summary>
internal sealed record Accepted(long Step, int Index) : IRoundMessage;

/// <summary>An assignment is done. A null <paramref name="Result"/> must be fetched from the sender.</summary>
internal sealed record Finished(long Step, int Index, double Seconds, byte[]? Result, Effort Effort = default)
    : IRoundMessage
{
    /// <summary>The result itself, in answer to <see cref="Propose.Shared"/>. It is not serialized.</summary>
    public object? Shared { get; init; }
}

/// <summary>What a parcel holds.</summary>
internal enum ParcelKind
{
    /// <summary>The signatures and weights of a search, once for each node.</summary>
    Ensemble,

    /// <summary>The whole membership, for a node that does not have that of the round before.</summary>
    Snapshot,

    /// <summary>The moves of the round before.</summary>
    Changes,

    /// <summary>One wave of a holder's edges, from the coordinator.</summary>
    Edges,

    /// <summary>One wave of an owner's edges, from another entity.</summary>
    PeerEdges,

    /// <summary>Who sends and who takes edges in a pass.</summary>
    Shuffle,

    /// <summary>How to read the graph's file.</summary>
    File,

    /// <summary>Each vertex's signature, for folding.</summary>
    Signatures,

    /// <summary>The sets of twins after one link for each vertex.</summary>
    Forest,

    /// <summary>Each vertex's folded vertex.</summary>
    FoldedVertices,

    /// <summary>A consensus whose edges are to be counted, or a run whose pieces are to be joined.</summary>
    Partition,

    /// <summary>The whole graph, for detection runs.</summary>
    Graph,

    /// <summary>The points, and which neighbours to look for.</summary>
    Points,

    /// <summary>The points whose valleys are tested, and the islands among them.</summary>
    Landscape,

    /// <summary>A stripe of the graph or the points, from the coordinator.</summary>
    Stripe,

    /// <summary>The same, from the entity that holds it.</summary>
    PeerStripe,

    /// <summary>An entity's proposals or partition.</summary>
    Result,
}

/// <summary>Asks for one chunk of a parcel. A receiver asks for a further chunk only when it has got one.</summary>
internal sealed record Fetch(long Step, ParcelKind Kind, int Index, int Chunk) : IRoundMessage
{
    /// <summary>The entity that has the parcel, if this is to go through the shard region.</summary>
    public int? Source => Kind is ParcelKind.PeerEdges or ParcelKind.PeerStripe ? Index / ClusterHost.MostShards : null;

    /// <summary>Whose edges it asks that entity for.</summary>
    public int Owner => Index % ClusterHost.MostShards;

    public static Fetch FromPeer(long wave, int source, int owner) =>
        new(wave, ParcelKind.PeerEdges, (source * ClusterHost.MostShards) + owner, 0);

    public static Fetch StripeOf(long name, int source) =>
        FromPeer(name, source, 0) with { Kind = ParcelKind.PeerStripe };
}

/// <summary>One of a parcel's <paramref name="Count"/> chunks.</summary>
internal sealed record Chunk(int Count, byte[] Bytes) : IRoundMessage;

/// <summary>The answer to a <see cref="Fetch"/> for something that the sender no longer has, or never had.</summary>
internal sealed record Gone : IRoundMessage;
