using ConsensusCluster.Core;

namespace ConsensusCluster.Report;

/// <summary>
/// The vertices with the lowest confidence: a fifth of all at most, and no more than a picture can show.
/// </summary>
internal static class DoubtfulVertices
{
    private const int Most = 1200;

    /// <summary>Least confident first.</summary>
    public static int[] Of(GroupConsensus solved) =>
    [
        .. Enumerable.Range(0, solved.Partition.VertexCount)
            .Where(vertex => solved.Assessment.Confidence(vertex) < 1)
            .OrderBy(solved.Assessment.Confidence)
            .Take(Math.Min(Most, (solved.Partition.VertexCount + 4) / 5)),
    ];
}
