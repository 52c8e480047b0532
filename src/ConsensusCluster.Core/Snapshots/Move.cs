namespace ConsensusCluster.Core;

/// <summary>The vertices from Start up to, but not including, End.</summary>
internal readonly record struct VertexRange(int Start, int End)
{
    public int Count => End - Start;
}

/// <summary>A vertex's best move against a snapshot, and what it would gain there.</summary>
internal readonly record struct Proposal(int Vertex, int Target, long Gain)
{
    /// <summary>The target of a move into an empty community, which the coordinator picks.</summary>
    public const int Alone = -1;
}

/// <summary>A move that the coordinator accepted.</summary>
internal readonly record struct Move(int Vertex, int Target);
