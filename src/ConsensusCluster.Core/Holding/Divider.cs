using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;

namespace ConsensusCluster.Core;

/// <summary>
/// Finds the direction across the boundary of two sets of points: the normal of a linear support vector machine with
/// squared hinge loss, by conjugate gradients. Only points near the boundary steer it, so what a large cluster holds
/// far behind it does not. Every sum has one order, whatever the processor's vectors.
/// </summary>
/// <remarks>An instance is the scratch space of one thread.</remarks>
internal sealed class Divider(PointSet points)
{
    private const int Lanes = 8;

    // The penalty keeps the direction off features of little spread, whose gaps the graph does not see. Few points in
    // many features fit any plane, so theirs stays near the line between the means.
    private const double LeastPenalty = 0.05;
    private const double PenaltyForFewPoints = 0.5;

    // Later steps turn the line by less than another sample would.
    private const int MostSteps = 8;
    private const double Flat = 1e-12;

    private readonly int dimensions = points.Dimensions;

    // Feature by feature, centred, scaled and signed by side; last a constant, for the plane's offset.
    private float[] columns = [];
    private float[] shares = [], slacks = [], pulls = [], steps = [];
    private int length;

    public static float Dot(ReadOnlySpan<float> a, ReadOnlySpan<float> b)
    {
        ReadOnlySpan<Vector256<float>> ours = MemoryMarshal.Cast<float, Vector256<float>>(a);
        ReadOnlySpan<Vector256<float>> theirs = MemoryMarshal.Cast<float, Vector256<float>>(b)[..ours.Length];
        Vector256<float> lanes = Vector256<float>.Zero;
        for (int i = 0; i < ours.Length; i++)
        {
            lanes += ours[i] * theirs[i];
        }

        Vector128<float> half = lanes.GetLower() + lanes.GetUpper();
        float sum = half[0] + half[1] + (half[2] + half[3]);
        for (int i = ours.Length * Lanes; i < a.Length; i++)
        {
            sum += a[i] * b[i];
        }

        return sum;
    }

    /// <summary>Where some points lie along a direction, ascending.</summary>
    public static float[] SortedPlaces(PointSet points, ReadOnlySpan<int> chosen, float[] direction)
    {
        float[] places = new float[chosen.Length];
        for (int i = 0; i < places.Length; i++)
        {
            points.ReadAhead(i, chosen);
            places[i] = Dot(points[chosen[i]], direction);
        }

        Array.Sort(places);
        return places;
    }

