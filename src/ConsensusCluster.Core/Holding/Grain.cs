namespace ConsensusCluster.Core;

/// <summary>
/// Spreads the values of counts, and of other features that come in steps, evenly over their steps. The gap between
/// two counts is then no valley, while a gap that is wider than the steps beside it stays one.
/// </summary>
internal sealed class Grain
{
    private const int SampledPoints = 16384;

    // A value that this share of the points have exactly is a step. One such value is only a floor, as zero often is.
    private const double LeastShareOfStep = 0.02;

    // Fewer values may be categories, whose gaps are meant.
    private const int FewestValuesOfCount = 4;

    // On a log scale, the step from 0 to 1 is 1.7 times the next.
    private const float MostRatioOfSteps = 2;

    private readonly float[] values;
    private readonly float[] gaps;

    private Grain(float[] values)
    {
        this.values = values;
        gaps = [.. values.Skip(1).Zip(values, (higher, lower) => higher - lower)];
    }

    /// <summary>The points with their steps filled in, or the same points if they have none.</summary>
    /// <param name="points">The points.</param>
    /// <param name="order">All of them, shuffled.</param>
    /// <param name="parallelism">The threads.</param>
    public static PointSet Smooth(PointSet points, int[] order, Parallelism parallelism)
    {
        var grains = new Grain?[points.Dimensions];
        parallelism.For(grains.Length, feature => grains[feature] = Of(points, feature, order));
        Grain[] counts = [.. grains.OfType<Grain>().Where(grain => grain.values.Length >= FewestValuesOfCount)];
        if (counts.Length == 0)
        {
            return points;
        }

        float widest = counts.Max(grain => grain.Step(0));
        float[] smooth = points.Values.ToArray();
        parallelism.ForSlices(points.Count, SampledPoints, (start, end) =>
        {
            var random = new SeededRandom(start);
            for (int i = start * grains.Length; i < end * grains.Length; i++)
            {
                if (grains[i % grains.Length] is Grain grain)
                {
                    smooth[i] = grain.Spread(smooth[i], widest, (float)random.NextDouble());
                }
            }
        });
        return new PointSet(smooth, points.Features);
    }

    private static Grain? Of(PointSet points, int feature, int[] order)
    {
        float[] sample = [.. order.Take(SampledPoints).Select(point => points[point][feature])];
        Array.Sort(sample);
        List<float> distinct = [];
        int steps = 0;
        for (int start = 0, end = 1; end <= sample.Length; end++)
        {
            if (end == sample.Length || sample[end] != sample[start])
            {
                distinct.Add(sample[start]);
                steps += end - start > Math.Max(2, LeastShareOfStep * sample.Length) ? 1 : 0;
                start = end;
            }
        }

        return steps > 1 ? new Grain([.. distinct]) : null;
    }

    // A gap counts as a step only as far as a gap beside it is about as wide.
    private float Step(int gap)
    {
        gap = Math.Clamp(gap, 0, gaps.Length - 1);
        float beside = Math.Max(gap > 0 ? gaps[gap - 1] : 0, gap + 1 < gaps.Length ? gaps[gap + 1] : 0);
        return gaps.Length == 1 ? gaps[0] : Math.Min(gaps[gap], MostRatioOfSteps * beside);
    }

    private float Spread(float value, float widest, float chance)
    {
        int index = Array.BinarySearch(values, value);
        if (index < 0)
        {
            return value;
        }

        float limit = values.Length < FewestValuesOfCount ? widest : float.PositiveInfinity;
        (float below, float above) = (Math.Min(limit, Step(index - 1)) / 2, Math.Min(limit, Step(index)) / 2);
        return value - below + (chance * (below + above));
    }
}
