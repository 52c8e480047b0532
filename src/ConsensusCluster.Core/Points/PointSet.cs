namespace ConsensusCluster.Core;

/// <summary>Points with the same features, such as cells by markers. Point <c>i</c> is vertex <c>i</c>.</summary>
public sealed class PointSet
{
    /// <summary>Wraps the values without copying them, so they must not change afterwards.</summary>
    /// <param name="values">The first point's features, then the second's, and so on.</param>
    /// <param name="features">The name of each feature.</param>
    public PointSet(ReadOnlyMemory<float> values, IReadOnlyList<string> features)
    {
        if (features.Count == 0 || values.Length % features.Count != 0)
        {
            throw Refusal.Of($"{values.Length:N0} values are no whole number of points of {features.Count} features");
        }

        (Values, Features) = (values, features);
    }

    /// <summary>The number of points.</summary>
    public int Count => Values.Length / Features.Count;

    /// <summary>The name of each feature.</summary>
    public IReadOnlyList<string> Features { get; }

    internal ReadOnlyMemory<float> Values { get; }

    internal int Dimensions => Features.Count;

    /// <summary>A point's features.</summary>
    public ReadOnlySpan<float> this[int point] => Values.Span.Slice(point * Dimensions, Dimensions);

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
}
