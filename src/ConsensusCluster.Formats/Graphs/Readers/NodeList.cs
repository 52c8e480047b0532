using System.Runtime.InteropServices;
using System.Text;

namespace ConsensusCluster.Formats;

/// <summary>
/// Gathers the vertices and edges of GML and GraphML, where an edge may come before the vertices that it joins.
/// </summary>
internal sealed class NodeList(string file, InputRequest request, EdgeSink sink)
{
    private readonly IdCodes codes = new();
    private readonly Dictionary<int, int> positionOfId = [];
    private readonly List<int> ids = [], labels = [], names = [];
    private readonly List<(RawEdge Edge, long Line)> early = [];

    public int Code(ReadOnlySpan<byte> text) => codes.Add(Token.Trim(text));

    /// <summary>The code of text that is already decoded, perhaps from Windows-1252.</summary>
    public int Code(string text, bool wasLegacy)
    {
        if (wasLegacy && !Ascii.IsValid(text))
        {
            codes.MarkLegacy(text.Trim());
        }

        return Code(Token.Encode(text));
    }

    public void AddNode(int id, int? label, int? name, long line)
    {
        if (!positionOfId.TryAdd(id, ids.Count))
        {
            throw new InputException(file, line, $"the node id {Wording.Quote(codes.ToString(id))} is used twice");
        }

        ids.Add(id);
        if (label is not null)
        {
            labels.Add(label.Value);
        }

        if (name is not null)
        {
            names.Add(name.Value);
        }
    }

    public void AddEdge(RawEdge edge, long line)
    {
        if (!TryAddEdge(edge, line))
        {
            early.Add((edge, line));
        }
    }

    public GraphFile Finish()
    {
        foreach ((RawEdge edge, long line) in early)
        {
            if (!TryAddEdge(edge, line))
            {
                string id = codes.ToString(positionOfId.ContainsKey(edge.U) ? edge.V : edge.U);
                throw new InputException(file, line,
                    $"this edge ends at {Wording.Quote(id)}, which is the id of no node");
            }
        }

        // Ids that only count (0, 1, 2 or igraph's n0, n1, n2) are not names.
        Naming byId = NamingBy("id", ids)!;
        bool counted = byId.Ids.RangeStart is 0 or 1
            || Enumerable.Range(0, ids.Count).All(position => byId.Ids[position] == $"n{position}");
        Naming?[] all = [counted ? null : byId, NamingBy("name", names), NamingBy("label", labels), counted
            && byId.Ids.RangeStart is null ? byId : null];
        List<Naming> namings = [.. all.OfType<Naming>().Where(naming =>
            request.VertexKey is null || naming.Key == request.VertexKey)];
        if (namings.Count == 0 && request.VertexKey is not (null or "id"))
        {
            throw new InputException(file,
                $"--vertex-key {request.VertexKey} needs every node to have a {request.VertexKey} of its own");
        }

        bool numbered = request.VertexKey is null or "id" && counted;
        return new GraphFile(file, ids.Count)
        {
            Namings = namings,
            IsNumbered = numbered || !namings.Exists(naming => naming.Ids.AreNumbers),
            FirstId = byId.Ids.RangeStart is 1 ? 1 : 0,
        };
    }

    private Naming? NamingBy(string key, List<int> values) =>
        values.Count == ids.Count && IdList.TryCreate(CollectionsMarshal.AsSpan(values), codes, out _) is { } list
            ? new Naming(key, list) : null;

    private bool TryAddEdge(RawEdge edge, long line)
    {
        if (!positionOfId.TryGetValue(edge.U, out int u) || !positionOfId.TryGetValue(edge.V, out int v))
        {
            return false;
        }

        sink.Add(u, v, edge.Weight, line);
        return true;
    }
}
