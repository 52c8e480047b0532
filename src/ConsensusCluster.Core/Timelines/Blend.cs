namespace ConsensusCluster.Core;

/// <summary>
/// The graph on which a slice's runs are made: the sum of the slices in reach, each weighted by the memory to the power
/// of its distance. It has their vertices too, since those that are away still link those that are there.
/// </summary>
internal sealed class Blend
{
    // Bounds the time and memory that a slice takes.
    private const int Reach = 8;

    // A slice with less weight only adds edges to read.
    private const double LeastWeight = 0.1;

    private readonly int[] vertices;

    /// <param name="slices">The series.</param>
    /// <param name="centre">The slice that it is for.</param>
    /// <param name="memory">From 0 to 1.</param>
    /// <param name="leaveOut">Says of a pair that no slice shall contribute it.</param>
    public Blend(TimeSlice[] slices, int centre, double memory, Predicate<ulong>? leaveOut = null)
    {
        (TimeSlice Slice, double Weight)[] parts = [.. InReach(slices, centre, memory)];
        vertices = [.. parts.SelectMany(part => part.Slice.Vertices).Distinct().Order()];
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

    private static IEnumerable<(TimeSlice, double)> InReach(TimeSlice[] slices, int centre, double memory)
    {
        yield return (slices[centre], 1);
        double weight = memory;
        for (int distance = 1; distance <= Reach && (weight >= LeastWeight || (distance == 1 && weight > 0)); distance++)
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

    // A merge of two ascending lists.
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
            sums[count] = (first <= second ? weights[old++] : 0) + (second <= first ? factor * slice.Weights[added++] : 0);
        }

        return (merged[..count], sums[..count]);
    }
}
