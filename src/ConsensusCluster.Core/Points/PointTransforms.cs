using System.Numerics;
using System.Runtime.CompilerServices;

namespace ConsensusCluster.Core;

/// <summary>Changes of scale that give the same bits on every processor.</summary>
internal static class PointTransforms
{
    private const int PointsPerSlice = 4096;

    public static void CheckCofactor(double cofactor)
    {
        if (cofactor is not (> 0 and < double.PositiveInfinity))
        {
            throw Refusal.Of($"{Setting.Option("arcsinh")} needs a cofactor above 0, such as 5, not {cofactor}");
        }
    }

    /// <summary>A copy with arcsinh(x / cofactor) for each value.</summary>
    public static PointSet Arcsinh(PointSet points, double cofactor, Parallelism parallelism)
    {
        CheckCofactor(cofactor);
        float[] values = points.Values.ToArray();
        Arcsinh(values, [.. Enumerable.Repeat(cofactor, points.Dimensions)], parallelism);
        return new PointSet(values, points.Features);
    }

    /// <summary>Transforms points in place, each feature by its own cofactor, or not at all if that is 0.</summary>
    public static void Arcsinh(Memory<float> values, double[] cofactors, Parallelism parallelism)
    {
        // A vector may begin at any feature, and run on into the next points.
        int features = cofactors.Length;
        double[] repeated = [.. Sequence.UpTo(features + Vector<float>.Count).Select(at => cofactors[at % features])];
        parallelism.ForSlices(values.Length / features, PointsPerSlice, (start, end) =>
            Arcsinh(values.Span[(start * features)..(end * features)], repeated, features));
    }

    /// <summary>A copy in which each feature has mean 0 and variance 1. A constant feature becomes 0.</summary>
    public static PointSet Standardize(PointSet points, Parallelism parallelism)
    {
        PointChecks.RequireFinite(points, parallelism);
        float[] values = points.Values.ToArray();
        Standardize(values, points.Dimensions, parallelism);
        return new PointSet(values, points.Features);
    }

    /// <summary>Standardizes finite points in place.</summary>
    public static void Standardize(Memory<float> values, int dimensions, Parallelism parallelism)
    {
        var points = new PointSet(values, new string[dimensions]);
        FeatureSpread[] spreads = points.Count > 0 ? FeatureSpread.Of(points, parallelism) : [];
        double[] factors = [.. spreads.Select(spread => spread.Variance > 0 ? 1 / Math.Sqrt(spread.Variance) : 0)];
        parallelism.ForSlices(points.Count, PointsPerSlice, (start, end) =>
        {
            for (int point = start; point < end; point++)
            {
                Span<float> row = values.Span.Slice(point * dimensions, dimensions);
                for (int feature = 0; feature < row.Length; feature++)
                {
                    row[feature] = (float)((row[feature] - spreads[feature].Mean) * factors[feature]);
                }
            }
        });
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void Arcsinh(Span<float> values, double[] cofactors, int features)
    {
        Span<float> last = stackalloc float[Vector<float>.Count];
        int whole = values.Length - (values.Length % last.Length);
        values[whole..].CopyTo(last);
        for (int at = 0; at < values.Length; at += last.Length)
        {
            Span<float> lanes = at < whole ? values[at..] : last;
            Vector.Widen(new Vector<float>(lanes), out Vector<double> low, out Vector<double> high);
            Vector<double> forLow = new(cofactors, at % features);
            Vector<double> forHigh = new(cofactors, (at % features) + Vector<double>.Count);
            Vector.Narrow(Arcsinh(low, forLow), Arcsinh(high, forHigh)).CopyTo(lanes);
        }

        last[..(values.Length - whole)].CopyTo(values[whole..]);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector<double> Arcsinh(Vector<double> values, Vector<double> cofactors) => Vector.ConditionalSelect(
        Vector.GreaterThan(cofactors, Vector<double>.Zero), PortableMath.Asinh(values / cofactors), values);
}
