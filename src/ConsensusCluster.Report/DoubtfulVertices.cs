using ConsensusCluster.Core;

namespace ConsensusCluster.Report;

/// <summary>
/// The vertices with the lowest confidence: a fifth of all at most, and no more than a picture can show.
/// </summary>
internal sealed class DoubtfulVertices
{
    private const int Most = 1200;

    public DoubtfulVertices(GroupConsensus solved)
    {
        int count = solved.Partition.VertexCount;
        Vertices =
        [
            .. Enumerable.Range(0, count)
                .Where(vertex => solved.Assessment.Confidence(vertex) < 1)
                .OrderBy(solved.Assessment.Confidence)
                .Take(Math.Min(Most, (count + 4) / 5)),
        ];
    }

    /// <summary>Least confident first.</summary>
    public int[] Vertices { get; }
}
