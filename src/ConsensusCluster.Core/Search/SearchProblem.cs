namespace ConsensusCluster.Core;

/// <summary>All that stays fixed during one search, and all that a worker needs besides the snapshot.</summary>
/// <param name="Vertices">What moves. Community numbers lie in the same range as these vertices' numbers.</param>
/// <param name="Objective">What a move is worth.</param>
/// <param name="Neighbours">
/// The edges that the paper's moves follow, in both directions. Null in a refinement, where a vertex may go alone or
/// to a community that shares its labels.
/// </param>
internal sealed record SearchProblem(WeightedVertices Vertices, Objective Objective, AdjacencyRows? Neighbours)
{
    /// <summary>Cuts the vertices into consecutive ranges of about equal work. Some may be empty.</summary>
    public VertexRange[] Split(int rangeCount)
    {
        var ranges = new VertexRange[rangeCount];
        long total = Vertices.Count + (Neighbours?.EntryCount ?? 0), done = 0;
        for (int range = 0, end = 0; range < rangeCount; range++)
        {
            int start = end;
            for (long goal = total * (range + 1) / rangeCount; done < goal; end++)
            {
                done += 1 + (Neighbours is null ? 0 : Neighbours[end].Length);
            }

            ranges[range] = new VertexRange(start, end);
        }

        return ranges;
    }
}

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
