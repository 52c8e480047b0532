namespace ConsensusCluster.Core;

/// <summary>
/// The graph on which a slice's runs are made: the sum of the slices in reach, each weighted by the memory to the power
/// of its distance. It has their vertices too, since those that are away still link those that are there.
/// </summary>
internal sealed class Blend
{
    // The slices to each side. It bounds the time and the room that one slice takes.
    private const int Reach = 8;

    // Beyond the next slice, one with less weight would only add edges to read.
    private const double LeastWeight = 0.1;

    private readonly int[] vertices;

    /// <param name="slices">The series.</param>
    /// <param name="centre">The slice that it is for.</param>
    /// <param name="memory">From 0 to 1.</param>
    /// <param name="leaveOut">Says of a pair that no slice shall contribute it.</param>
    public Blend(TimeSlice[] slices, int centre, double memory, Predicate<ulong>? leaveOut = null)
    {
        (TimeSlice Slice, double Weight)[] parts = [.. InReach(slices, centre, memory)];
        vertices = parts.Aggregate((int[])[], (union, part) => Union(union, part.Slice.Vertices));
        (ulong[] Pairs, double[] Weights) sum = ([], []);
        foreach ((TimeSlice slice, double weight) in parts)
        {
            sum = Add(sum.Pairs, sum.Weights, slice, weight);
        }

        // Without weights, a slice alone gets the very runs that 'consensus run' makes of it.
        var builder = new GraphBuilder(weighted: sum.Weights.AsSpan().ContainsAnyExcept(1));
        double scale = sum.Weights.Max() > float.MaxValue ? 1.0 / (4 * Reach) : 1;
        for (int edge = 0; edge < sum.Pairs.Length; edge++)
        {
            if (leaveOut?.Invoke(sum.Pairs[edge]) != true)
            {
                (int later, int earlier) = TimeSlice.Ends(sum.Pairs[edge]);
                builder.Add(PositionOf(later), PositionOf(earlier), (float)(sum.Weights[edge] * scale));
            }
        }

        Graph = builder.Build(vertices.Length, threads: 1);
    }

    public Graph Graph { get; }

    /// <summary>The number that a vertex of the series has in <see cref="Graph"/>.</summary>
    public int PositionOf(int vertex) => vertices.AsSpan().BinarySearch(vertex);

    /// <summary>The threads with which so many runs on it fit in memory.</summary>
    /// <exception cref="ArgumentException">They do not fit even with one.</exception>
    public int ThreadsThatFit(int runs, JobHost host, int wanted)
    {
        var sizes = new MemoryEstimate(Graph.VertexCount, Graph.EdgeCount, runs);
        return MemoryPlan.Threads(
            sizes with { IsWeighted = Graph.IsWeighted, Runs = runs, HasWorkers = host.HasWorkers }, wanted);
    }

    private static IEnumerable<(TimeSlice, double)> InReach(TimeSlice[] slices, int centre, double memory)
    {
        yield return (slices[centre], 1);
        double weight = memory, least = Math.Clamp(memory, double.Epsilon, LeastWeight);
        for (int distance = 1; distance <= Reach && weight >= least; distance++)
        {
            foreach (int other in (int[])[centre - distance, centre + distance])
            {
                if (other >= 0 && other < slices.Length)
                {
                    yield return (slices[other], weight);
                }
            }

            weight *= memory;
        }
    }

    // This and the next merge two ascending lists.
    private static int[] Union(int[] some, int[] more)
    {
        int[] union = new int[some.Length + more.Length];
        int count = 0;
        for (int old = 0, added = 0; old < some.Length || added < more.Length; count++)
        {
            int first = old < some.Length ? some[old] : int.MaxValue;
            int second = added < more.Length ? more[added] : int.MaxValue;
            union[count] = Math.Min(first, second);
            old += first <= second ? 1 : 0;
            added += second <= first ? 1 : 0;
        }

        return union[..count];
    }

    private static (ulong[], double[]) Add(ulong[] pairs, double[] weights, TimeSlice slice, double factor)
    {
        ulong[] more = slice.Pairs, merged = new ulong[pairs.Length + more.Length];
        double[] sums = new double[merged.Length];
        int count = 0;
        for (int old = 0, added = 0; old < pairs.Length || added < more.Length; count++)
        {
            ulong first = old < pairs.Length ? pairs[old] : ulong.MaxValue;
            ulong second = added < more.Length ? more[added] : ulong.MaxValue;
            merged[count] = Math.Min(first, second);
            sums[count] = first <= second ? weights[old++] : 0;
            sums[count] += second <= first ? factor * slice.Weights[added++] : 0;
        }

        return (merged[..count], sums[..count]);
    }
}
