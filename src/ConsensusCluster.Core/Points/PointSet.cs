using System.Runtime.CompilerServices;

namespace ConsensusCluster.Core;

/// <summary>Points with the same features, such as cells by markers. Point <c>i</c> is vertex <c>i</c>.</summary>
public sealed class PointSet
{
    private const int PointsReadAhead = 64;

    /// <summary>Wraps the values without copying them, so they must not change afterwards.</summary>
    /// <param name="values">The first point's features, then the second's, and so on.</param>
    /// <param name="features">The name of each feature.</param>
    public PointSet(ReadOnlyMemory<float> values, IReadOnlyList<string> features)
    {
        if (features.Count == 0 || values.Length % features.Count != 0)
        {
            throw Refusal.Of($"{values.Length:N0} values are no whole number of points of {features.Count} features");
        }

        (Values, Features, Dimensions) = (values, features, features.Count);
    }

    /// <summary>The number of points.</summary>
    public int Count => Values.Length / Dimensions;

    /// <summary>The name of each feature.</summary>
    public IReadOnlyList<string> Features { get; }

    internal ReadOnlyMemory<float> Values { get; }

    internal int Dimensions { get; }

    /// <summary>A point's features.</summary>
    public ReadOnlySpan<float> this[int point] => Values.Span.Slice(point * Dimensions, Dimensions);

    /// <summary>
    /// Call it at each position of a walk through scattered points. It touches the next few together, so that their
    /// cache misses overlap.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    internal void ReadAhead(int position, ReadOnlySpan<int> points)
    {
        if (position % PointsReadAhead == 0)
        {
            _ = Touch(points.Slice(position, Math.Min(PointsReadAhead, points.Length - position)));
        }
    }

    /// <summary>A copy of some of the points, in the order given.</summary>
    internal PointSet Select(ReadOnlySpan<int> points)
    {
        float[] chosen = GC.AllocateUninitializedArray<float>(points.Length * Dimensions);
        for (int row = 0; row < points.Length; row++)
        {
            this[points[row]].CopyTo(chosen.AsSpan(row * Dimensions));
        }

        return new PointSet(chosen, Features);
    }

    // Returning what was read, from a method that is not inlined, keeps the compiler from dropping the loads.
    [MethodImpl(MethodImplOptions.NoInlining)]
    private float Touch(ReadOnlySpan<int> points)
    {
        ReadOnlySpan<float> values = Values.Span;
        (int length, float sum) = (Dimensions, 0);
        foreach (int point in points)
        {
            int first = point * length;
            sum += values[first] + values[first + (length >> 1)] + values[first + length - 1];
        }

        return sum;
    }
}
