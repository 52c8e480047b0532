namespace ConsensusCluster.Core;

/// <summary>
/// Proposes the refinement's single moves: out alone, or into a community that shares the vertex's labels.
/// </summary>
internal sealed class LabelMoveProposer(VertexRange range, Objective objective) : RangeProposer(range, objective)
{
    protected override BestMove FinderFor(Communities snapshot)
    {
        var finder = new MoveFinder(snapshot, Objective);
        LabelIndex index = snapshot.MajorityIndex(Objective);
        return (int vertex, long _, out long lead) => finder.ByLabels(vertex, index, out lead);
    }
}
