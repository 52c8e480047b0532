namespace ConsensusCluster.Core;

/// <summary>The problem that folding a graph gave, and the way back.</summary>
/// <param name="Problem">What to search.</param>
/// <param name="FoldedVertexOf">Which of the problem's vertices each of the graph's went into.</param>
internal sealed record FoldedGraph(EdgeProblem Problem, int[] FoldedVertexOf)
{
    /// <summary>
    /// The partition of the graph's vertices. It takes <see cref="FoldedVertexOf"/> over, so call it once.
    /// </summary>
    public Partition Unfold(ReadOnlySpan<int> membership)
    {
        foreach (ref int entry in FoldedVertexOf.AsSpan())
        {
            entry = membership[entry];
        }

        return Partition.Adopt(FoldedVertexOf);
    }
}
