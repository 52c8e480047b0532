namespace ConsensusCluster.Formats;

/// <summary>A graph as its file gives it, before its vertices are matched with those of the partitions.</summary>
/// <param name="Name">The file.</param>
/// <param name="VertexCount">The number of vertices.</param>
/// <param name="Edges">The edges, between positions in the file's list of vertices.</param>
internal sealed record GraphFile(string Name, int VertexCount, IReadOnlyList<EdgeSink> Edges)
{
    /// <summary>The ways in which the file names its vertices, the likeliest first. Empty if it only counts them.</summary>
    public IReadOnlyList<Naming> Namings { get; init; } = [];

    /// <summary>Whether the vertices are listed in an order of the file's own, as they are in all but an edge list.</summary>
    public bool ListsVertices { get; init; } = true;

    /// <summary>Whether a vertex's place in that list is a way to refer to it.</summary>
    public bool IsNumbered { get; init; } = true;

    /// <summary>The id of the first vertex when nothing names them.</summary>
    public int FirstId { get; init; }
}

/// <summary>The ids that one attribute gives the vertices of a graph file.</summary>
internal sealed record Naming(string Key, IdList Ids);
