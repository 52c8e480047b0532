namespace ConsensusCluster.Formats;

/// <summary>The user's id of each vertex, and the order in which results list the vertices.</summary>
public sealed class VertexIds
{
    private readonly int[]? vertexOfRow;

    internal VertexIds(IdList list, int[]? vertexOfRow = null) =>
        (List, Positions, this.vertexOfRow) = (list, list, vertexOfRow);

    /// <summary>The number of vertices.</summary>
    public int Count => List.Count;

    internal IdList List { get; }

    /// <summary>The ids of the rows of a file that has none; null if the vertices have no such order.</summary>
    internal IdList? Positions { get; init; }

    /// <summary>The id of a vertex.</summary>
    public string this[int vertex] =>
        (uint)vertex < (uint)Count ? List[vertex] : throw new ArgumentOutOfRangeException(nameof(vertex));

    /// <summary>Consecutive numbers as ids.</summary>
    public static VertexIds Range(int count, int first = 0)
    {
        ArgumentOutOfRangeException.ThrowIfNegative(count);
        ArgumentOutOfRangeException.ThrowIfNegative(first);
        return new VertexIds(IdList.Range(first, count));
    }

    /// <summary>Distinct names as ids, in vertex order.</summary>
    public static VertexIds FromNames(IEnumerable<string> names)
    {
        var codes = new IdCodes();
        return new VertexIds(
            IdList.TryCreate([.. names.Select(name => codes.Add(Token.Encode(name)))], codes, out int repeat)
            ?? throw new ArgumentException($"The name of vertex {repeat} is not unique.", nameof(names)));
    }

    /// <summary>The vertex that a row of a result holds. Rows follow the user's table.</summary>
    public int VertexOfRow(int row) => vertexOfRow is null ? row : vertexOfRow[row];
}
