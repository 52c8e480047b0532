namespace ConsensusCluster.Core;

/// <summary>The problem that folding a graph gave, and the way back.</summary>
/// <param name="Problem">What to search.</param>
/// <param name="FoldedVertexOf">Which of the problem's vertices each of the graph's went into.</param>
/// <param name="ByFirstVertex">The problem's vertices, in the order of their first vertices in the graph.</param>
internal sealed record FoldedGraph(SearchProblem Problem, int[] FoldedVertexOf, int[] ByFirstVertex)
{
    /// <summary>The partition of the graph's vertices. It takes <see cref="FoldedVertexOf"/> over, so call it once.</summary>
    public Partition Unfold(ReadOnlySpan<int> membership, Parallelism parallelism) =>
        Partition.OfSets(Sequence.Gather(membership, ByFirstVertex), Sequence.Gather(Problem.Vertices.Weights, ByFirstVertex), ranked =>
        {
            int[] communityOf = Sequence.Gather(ranked, Sequence.Invert(ByFirstVertex));
            parallelism.ForSlices(FoldedVertexOf.Length, 1 << 16, (start, end) =>
            {
                foreach (ref int entry in FoldedVertexOf.AsSpan(start, end - start))
                {
                    entry = communityOf[entry];
                }
            });
            return FoldedVertexOf;
        });
}