    /// <summary>A direction of length 1 from the first set to the second, or zeros if their means are equal.</summary>
    public float[] Direction(ReadOnlySpan<int> first, ReadOnlySpan<int> second)
    {
        double[] plane = Load(first, second);

        double penalty = LeastPenalty + (PenaltyForFewPoints * dimensions / Math.Min(first.Length, second.Length));
        Project(plane, slacks);
        foreach (ref float slack in slacks.AsSpan(0, length))
        {
            slack = 1 - slack;
        }

        double[] descent = new double[plane.Length], course = new double[plane.Length];
        double earlier = double.PositiveInfinity;
        for (int step = 0; step < Math.Min(MostSteps, 2 * plane.Length); step++)
        {
            for (int i = 0; i < length; i++)
            {
                pulls[i] = shares[i] * Math.Max(0, slacks[i]);
            }

            // Polak and Ribière's rule, which starts afresh where the points in the margin have changed much.
            (double steepness, double change) = (0, 0);
            for (int feature = 0; feature < plane.Length; feature++)
            {
                double slope = Dot(Column(feature), pulls) - (feature < dimensions ? penalty * plane[feature] : 0);
                (steepness, change) = (steepness + (slope * slope), change + (slope * (slope - descent[feature])));
                descent[feature] = slope;
            }

            if (steepness < Flat)
            {
                break;
            }

            for (int feature = 0; feature < plane.Length; feature++)
            {
                course[feature] = descent[feature] + (Math.Max(0, change / earlier) * course[feature]);
            }

            earlier = steepness;
            Advance(plane, course, penalty);
        }

        double size = Math.Sqrt(Product(plane, plane));
        return Array.ConvertAll(plane[..dimensions], weight => size > 0 ? (float)(weight / size) : 0);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Span<Vector256<float>> Vectors(Span<float> values) =>
        MemoryMarshal.Cast<float, Vector256<float>>(values);

    private Span<float> Column(int feature) => columns.AsSpan(feature * length, length);

    // Without the offset.
    private double Product(double[] a, double[] b)
    {
        double sum = 0;
        for (int feature = 0; feature < dimensions; feature++)
        {
            sum += a[feature] * b[feature];
        }

        return sum;
    }

    // Returns the plane halfway between the means, with each mean at the edge of its margin.
    private double[] Load(ReadOnlySpan<int> first, ReadOnlySpan<int> second)
    {
        int count = first.Length + second.Length;
        length = Parallelism.SliceCount(count, Lanes) * Lanes;
        if (length > shares.Length)
        {
            columns = new float[2 * length * (dimensions + 1)];
            (shares, slacks) = (new float[2 * length], new float[2 * length]);
            (pulls, steps) = (new float[2 * length], new float[2 * length]);
        }

        (double[] from, double firstSpread) = Moments(points, first);
        (double[] to, double secondSpread) = Moments(points, second);
        double[] plane = [.. to.Zip(from, (a, b) => a - b), 0];
        double[] middle = [.. to.Zip(from, (a, b) => (a + b) / 2)];
        double squared = Product(plane, plane);

        // The unit is a feature's mean spread; points that all coincide have none, and take it from their distance.
        double unit = Math.Sqrt(Math.Max((firstSpread + secondSpread) / 2, squared * 1e-6) / dimensions);
        double scale = unit > 0 ? 1 / unit : 0;
        for (int i = 0; i < length; i++)
        {
            double sign = i < first.Length ? -1 : 1;
            int index = i < first.Length ? first[i] : second[Math.Min(i, count - 1) - first.Length];
            ReadOnlySpan<float> point = points[index];
            for (int feature = 0; feature < point.Length; feature++)
            {
                columns[(feature * length) + i] = (float)((point[feature] - middle[feature]) * (sign * scale));
            }

            columns[(dimensions * length) + i] = (float)sign;
        }

        // Each side weighs half, however many points it has.
        shares.AsSpan(0, first.Length).Fill(0.5f / first.Length);
        shares.AsSpan(first.Length, second.Length).Fill(0.5f / second.Length);
        shares.AsSpan(count..length).Clear();
        return Array.ConvertAll(plane, difference => squared > 0 ? 2 * unit * difference / squared : 0);
    }

    public static (double[] Mean, double Variance) Moments(PointSet points, ReadOnlySpan<int> chosen)
    {
        ReadOnlySpan<float> origin = points[chosen[0]];
        double[] mean = new double[origin.Length], squares = new double[origin.Length];
        for (int i = 0; i < chosen.Length; i++)
        {
            points.ReadAhead(i, chosen);
            ReadOnlySpan<float> point = points[chosen[i]];
            for (int feature = 0; feature < mean.Length; feature++)
            {
                double offset = (double)point[feature] - origin[feature];
                mean[feature] += offset;
                squares[feature] += offset * offset;
            }
        }

        double variance = 0;
        for (int feature = 0; feature < mean.Length; feature++)
        {
            double offset = mean[feature] / chosen.Length;
            variance += (squares[feature] / chosen.Length) - (offset * offset);
            mean[feature] = origin[feature] + offset;
        }

        return (mean, variance);
    }

    private void Project(double[] plane, float[] results)
    {
        Span<Vector256<float>> sums = Vectors(results.AsSpan(0, length));
        sums.Clear();
        for (int feature = 0; feature < plane.Length; feature++)
        {
            Span<Vector256<float>> column = Vectors(Column(feature))[..sums.Length];
            var weight = Vector256.Create((float)plane[feature]);
            for (int i = 0; i < sums.Length; i++)
            {
                sums[i] += column[i] * weight;
            }
        }
    }

    // Along a line the loss is quadratic in pieces, so two of Newton's steps come close to its least.
    private void Advance(double[] plane, double[] course, double penalty)
    {
        Project(course, steps);
        Span<Vector256<float>> slack = Vectors(slacks.AsSpan(0, length)), step = Vectors(steps);
        Span<Vector256<float>> share = Vectors(shares), pull = Vectors(pulls);
        for (int round = 0; round < 2; round++)
        {
            for (int i = 0; i < slack.Length; i++)
            {
                pull[i] = Vector256.GreaterThan(slack[i], Vector256<float>.Zero) & (share[i] * step[i]);
            }

            double slope = Dot(pulls.AsSpan(0, length), slacks) - (penalty * Product(plane, course));
            double curvature = Dot(pulls.AsSpan(0, length), steps) + (penalty * Product(course, course));
            double distance = curvature > 0 ? slope / curvature : 0;
            for (int feature = 0; feature < plane.Length; feature++)
            {
                plane[feature] += distance * course[feature];
            }

            for (int i = 0; i < slack.Length; i++)
            {
                slack[i] -= step[i] * (float)distance;
            }
        }
    }
}
