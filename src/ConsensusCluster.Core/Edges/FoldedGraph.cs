namespace ConsensusCluster.Core;

/// <summary>What folding a graph gave, and the way back.</summary>
/// <param name="Vertices">The folded vertices.</param>
/// <param name="Objective">What decided which vertices fold.</param>
/// <param name="Edges">The edges between them.</param>
/// <param name="FoldedVertexOf">Which of them each of the graph's vertices went into.</param>
internal sealed record FoldedGraph(
    WeightedVertices Vertices, Objective Objective, IFoldedEdges Edges, int[] FoldedVertexOf)
{
    /// <summary>The partition of the graph's vertices.</summary>
    public Partition Unfold(Communities snapshot, Parallelism parallelism) =>
        Partition.Adopt(snapshot.CommunitiesOf(FoldedVertexOf, parallelism));
}
