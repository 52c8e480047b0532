using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using static System.FormattableString;

namespace ConsensusCluster.Core;

/// <summary>Refuses values that have no distance.</summary>
internal static class PointChecks
{
    private const int ValuesPerSlice = 1 << 18;

    /// <summary>Refuses a missing or infinite value, with its row (from 1) and its column's name.</summary>
    public static void RequireFinite(PointSet points, Parallelism parallelism) => LargestMagnitude(points, parallelism);

    /// <summary>The largest absolute value. It refuses as <see cref="RequireFinite"/> does.</summary>
    public static float LargestMagnitude(PointSet points, Parallelism parallelism)
    {
        float[] largest = new float[Parallelism.SliceCount(points.Values.Length, ValuesPerSlice)];
        parallelism.ForSlices(points.Values.Length, ValuesPerSlice, (start, end) =>
        {
            ReadOnlySpan<float> values = points.Values.Span[start..end];
            if (!float.IsFinite(largest[start / ValuesPerSlice] = LargestMagnitude(values)))
            {
                int at = FirstNotFinite(values);
                throw Refusal.Of($"{PlaceOf(points, start + at)} {Fault(values[at])}");
            }
        });
        return largest.DefaultIfEmpty().Max();
    }

    /// <summary>Where the first missing or infinite value is, or -1: for a reader that names the line itself.</summary>
    public static int FirstNotFinite(ReadOnlySpan<float> values)
    {
        if (float.IsFinite(LargestMagnitude(values)))
        {
            return -1;
        }

        int at = 0;
        while (float.IsFinite(values[at]))
        {
            at++;
        }

        return at;
    }

    /// <summary>What to say of a value that is not finite, after its place.</summary>
    public static string Fault(float value) =>
        (float.IsNaN(value) ? "is missing" : "is infinite or beyond 3.4e38") + "; fill it in, or remove that row";

    public static string PlaceOf(PointSet points, int index) =>
        Invariant($"the value in row {(index / points.Dimensions) + 1:N0}, ")
        + $"column '{points.Features[index % points.Dimensions]}'";

    /// <summary>Without their signs, floats order as their bits do, with infinity and then NaN on top.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static float LargestMagnitude(ReadOnlySpan<float> values)
    {
        ReadOnlySpan<Vector<int>> vectors = MemoryMarshal.Cast<float, Vector<int>>(values);
        Vector<int> tops = Vector<int>.Zero;
        foreach (Vector<int> bits in vectors)
        {
            tops = Vector.Max(tops, bits & new Vector<int>(int.MaxValue));
        }

        int top = 0;
        for (int lane = 0; lane < Vector<int>.Count; lane++)
        {
            top = Math.Max(top, tops[lane]);
        }

        foreach (int bits in MemoryMarshal.Cast<float, int>(values[(vectors.Length * Vector<int>.Count)..]))
        {
            top = Math.Max(top, bits & int.MaxValue);
        }

        return BitConverter.Int32BitsToSingle(top);
    }
}
