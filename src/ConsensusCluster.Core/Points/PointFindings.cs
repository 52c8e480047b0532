namespace ConsensusCluster.Core;

/// <summary>What a user should know about points before trusting their distances.</summary>
internal static class PointFindings
{
    /// <summary>
    /// A feature swamps the rest with this share of all variance. A first principal component seldom has over 0.8.
    /// </summary>
    private const double SwampingShare = 0.95;

    /// <summary>
    /// Arcsinh and logarithms of an instrument's range stay under 20, and scaled values not far above.
    /// </summary>
    private const double RawIntensity = 100;

    /// <summary>
    /// Intensities have a long tail upwards and none downwards: this many times as far above the mean as below it.
    /// </summary>
    private const double RawTail = 4;

    /// <summary>Fewer points say little about their features.</summary>
    private const int FewestPoints = 10;

    /// <summary>
    /// The findings on points as they will be searched, after any transform. It refuses missing values.
    /// </summary>
    public static IReadOnlyList<Finding> Of(PointSet points, Parallelism parallelism)
    {
        PointChecks.RequireFinite(points, parallelism);
        if (points.Count < FewestPoints)
        {
            return [];
        }

        FeatureSpread[] spreads = FeatureSpread.Of(points, parallelism);
        Finding?[] findings = [Constant(points, spreads), Untransformed(spreads), Swamping(points, spreads)];
        return [.. findings.OfType<Finding>()];
    }

    private static Finding? Constant(PointSet points, FeatureSpread[] spreads)
    {
        string[] names = [.. points.Features.Where((_, feature) => spreads[feature].IsConstant)];
        if (names.Length == spreads.Length)
        {
            return Finding.Warning("identical_points", $"all {points.Count:N0} points are the same");
        }

        string counted = Words.Count(names.Length, "feature has", "features have");
        return names.Length == 0
            ? null
            : Finding.Note("constant_features", $"{counted} one value throughout: {Words.Examples(names)}");
    }

    private static Finding? Untransformed(FeatureSpread[] spreads)
    {
        FeatureSpread[] raw = [.. spreads.Where(spread =>
            spread.Greatest > RawIntensity && spread.Greatest - spread.Mean > RawTail * (spread.Mean - spread.Least))];
        if (2 * raw.Length <= spreads.Count(spread => !spread.IsConstant))
        {
            return null;
        }

        Phrase tails = $"{raw.Length} of {spreads.Length} have long tails, up to {raw.Max(each => each.Greatest):N0}";
        Setting mass = Setting.Option("arcsinh", 5), flow = Setting.Option("arcsinh", 150);
        Phrase remedy = $"give {mass} for mass cytometry, or {flow} for flow cytometry";
        return Finding.Warning("untransformed_points", $"the features look like raw intensities ({tails}); {remedy}");
    }

    private static Finding? Swamping(PointSet points, FeatureSpread[] spreads)
    {
        int widest = Enumerable.Range(0, spreads.Length).MaxBy(feature => spreads[feature].Variance);
        double share = spreads[widest].Variance / spreads.Sum(spread => spread.Variance);
        if (spreads.Count(spread => !spread.IsConstant) < 2 || share < SwampingShare)
        {
            return null;
        }

        Phrase cause = $"'{points.Features[widest]}' has {Words.Percent(share)} of the variance";
        Phrase remedy = $"give {Setting.Option("standardize")}, or leave it out with {Setting.Option("features")}";
        return Finding.Warning("dominant_feature", $"{cause}, so the other features hardly count; {remedy}");
    }
}
