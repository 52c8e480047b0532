namespace ConsensusCluster.Core;

/// <summary>What became of the communities below a size.</summary>
/// <param name="MovedVertices">The vertices whose community joined a larger or equal one.</param>
/// <param name="StrandedVertices">
/// The vertices in communities that are still too small, for want of a neighbour.
/// </param>
public sealed record Absorption(int MovedVertices, int StrandedVertices);
