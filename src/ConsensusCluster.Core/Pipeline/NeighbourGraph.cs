namespace ConsensusCluster.Core;

/// <summary>All that a job keeps of its neighbour search.</summary>
/// <param name="Graph">The points' weighted graph.</param>
/// <param name="Recall">See <see cref="NeighbourResult.Recall"/>.</param>
/// <param name="Findings">What the user should know about the search.</param>
internal sealed record NeighbourGraph(Graph Graph, double Recall, IReadOnlyList<Finding> Findings)
{
    public static NeighbourGraph Of(NeighbourResult found, int threads, CancellationToken cancellation) =>
        new(found.ToGraph(threads, cancellation), found.Recall, found.Findings);
}
