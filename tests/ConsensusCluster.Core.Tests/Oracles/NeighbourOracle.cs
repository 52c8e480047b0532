namespace ConsensusCluster.Core.Tests;

/// <summary>Neighbours by sorting all distances, and UMAP's weights by bisection, in doubles.</summary>
internal static class NeighbourOracle
{
    public static double Distance(PointSet points, int one, int other, PointMetric metric)
    {
        double[] a = Coordinates(points[one], metric), b = Coordinates(points[other], metric);
        if (metric == PointMetric.Euclidean)
        {
            return Math.Sqrt(a.Zip(b, (x, y) => (x - y) * (x - y)).Sum());
        }

        double aa = a.Sum(x => x * x), bb = b.Sum(x => x * x);
        return (aa, bb) switch
        {
            (0, 0) => 0,
            (0, _) or (_, 0) => 1,
            _ => 1 - (a.Zip(b, (x, y) => x * y).Sum() / Math.Sqrt(aa * bb)),
        };
    }

    /// <summary>
    /// A point's nearest others by Euclidean distance, summed in floats in the order of the features.
    /// </summary>
    public static int[] Nearest(PointSet points, int point, int count)
    {
        var keys = new (float Squared, int Point)[points.Count];
        ReadOnlySpan<float> own = points[point];
        for (int other = 0; other < keys.Length; other++)
        {
            ReadOnlySpan<float> row = points[other];
            float squared = 0;
            for (int feature = 0; feature < row.Length; feature++)
            {
                squared += (row[feature] - own[feature]) * (row[feature] - own[feature]);
            }

            keys[other] = (squared, other);
        }

        return [.. keys.Where(key => key.Point != point).Order().Take(count).Select(key => key.Point)];
    }

    public static Dictionary<(int Later, int Earlier), double> Weights(NeighbourResult found)
    {
        var edges = new Dictionary<(int, int), double>();
        for (int point = 0; point < found.Count; point++)
        {
            double[] distances = [.. found.DistancesOf(point).ToArray()];
            double nearest = distances.FirstOrDefault(distance => distance > 0), low = 0, high = 1e3 * distances.Sum();
            double Weight(double distance, double width) =>
                distance <= nearest ? 1 : Math.Exp((nearest - distance) / width);
            for (int step = 0; step < 60; step++)
            {
                double middle = (low + high) / 2;
                bool tooWide = distances.Sum(distance => Weight(distance, middle)) > Math.Log2(distances.Length + 1);
                (low, high) = tooWide ? (low, middle) : (middle, high);
            }

            double width = Math.Max(low, 1e-3 * distances.Sum() / (distances.Length + 1));
            for (int rank = 0; rank < distances.Length; rank++)
            {
                int other = found.NeighboursOf(point)[rank];
                (int, int) edge = (Math.Max(point, other), Math.Min(point, other));
                edges[edge] = 1 - ((1 - edges.GetValueOrDefault(edge)) * (1 - Weight(distances[rank], width)));
            }
        }

        return edges;
    }

    private static double[] Coordinates(ReadOnlySpan<float> row, PointMetric metric)
    {
        double[] values = [.. row.ToArray()];
        double mean = metric == PointMetric.Correlation ? values.Average() : 0;
        return [.. values.Select(value => value - mean)];
    }
}
