using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;

namespace ConsensusCluster.Core;

/// <summary>
/// The points as the search sees them: coordinates in which Euclidean distance orders neighbours as the metric does,
/// and no square leaves the range of a float. They are worked out when read, so nothing is copied.
/// </summary>
internal sealed class PointSpace
{
    /// <summary>The largest coordinate is near 2^55, so thousands of squared differences sum to under 2^127.</summary>
    private const int TopExponent = 55;

    /// <summary>Differences among values this many octaves below the largest would square to nothing.</summary>
    private const int WidestOctaves = 90;

    private const int PointsForTypicalValue = 255, PointsPerSlice = 4096;

    private readonly PointSet points;
    private readonly PointMetric metric;
    private readonly float scale = 1;

    // For the angular metrics, what takes each point to the unit sphere. A factor of 0 marks one without a direction.
    private readonly (double Mean, double Factor)[]? toSphere;

    public PointSpace(PointSet points, PointMetric metric, Parallelism parallelism)
    {
        (this.points, this.metric) = (points, metric);
        float largest = PointChecks.LargestMagnitude(points, parallelism);
        if (metric != PointMetric.Euclidean)
        {
            toSphere = new (double, double)[points.Count];
            parallelism.ForSlices(points.Count, PointsPerSlice, MeasureLengths);
            PointsWithoutDirection = toSphere.Count(point => point.Factor == 0);
        }
        else if (largest > 0)
        {
            // A power of two changes no digit.
            scale = float.ScaleB(1, Math.Min(TopExponent - float.ILogB(largest), sbyte.MaxValue));
            RequireComparable(largest);
        }

        // Points without a direction get an axis of their own, at right angles to all others.
        Dimensions = points.Dimensions + Math.Min(1, PointsWithoutDirection);
    }

    /// <summary>Takes points that are coordinates already, such as the centres of leaves.</summary>
    public PointSpace(float[] coordinates, int dimensions) =>
        (points, Dimensions) = (new PointSet(coordinates, new string[dimensions]), dimensions);

    public int Count => points.Count;

    public int Dimensions { get; }

    public int PointsWithoutDirection { get; }

    /// <summary>Writes the coordinates of the chosen points, one point after another.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Read(ReadOnlySpan<int> chosen, Span<float> rows)
    {
        ReadOnlySpan<float> values = points.Values.Span;
        int features = points.Dimensions;
        for (int i = 0; i < chosen.Length; i++)
        {
            ReadOnlySpan<float> given = values.Slice(chosen[i] * features, features);
            Span<float> row = rows.Slice(i * Dimensions, Dimensions);
            if (toSphere is null)
            {
                Scale(given, row);
                continue;
            }

            (double mean, double factor) = toSphere[chosen[i]];
            row[^1] = factor == 0 ? 1 : 0;
            for (int feature = 0; feature < given.Length; feature++)
            {
                row[feature] = (float)((given[feature] - mean) * factor);
            }
        }
    }

    /// <summary>The metric's distance, from the squared distance between coordinates.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public float Distance(float squared) =>
        toSphere is null ? float.MinNative(MathF.Sqrt(squared) / scale, float.MaxValue) : squared / 2;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Scale(ReadOnlySpan<float> given, Span<float> row)
    {
        ReadOnlySpan<Vector128<float>> from = MemoryMarshal.Cast<float, Vector128<float>>(given);
        Span<Vector128<float>> to = MemoryMarshal.Cast<float, Vector128<float>>(row);
        for (int i = 0; i < from.Length; i++)
        {
            to[i] = from[i] * scale;
        }

        for (int i = from.Length * Vector128<float>.Count; i < given.Length; i++)
        {
            row[i] = given[i] * scale;
        }
    }

    private void MeasureLengths(int start, int end)
    {
        for (int point = start; point < end; point++)
        {
            ReadOnlySpan<float> row = points[point];
            double sum = 0, squares = 0;
            foreach (float value in metric == PointMetric.Correlation ? row : [])
            {
                sum += value;
            }

            double mean = sum / row.Length;
            foreach (float value in row)
            {
                squares += (value - mean) * (value - mean);
            }

            toSphere![point] = (mean, squares > 0 ? 1 / Math.Sqrt(squares) : 0);
        }
    }

    /// <summary>Refuses a value so large, such as a stand-in for "missing", that all others would look alike.</summary>
    private void RequireComparable(float largest)
    {
        float[] sizes = [.. Enumerable.Range(0, PointsForTypicalValue)
            .Select(i => points[(int)((long)i * Count / PointsForTypicalValue)].ToArray().Max(Math.Abs))
            .Where(size => size > 0).Order()];
        if (sizes.Length > 0 && float.ILogB(largest) - float.ILogB(sizes[sizes.Length / 2]) > WidestOctaves)
        {
            int at = points.Values.Span.IndexOfAny(largest, -largest);
            Phrase value = $"{PointChecks.PlaceOf(points, at)} is {points.Values.Span[at]:G3}";
            throw Refusal.Of($"{value}, too far beyond the other values to measure; remove that point");
        }
    }
}
