namespace ConsensusCluster.Core;

/// <summary>The edges of one stretch of time. Its size follows them, not the vertices of the series.</summary>
internal sealed class TimeSlice
{
    private TimeSlice(ulong[] pairs, float[] weights)
    {
        (Pairs, Weights) = (pairs, weights);
        HashSet<int> vertices = [];
        foreach (ulong pair in pairs)
        {
            (int later, int earlier) = Ends(pair);
            vertices.Add(later);
            vertices.Add(earlier);
        }

        Vertices = [.. vertices];
        Array.Sort(Vertices);
    }

    /// <summary>Each edge once, as <see cref="Pair"/> packs it, ascending.</summary>
    public ulong[] Pairs { get; }

    public float[] Weights { get; }

    /// <summary>The vertices that have an edge, ascending.</summary>
    public int[] Vertices { get; }

    public static ulong Pair(int u, int v) => BitHash.Pack(Math.Max(u, v), Math.Min(u, v));

    public static (int Later, int Earlier) Ends(ulong pair) => ((int)(pair >> 32), (int)pair);

    /// <summary>Adds up the contacts of each pair, lightest first, so that their order cannot change a sum.</summary>
    /// <param name="pairs">The ends of each contact, which differ. They are reordered.</param>
    /// <param name="weights">The weight of each. They are reordered.</param>
    public static TimeSlice Of(Span<ulong> pairs, Span<double> weights)
    {
        pairs.Sort(weights);
        int count = 0;
        for (int first = 0, end; first < pairs.Length; first = end)
        {
            int length = pairs[first..].IndexOfAnyExcept(pairs[first]);
            end = length < 0 ? pairs.Length : first + length;
            weights[first..end].Sort();
            double sum = 0;
            foreach (double weight in weights[first..end])
            {
                sum += weight;
            }

            (pairs[count], weights[count]) = (pairs[first], sum);
            count++;
        }

        float[] sums = new float[count];
        for (int edge = 0; edge < count; edge++)
        {
            sums[edge] = (float)weights[edge];
        }

        return new TimeSlice(pairs[..count].ToArray(), sums);
    }

    /// <param name="graph">The slice's graph.</param>
    /// <param name="vertices">The series' number for each of its vertices; empty if they are the same.</param>
    public static TimeSlice Of(Graph graph, ReadOnlySpan<int> vertices = default)
    {
        ulong[] pairs = new ulong[graph.EdgeCount];
        double[] weights = new double[pairs.Length];
        for (int vertex = 0, edge = 0; vertex < graph.VertexCount; vertex++)
        {
            ReadOnlySpan<int> neighbours = graph.EarlierNeighbours(vertex);
            for (int i = 0; i < neighbours.Length; i++, edge++)
            {
                int other = neighbours[i];
                pairs[edge] = vertices.IsEmpty ? Pair(vertex, other) : Pair(vertices[vertex], vertices[other]);
                weights[edge] = graph.IsWeighted ? graph.EarlierWeights(vertex)[i] : 1;
            }
        }

        return Array.TrueForAll(weights, weight => weight is >= 0 and < double.PositiveInfinity)
            ? Of(pairs, weights)
            : throw Refusal.Of("a graph has a weight that is negative or not finite");
    }
}
