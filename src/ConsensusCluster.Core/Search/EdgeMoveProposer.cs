namespace ConsensusCluster.Core;

/// <summary>Proposes the paper's moves: into the community of a neighbour.</summary>
/// <param name="range">The vertices.</param>
/// <param name="objective">What a move is worth.</param>
/// <param name="neighbours">Rows that cover the range.</param>
/// <param name="firstRow">The vertex whose neighbours are row 0.</param>
internal sealed class EdgeMoveProposer(VertexRange range, Objective objective, AdjacencyRows neighbours, int firstRow = 0)
    : RangeProposer(range)
{
    protected override BestMove FinderFor(Communities snapshot)
    {
        var finder = new MoveFinder(snapshot, objective);
        return (vertex, settledAt) => finder.AlongEdges(vertex, neighbours[vertex - firstRow], settledAt);
    }
}
