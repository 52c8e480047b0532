namespace ConsensusCluster.Core;

/// <summary>Proposes the refinement's single moves: out alone, or into a community that shares the vertex's labels.</summary>
internal sealed class LabelMoveProposer(VertexRange range, Objective objective) : RangeProposer(range)
{
    protected override BestMove FinderFor(Communities snapshot)
    {
        var finder = new MoveFinder(snapshot, objective);
        LabelIndex index = snapshot.MajorityIndex(objective);
        return (vertex, _) => finder.ByLabels(vertex, index);
    }
}
