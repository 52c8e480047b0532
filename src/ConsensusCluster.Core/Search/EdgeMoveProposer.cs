namespace ConsensusCluster.Core;

/// <summary>Proposes the paper's moves: into the community of a neighbour.</summary>
/// <param name="range">The vertices.</param>
/// <param name="objective">What a move is worth.</param>
/// <param name="neighbours">Rows that cover the range.</param>
/// <param name="firstRow">The vertex whose neighbours are row 0.</param>
internal sealed class EdgeMoveProposer(VertexRange range, Objective objective, AdjacencyRows neighbours, int firstRow = 0)
    : RangeProposer(range, objective)
{
    protected override BestMove FinderFor(Communities snapshot)
    {
        var finder = new MoveFinder(snapshot, Objective);
        bool hasAllRows = neighbours.RowCount == snapshot.Vertices.Count;
        return (int vertex, long settledAt, out long lead) =>
        {
            Proposal best = finder.AlongEdges(vertex, neighbours[vertex - firstRow], settledAt, out lead);

            // A lead holds only while the neighbours stay, and one whose row is elsewhere would move unnoticed.
            lead = hasAllRows ? lead : 0;
            return best;
        };
    }

    protected override ReadOnlySpan<int> Watchers(int moved) =>
        firstRow == 0 && moved < neighbours.RowCount ? neighbours[moved] : [];
}
