namespace ConsensusCluster.Core.Tests;

/// <summary>Seeded points, made with exact arithmetic so that they are the same on every machine.</summary>
internal static class Clouds
{
    public static PointSet Of(int count, int features, Func<int, int, double> value)
    {
        float[] values = new float[count * features];
        for (int at = 0; at < values.Length; at++)
        {
            values[at] = (float)value(at / features, at % features);
        }

        return new PointSet(values, [.. Enumerable.Range(0, features).Select(feature => $"f{feature}")]);
    }

    /// <summary>Bell-shaped clouds of equal size. A single one is noise.</summary>
    public static PointSet Blobs(int count, int features, int blobs, long seed = 1)
    {
        var random = new SeededRandom(seed);
        double Bell() => random.NextDouble() + random.NextDouble() + random.NextDouble() - 1.5;
        PointSet centres = Of(blobs, features, (_, _) => 3 * Bell());
        return Of(count, features, (point, feature) => centres[point % blobs][feature] + Bell());
    }

    /// <summary>Small whole numbers, which tie and repeat.</summary>
    public static PointSet Lattice(int count, int features, int levels, long seed = 1)
    {
        var random = new SeededRandom(seed);
        return Of(count, features, (_, _) => random.Next(levels));
    }

    public static PointSet Changed(this PointSet points, Func<int, int, double, double> change) =>
        Of(points.Count, points.Dimensions, (point, feature) => change(point, feature, points[point][feature]));
}
