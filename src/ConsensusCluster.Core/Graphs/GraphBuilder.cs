using System.Runtime.CompilerServices;

namespace ConsensusCluster.Core;

/// <summary>
/// Collects the edges of a <see cref="Graph"/> in any order and direction. Self-loops are dropped, and a repeated
/// edge counts once, with its largest weight. A builder serves one thread; <see cref="Combine"/> joins several.
/// </summary>
/// <param name="weighted">Whether to keep the weights given to <see cref="Add"/>.</param>
public sealed class GraphBuilder(bool weighted = false)
{
    private readonly RowCollector rows = new(weighted);
    private int largestVertex = -1;

    /// <summary>Adds an edge between two vertices, which are numbered from 0.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Add(int u, int v, float weight = 1)
    {
        int earlier = Math.Min(u, v), later = Math.Max(u, v);
        ArgumentOutOfRangeException.ThrowIfNegative(earlier, "vertex");
        largestVertex = Math.Max(largestVertex, later);
        if (earlier != later)
        {
            rows.Add(later, earlier, weight);
        }
    }

    /// <summary>Makes the graph and empties the builder.</summary>
    /// <param name="vertexCount">The number of vertices, isolated ones included.</param>
    /// <param name="threads">The most threads to use; 0 means one for each core.</param>
    public Graph Build(int vertexCount, int threads = 0) => Combine(vertexCount, [this], threads);

    /// <summary>Makes one graph from the edges of several builders, and empties them.</summary>
    /// <param name="vertexCount">The number of vertices, isolated ones included.</param>
    /// <param name="parts">The builders.</param>
    /// <param name="threads">The most threads to use; 0 means one for each core.</param>
    public static Graph Combine(int vertexCount, IReadOnlyList<GraphBuilder> parts, int threads = 0)
    {
        ArgumentOutOfRangeException.ThrowIfNegative(vertexCount);
        foreach (GraphBuilder part in parts)
        {
            ArgumentOutOfRangeException.ThrowIfLessThanOrEqual(vertexCount, part.largestVertex);
        }

        foreach (GraphBuilder part in parts)
        {
            part.largestVertex = -1;
        }

        return new Graph(RowSorter.Sort(vertexCount, [.. parts.Select(part => part.rows)], new Parallelism(threads)));
    }
}
