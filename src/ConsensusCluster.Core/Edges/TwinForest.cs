namespace ConsensusCluster.Core;

/// <summary>
/// Union-find that any number of threads may use at once. A parent is never a later vertex, so whatever the threads
/// do, a root is its set's first vertex.
/// </summary>
/// <param name="parents">The parent of each vertex, which this changes.</param>
internal sealed class TwinForest(int[] parents)
{
    public int[] Parents => parents;

    /// <summary>Joins two sets, and returns the root of both.</summary>
    public int Link(int u, int v)
    {
        while (true)
        {
            (u, v) = (Root(u), Root(v));
            int earlier = Math.Min(u, v), later = Math.Max(u, v);
            if (u == v || Interlocked.CompareExchange(ref parents[later], earlier, later) == later)
            {
                return earlier;
            }
        }
    }

    /// <summary>Points every vertex at its root.</summary>
    public void Flatten(
        Parallelism parallelism) => parallelism.ForSlices(parents.Length, AdjacencyRows.BlockSize, (start, end) =>
    {
        for (int vertex = start; vertex < end; vertex++)
        {
            parents[vertex] = Root(vertex);
        }
    });

    /// <summary>The links that turn an earlier state of this forest into this one, as pairs of vertices.</summary>
    public int[] LinksSince(ReadOnlySpan<int> before)
    {
        List<int> links = [];
        for (int vertex = 0; vertex < before.Length; vertex++)
        {
            if (before[vertex] == vertex && parents[vertex] != vertex)
            {
                links.Add(vertex);
                links.Add(parents[vertex]);
            }
        }

        return [.. links];
    }

    private int Root(int vertex)
    {
        for (int above; (above = Volatile.Read(ref parents[vertex])) != vertex;)
        {
            int next = parents[above];
            if (next != above)
            {
                parents[vertex] = next;
            }

            vertex = next;
        }

        return vertex;
    }
}
