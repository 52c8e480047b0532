namespace ConsensusCluster.Core;

/// <summary>
/// The configuration model without loops or repeats: edge ends are paired at random, and a pair that is not allowed
/// trades ends with edges already made. Ends that find no partner are dropped.
/// </summary>
internal sealed class StubMatching
{
    private const int MostTrades = 200;

    private readonly int[] starts;
    private readonly int[] filled;
    private readonly int[] neighbours;
    private readonly int[]? sides;

    private StubMatching(ReadOnlySpan<int> degrees, int[]? sides)
    {
        this.sides = sides;
        starts = new int[degrees.Length + 1];
        for (int vertex = 0; vertex < degrees.Length; vertex++)
        {
            starts[vertex + 1] = checked(starts[vertex] + degrees[vertex]);
        }

        filled = new int[degrees.Length];
        neighbours = GC.AllocateUninitializedArray<int>(starts[^1]);
    }

    /// <summary>Returns the ends of the edges, two by two.</summary>
    /// <param name="degrees">The degree wanted for each vertex.</param>
    /// <param name="sides">If given, edges join only vertices whose values here differ.</param>
    /// <param name="random">The source of chance.</param>
    /// <param name="cancellation">Stops the work.</param>
    public static ReadOnlySpan<int> Match(
        ReadOnlySpan<int> degrees, int[]? sides, SeededRandom random, CancellationToken cancellation)
    {
        var matching = new StubMatching(degrees, sides);
        int[] ends = GC.AllocateUninitializedArray<int>(matching.neighbours.Length);
        for (int vertex = 0; vertex < degrees.Length; vertex++)
        {
            ends.AsSpan(matching.starts[vertex], degrees[vertex]).Fill(vertex);
        }

        random.Shuffle(ends);
        int made = 0;
        for (int next = 0; next + 1 < ends.Length; next += 2)
        {
            cancellation.ThrowIfCancellationRequested();
            if (matching.TryLink(ends[next], ends[next + 1]))
            {
                (ends[made], ends[next]) = (ends[next], ends[made]);
                (ends[made + 1], ends[next + 1]) = (ends[next + 1], ends[made + 1]);
                made += 2;
            }
        }

        for (int next = made; next + 1 < ends.Length && made > 0; next += 2)
        {
            cancellation.ThrowIfCancellationRequested();
            if (matching.Trade(ends[next], ends[next + 1], ends.AsSpan(0, made), random) is var (first, second))
            {
                ends[made++] = first;
                ends[made++] = second;
            }
        }

        return ends.AsSpan(0, made);
    }

    // One loose end takes over a random edge, which frees another end, until the two loose ends can be linked.
    private (int, int)? Trade(int first, int second, Span<int> edges, SeededRandom random)
    {
        for (int trade = 0; trade < MostTrades; trade++)
        {
            int at = random.Next(edges.Length), kept = edges[at], freed = edges[at ^ 1];
            if (CanLink(first, kept))
            {
                Forget(kept, freed);
                Forget(freed, kept);
                TryLink(first, kept);
                (edges[at ^ 1], first) = (first, freed);
                if (TryLink(first, second))
                {
                    return (first, second);
                }
            }

            (first, second) = (second, first);
        }

        return null;
    }

    private Span<int> Row(int vertex) => neighbours.AsSpan(starts[vertex], filled[vertex]);

    private bool CanLink(int u, int v) => (sides is null ? u != v : sides[u] != sides[v]) && !Row(u).Contains(v);

    private bool TryLink(int u, int v)
    {
        if (!CanLink(u, v))
        {
            return false;
        }

        neighbours[starts[u] + filled[u]++] = v;
        neighbours[starts[v] + filled[v]++] = u;
        return true;
    }

    private void Forget(int vertex, int neighbour)
    {
        Span<int> row = Row(vertex);
        row[row.IndexOf(neighbour)] = row[^1];
        filled[vertex]--;
    }
}
