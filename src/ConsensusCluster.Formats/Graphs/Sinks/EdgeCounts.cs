namespace ConsensusCluster.Formats;

/// <summary>What a reading of a graph file came across.</summary>
/// <param name="Links">The entries that were kept, repeats included and self-loops not.</param>
/// <param name="Negative">The entries of negative weight, kept or not.</param>
internal readonly record struct EdgeCounts(long Links, long Negative)
{
    public static EdgeCounts operator +(EdgeCounts a, EdgeCounts b) => new(a.Links + b.Links, a.Negative + b.Negative);

    /// <summary>Tells the user of the information that the graph does not keep.</summary>
    public void Report(GraphFile graph, InputRequest request, long distinctEdges, List<string> notes)
    {
        if (Negative > 0)
        {
            string entries = Wording.Count(Negative, "entry", "entries");
            notes.Add(request.Negative == NegativeEdges.Drop
                ? $"{graph.Name}: left out {entries} of negative weight"
                : $"{graph.Name}: took {entries} of negative weight as ordinary links; "
                    + "--negative drop leaves them out");
        }

        if (Links > (graph.ListsBothDirections ? 2 : 1) * distinctEdges)
        {
            string outcome = GraphAssembly.SumsRepeats(request) ? "their weights were added up"
                : request.KeepWeights ? "each edge counts once, with its largest weight; --repeats sum adds them up"
                : "each edge counts once";
            notes.Add(
                $"{graph.Name}: {Wording.Count(Links - distinctEdges, "repeat")} of an edge, in either direction, "
                + $"among {Wording.Count(Links, "entry", "entries")}: {outcome}");
        }
    }
}
