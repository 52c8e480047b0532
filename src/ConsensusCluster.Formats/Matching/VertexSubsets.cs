using ConsensusCluster.Core;

namespace ConsensusCluster.Formats;

/// <summary>Finds the whole set of vertices where files may each list only some of them.</summary>
internal static class VertexSubsets
{
    /// <summary>Every id in any of the lists, sorted.</summary>
    public static IdList Union(IEnumerable<IdList> lists)
    {
        var codes = new IdCodes();
        HashSet<int> all = [];
        foreach (IdList ids in lists)
        {
            for (int position = 0; position < ids.Count; position++)
            {
                int code = ids.CodeAt(position);
                all.Add(code >= 0 ? code : codes.Add(ids.Text(position, [])));
            }
        }

        return IdList.Of([.. all], codes).Sorted();
    }

    /// <summary>
    /// The ids of a graph's vertices, in the first of its ways of naming them that has all of a file's ids; null if
    /// none has.
    /// </summary>
    public static IdList? InGraph(GraphFile graph, PartitionFile file, InputRequest request, List<Finding> findings)
    {
        IdList ids = file.Ids!;
        if (graph.Namings.FirstOrDefault(naming => !(graph.IsNumbered && naming.Ids.RangeStart is 0 or 1)
            && ids.IsWithin(naming.Ids)) is { } match)
        {
            return match.Ids;
        }

        int[] starts = request.FirstId is { } given ? [given] : [graph.FirstId, 1 - graph.FirstId];
        starts = Array.FindAll(starts, first =>
            graph.IsNumbered && ids.IsWithin(IdList.Range(first, graph.VertexCount)));
        if (starts.Length > 1)
        {
            findings.Note(file.Name, "first_id", $"took its ids to count the vertices of {graph.Name} "
                + $"from {starts[0]}; {Setting.Option("first-id", starts[1])} changes that");
        }

        return starts.Length > 0 ? IdList.Range(starts[0], graph.VertexCount) : null;
    }

    /// <summary>
    /// Reports a file that shares no vertex with the others, and refuses it if only its spelling differs.
    /// </summary>
    public static void CheckOverlap(List<PartitionFile> files, IdList union, List<Finding> findings)
    {
        int[] listings = new int[union.Count];
        files.ForEach(file => Array.ForEach(file.Ids!.PositionsIn(union), vertex => listings[vertex]++));
        if (files.Find(
            file => Array.TrueForAll(file.Ids!.PositionsIn(union), vertex => listings[vertex] == 1)) is not { } alone)
        {
            return;
        }

        PartitionFile other = files.Find(file => !ReferenceEquals(file, alone))!;
        findings.Warn(alone.Name, "no_common_vertex", IdMismatch.AreSpelledApart(alone.Ids!, other.Ids!)
            ? throw IdMismatch.Error(alone.Name, 0, alone.Ids!, other.Name, other.Ids!)
            : $"has no vertex in common with the other partitions; it was {alone.Reading}");
    }
}
