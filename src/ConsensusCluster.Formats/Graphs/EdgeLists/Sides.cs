using ConsensusCluster.Core;

namespace ConsensusCluster.Formats;

/// <summary>
/// The two kinds of vertex of a bipartite edge list. Each kind may be numbered from 1, so where the two share an id
/// every id gets the name of its side in front: <c>user:1</c> and <c>item:1</c>.
/// </summary>
/// <param name="Left">What goes before the id of a source.</param>
/// <param name="Right">What goes before the id of a target.</param>
/// <param name="Reason">Why the file is taken to be bipartite, and what to do if it is not.</param>
internal sealed record Sides(string Left, string Right, Phrase Reason)
{
    /// <summary>Whether some of these ids have the name of a side in front.</summary>
    public bool AreMarkedIn(IdList ids)
    {
        byte[] left = Token.Encode(Left);
        return Enumerable.Range(0, ids.Codes.NameCount).Any(name => ids.Codes.Text(~name, []).StartsWith(left));
    }

    /// <summary>The id in a name that has a side in front.</summary>
    public ReadOnlySpan<byte> Unmarked(ReadOnlySpan<byte> name) =>
        name[Token.Encode(name.StartsWith(Token.Encode(Left)) ? Left : Right).Length..];

    /// <summary>Names that all have a side in front, without it; null if the sides then share an id.</summary>
    public int[]? TryUnmark(IdCodes marked, IdCodes plain)
    {
        int[] codes = [.. Enumerable.Range(0, marked.NameCount).Select(name =>
            plain.Add(Unmarked(marked.Text(~name, []))))];
        return codes.Distinct().Count() == codes.Length ? codes : null;
    }

    public void Report(string file, List<Finding> findings) => findings.Note(file, "bipartite",
        $"{Reason}, and the two sides share ids, so its vertices are named {Left}ID and {Right}ID");

    public InputException SharedId(string file, string id, string partitions) => new(file,
        $"{Reason}, but {Wording.Quote(id)} is on both sides and only once in {partitions}; "
        + $"name the vertices there {Left}ID and {Right}ID");
}
