using ConsensusCluster.Core;

namespace ConsensusCluster.Formats;

/// <summary>What a reading of a graph file came across.</summary>
/// <param name="Links">The entries that were kept, repeats included and self-loops not.</param>
/// <param name="Negative">The entries of negative weight, kept or not.</param>
internal readonly record struct EdgeCounts(long Links, long Negative)
{
    public static EdgeCounts operator +(EdgeCounts a, EdgeCounts b) => new(a.Links + b.Links, a.Negative + b.Negative);

    /// <summary>Tells the user of the information that the graph does not keep.</summary>
    public void Report(GraphFile graph, InputRequest request, long distinctEdges, List<Finding> findings)
    {
        if (Negative > 0)
        {
            bool areDropped = request.Negative == NegativeEdges.Drop;
            findings.Add(InputFindings.NegativeWeights(Negative, areDropped).About(graph.Name));
        }

        if (Links > (graph.ListsBothDirections ? 2 : 1) * distinctEdges)
        {
            bool sums = GraphAssembly.SumsRepeats(request);
            findings.Add(InputFindings.RepeatedEdges(Links, distinctEdges, sums, request.KeepWeights)
                .About(graph.Name));
        }
    }
}
