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

    public static float Arcsinh(double value, double cofactor) => (float)PortableMath.Asinh(value / cofactor);

    /// <summary>A copy with arcsinh(x / cofactor) for each value.</summary>
    public static PointSet Arcsinh(PointSet points, double cofactor, Parallelism parallelism)
    {
        CheckCofactor(cofactor);
        float[] values = points.Values.ToArray();
        Arcsinh(values, [.. Enumerable.Repeat(cofactor, points.Dimensions)], parallelism);
        return new PointSet(values, points.Features);
    }

    /// <summary>Transforms points in place, each feature by its own cofactor. A cofactor of 0 leaves it as it is.</summary>
    public static void Arcsinh(Memory<float> values, double[] cofactors, Parallelism parallelism) =>
        parallelism.ForSlices(values.Length / cofactors.Length, PointsPerSlice, (start, end) =>
        {
            for (int point = start; point < end; point++)
            {
                Span<float> row = values.Span.Slice(point * cofactors.Length, cofactors.Length);
                for (int feature = 0; feature < row.Length; feature++)
                {
                    row[feature] = cofactors[feature] > 0 ? Arcsinh(row[feature], cofactors[feature]) : row[feature];
                }
            }
        });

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
}
