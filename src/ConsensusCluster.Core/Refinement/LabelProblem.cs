namespace ConsensusCluster.Core;

/// <summary>The refinement: a vertex goes alone, or to a community that shares its labels.</summary>
internal sealed record LabelProblem(WeightedVertices Vertices, Objective Objective) : SearchProblem(Vertices, Objective)
{
    public override bool MovesWholeVertices => true;

    public override bool IsRefinement => true;

    public override RangeProposer ProposerFor(VertexRange range) => new LabelMoveProposer(range, Objective);

    public override Func<Communities, GroupMoves> PrepareGroupMoves(Communities snapshot, Parallelism parallelism) =>
        communities => new(new GroupMover(communities, Objective, parallelism).Improve(), Change: null);
}
