namespace ConsensusCluster.Core;

/// <summary>All that stays fixed during one search, and all that a worker needs besides the snapshot.</summary>
/// <param name="Vertices">What moves. Community numbers lie in the same range as these vertices' numbers.</param>
/// <param name="Objective">What a move is worth.</param>
internal abstract record SearchProblem(WeightedVertices Vertices, Objective Objective)
{
    /// <summary>Whether a weighted vertex must gain as a whole, rather than by its first member alone.</summary>
    public abstract bool MovesWholeVertices { get; }

    public virtual bool IsRefinement => false;

    /// <summary>The work of looking at all vertices, in the units of <see cref="WorkOf"/>.</summary>
    protected virtual long TotalWork => Vertices.Count;

    /// <summary>What looks for this problem's kind of single move in one range.</summary>
    public abstract RangeProposer ProposerFor(VertexRange range);

    /// <summary>
    /// Does in this process what workers would do for this problem's kind of group move, and returns the
    /// coordinator's part, which makes the moves.
    /// </summary>
    public abstract Func<Communities, GroupMoves> PrepareGroupMoves(Communities snapshot, Parallelism parallelism);

    /// <summary>By how much a move gains; it is made only if that is above 0.</summary>
    /// <param name="vertex">The vertex that moves.</param>
    /// <param name="change">What each of its folded vertices gains and loses, the pairs among them left out.</param>
    public long Margin(int vertex, PairCounts change)
    {
        // Under the paper's rule the first to move must gain although it leaves its twins behind.
        int twinsLeft = MovesWholeVertices ? 0 : Vertices.Weights[vertex] - 1;
        if (twinsLeft > 0)
        {
            int signature = Vertices.SignatureOf[vertex];
            change -= twinsLeft * Vertices.Signatures.Pair(signature, signature);
        }

        return Objective.Affinity(change);
    }

    /// <summary>Cuts the vertices into consecutive ranges of about equal work. Some may be empty.</summary>
    public VertexRange[] Split(int rangeCount)
    {
        var ranges = new VertexRange[rangeCount];
        long total = TotalWork, done = 0;
        for (int range = 0, end = 0; range < rangeCount; range++)
        {
            int start = end;
            for (long goal = total * (range + 1) / rangeCount; done < goal; end++)
            {
                done += WorkOf(end);
            }

            ranges[range] = new VertexRange(start, end);
        }

        return ranges;
    }

    protected virtual int WorkOf(int vertex) => 1;
}

/// <summary>
/// The paper's search, in which a vertex moves into a neighbour's community, and the merges that follow it.
/// </summary>
/// <param name="Vertices">The folded vertices.</param>
/// <param name="Objective">What a move is worth.</param>
/// <param name="Edges">The edges between them.</param>
internal sealed record EdgeProblem(WeightedVertices Vertices, Objective Objective, IFoldedEdges Edges)
    : SearchProblem(Vertices, Objective)
{
    /// <summary>A problem on vertices that are not folded, without merges.</summary>
    public EdgeProblem(WeightedVertices vertices, Objective objective, AdjacencyRows neighbours)
        : this(
            vertices,
            objective,
            new LocalFoldedEdges(neighbours, new FoldedShare(new(neighbours, new(1), 0), [], null)))
    {
    }

    /// <summary>Whether to make the <see cref="SupportedMerges"/>.</summary>
    public bool Merges { get; init; }

    public override bool MovesWholeVertices => false;

    protected override long TotalWork => Vertices.Count + Neighbours.EntryCount;

    private AdjacencyRows Neighbours => Edges.InThisProcess().Rows;

    public static EdgeProblem Of(FoldedGraph folded) => new(folded.Vertices, folded.Objective, folded.Edges);

    public override RangeProposer ProposerFor(VertexRange range) => new EdgeMoveProposer(range, Objective, Neighbours);

    public override Func<Communities, GroupMoves> PrepareGroupMoves(Communities snapshot, Parallelism parallelism)
    {
        if (!Merges)
        {
            return _ => GroupMoves.None;
        }

        var evidence = MergeEvidence.Count(Edges.InThisProcess().Graph, snapshot, Objective, parallelism);
        return communities => SupportedMerges.Apply(communities, Objective, evidence);
    }

    protected override int WorkOf(int vertex) => 1 + Neighbours[vertex].Length;
}
