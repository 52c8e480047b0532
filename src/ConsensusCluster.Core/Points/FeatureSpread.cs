namespace ConsensusCluster.Core;

/// <summary>A feature's range, mean and variance over all points.</summary>
internal readonly record struct FeatureSpread(float Least, float Greatest, double Mean, double Variance)
{
    /// <summary>Fixed, so that sums are taken in one order with any threads.</summary>
    private const int PointsPerSlice = 1 << 14;

    public bool IsConstant => Least == Greatest;

    /// <summary>The spread of each feature, of one point or more.</summary>
    public static FeatureSpread[] Of(PointSet points, Parallelism parallelism)
    {
        var slices = new Sums[Parallelism.SliceCount(points.Count, PointsPerSlice)][];
        parallelism.ForSlices(
            points.Count, PointsPerSlice, (start, end) => slices[start / PointsPerSlice] = Sum(points, start, end));
        return [.. Enumerable.Range(0, points.Dimensions).Select(feature =>
        {
            Sums[] parts = [.. slices.Select(slice => slice[feature])];
            double mean = parts.Sum(part => part.Gaps) / points.Count;
            double variance = Math.Max(0, (parts.Sum(part => part.Squares) / points.Count) - (mean * mean));
            return new FeatureSpread(
                parts.Min(part => part.Least), parts.Max(part => part.Greatest), points[0][feature] + mean, variance);
        })];
    }

    /// <summary>Sums the gaps from the first point, so that a large offset cannot cancel the variance.</summary>
    private static Sums[] Sum(PointSet points, int start, int end)
    {
        ReadOnlySpan<float> origin = points[0], values = points.Values.Span;
        var all = new Sums[origin.Length];
        Array.Fill(all, new Sums { Least = float.MaxValue, Greatest = float.MinValue });
        for (int point = start; point < end; point++)
        {
            ReadOnlySpan<float> row = values.Slice(point * all.Length, all.Length);
            for (int feature = 0; feature < all.Length; feature++)
            {
                ref Sums sums = ref all[feature];
                double gap = (double)row[feature] - origin[feature];
                sums.Least = float.MinNative(sums.Least, row[feature]);
                sums.Greatest = float.MaxNative(sums.Greatest, row[feature]);
                sums.Gaps += gap;
                sums.Squares += gap * gap;
            }
        }

        return all;
    }

    private struct Sums
    {
        public float Least, Greatest;
        public double Gaps, Squares;
    }
}
