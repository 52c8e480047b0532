namespace ConsensusCluster.Formats;

/// <summary>Finds the whole set of vertices where files may each list only some of them.</summary>
internal static class VertexSubsets
{
    /// <summary>What ends a refusal of partitions that lack vertices.</summary>
    public const string Advice = "if each input saw only some of the vertices, say --missing absent";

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
    public static IdList? InGraph(GraphFile graph, PartitionFile file, InputRequest request, List<string> notes)
    {
        IdList ids = file.Ids!;
        if (graph.Namings.FirstOrDefault(naming => !(graph.IsNumbered && naming.Ids.RangeStart is 0 or 1)
            && Holds(naming.Ids)) is { } match)
        {
            return match.Ids;
        }

        int[] starts = !graph.IsNumbered ? []
            : request.FirstId is { } given ? [given] : [graph.FirstId, 1 - graph.FirstId];
        starts = Array.FindAll(starts, first => Holds(IdList.Range(first, graph.VertexCount)));
        if (starts.Length > 1)
        {
            notes.Add($"{file.Name}: took its ids to count the vertices of {graph.Name} from {starts[0]}; "
                + $"--first-id {starts[1]} changes that");
        }

        return starts.Length > 0 ? IdList.Range(starts[0], graph.VertexCount) : null;

        bool Holds(IdList all) => Array.IndexOf(ids.PositionsIn(all), -1) < 0;
    }

    /// <summary>
    /// Reports a file that shares no vertex with the others, and refuses it if only its spelling differs.
    /// </summary>
    public static void CheckOverlap(List<PartitionFile> files, IdList union, List<string> notes)
    {
        int[] listings = new int[union.Count];
        files.ForEach(file => Array.ForEach(file.Ids!.PositionsIn(union), vertex => listings[vertex]++));
        if (files.Find(
            file => Array.TrueForAll(file.Ids!.PositionsIn(union), vertex => listings[vertex] == 1)) is not { } alone)
        {
            return;
        }

        PartitionFile other = files.Find(file => !ReferenceEquals(file, alone))!;
        notes.Add(IdMismatch.AreSpelledApart(alone.Ids!, other.Ids!)
            ? throw IdMismatch.Error(alone.Name, 0, alone.Ids!, other.Name, other.Ids!)
            : $"{alone.Name}: has no vertex in common with the other partitions ({alone.Reading})");
    }
}
