using ConsensusCluster.Core;

namespace ConsensusCluster.Formats;

/// <summary>Reads a graph file from its start, and adds the findings that need all of it.</summary>
internal delegate void EdgePass(ByteSource bytes, TextInput text, EdgeSinks sinks, int threads, List<Finding> findings);

/// <summary>A graph as its file gives it, before its vertices are matched with those of the partitions.</summary>
/// <param name="Name">The file.</param>
/// <param name="VertexCount">The number of vertices.</param>
internal sealed record GraphFile(string Name, int VertexCount)
{
    /// <summary>
    /// The ways in which the file names its vertices, the likeliest first. Empty if it only counts them.
    /// </summary>
    public IReadOnlyList<Naming> Namings { get; init; } = [];

    /// <summary>
    /// Whether the vertices are listed in an order of the file's own, as they are in all but an edge list.
    /// </summary>
    public bool ListsVertices { get; init; } = true;

    /// <summary>Whether a vertex's place in that list is a way to refer to it.</summary>
    public bool IsNumbered { get; init; } = true;

    /// <summary>The id of the first vertex when nothing names them.</summary>
    public int FirstId { get; init; }

    /// <summary>Whether the format gives an edge from each of its ends, so that one repeat is no news.</summary>
    public bool ListsBothDirections { get; init; }

    /// <summary>About how many edges there are; 0 if that is unknown.</summary>
    public long ExpectedEdges { get; init; }

    /// <summary>The lines of edges, if workers can read them in parts.</summary>
    public EdgeLines? Lines { get; init; }

    /// <summary>How to read the edges once more, if that differs from the first reading.</summary>
    public EdgePass? ReadAgain { get; init; }

    /// <summary>
    /// Gives the edges, for a number of vertices and the final number of each of the file's (null if it is the same).
    /// </summary>
    public Func<int, int[]?, EdgeSource?> Edges { get; init; } = (_, _) => null;

    /// <summary>The same graph, with these ids for its vertices in its own order.</summary>
    public GraphFile NamedBy(IdList? ids) => this with
    {
        Namings = ids is null ? [] : [new Naming("id", ids)],
        IsNumbered = ids is null || ids.RangeStart is 0 or 1 || !ids.AreNumbers,
    };
}

/// <summary>The ids that one attribute gives the vertices of a graph file.</summary>
internal sealed record Naming(string Key, IdList Ids);
