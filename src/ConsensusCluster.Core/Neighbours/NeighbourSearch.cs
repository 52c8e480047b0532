using System.Collections.Concurrent;

namespace ConsensusCluster.Core;

/// <summary>Finds each point's nearest neighbours. The result is the same on any machine, with any threads.</summary>
public static class NeighbourSearch
{
    /// <summary>Small enough to share out evenly, and for a task's rows to be short-lived garbage.</summary>
    private const int PointsPerTask = 1024;

    /// <summary>Up to here an exact search takes about a tenth of a second.</summary>
    private const int MostForExactSearch = 10_000;

    /// <summary>Missed neighbours give way to ones nearly as near, so a few do not change clusters.</summary>
    private const double LowRecall = 0.9;

    /// <summary>Searches small inputs exactly, and large ones as hard as a sample shows to be needed.</summary>
    /// <param name="points">The points.</param>
    /// <param name="options">What to look for; null for the defaults.</param>
    /// <param name="progress">Gets the number of points done so far: from any thread, one call at a time.</param>
    /// <param name="cancellation">Stops the search.</param>
    /// <exception cref="ArgumentException">An option, a value or the size of the points cannot work.</exception>
    public static NeighbourResult Run(
        PointSet points,
        NeighbourOptions? options = null,
        Action<int>? progress = null,
        CancellationToken cancellation = default) =>
        RunOn(new LocalNeighbourHost(), points, options ?? new(), progress, cancellation);

    internal static NeighbourResult RunOn(
        INeighbourHost host, PointSet points, NeighbourOptions options, Action<int>? progress,
        CancellationToken cancellation)
    {
        Check(points.Count, points.Dimensions, options);
        var space = new PointSpace(points, options.Metric, new Parallelism(options.Threads, cancellation));
        var result = new NeighbourResult(points.Count, options.OthersAmong(points.Count));
        void Search(int parts, int effort, Action<NeighbourRows> onFinished) => host.Search(
            points, options, [.. Enumerable.Range(0, parts).Select(part => new NeighbourTask(part, parts, effort))],
            onFinished, cancellation);

        RecallSample? sample = null;
        if (points.Count > MostForExactSearch)
        {
            var parts = new ConcurrentQueue<NeighbourRows>();
            Search(RecallSample.Parts, NeighbourTask.Sample, parts.Enqueue);
            sample = new RecallSample([.. parts]);
        }

        var reporting = new Lock();
        int done = 0, chosen = sample?.ChooseEffort(points, result.PerPoint).Number ?? NeighbourTask.Exact;
        Search(Parallelism.SliceCount(points.Count, PointsPerTask), chosen, rows =>
        {
            result.Store(rows);
            lock (reporting)
            {
                done += rows.Points.Length;
                progress?.Invoke(done);
            }
        });
        result.Recall = sample?.RecallOf(result) ?? 1;
        result.Findings = [.. FindingsOn(result, space, options)];
        return result;
    }

    /// <summary>The warning that a search with this recall gets, if any.</summary>
    internal static Finding? RecallWarning(double recall)
    {
        const string Cause = "as happens where many features are noise";
        Phrase remedy = $"give fewer with {Setting.Option("features")}, or principal components";
        return recall >= LowRecall ? null : Finding.Warning(
            "low_recall", $"about {Words.Percent(recall)} of the nearest neighbours were found, {Cause}; {remedy}");
    }

    /// <summary>Refuses what cannot work, from the counts alone.</summary>
    internal static void Check(long points, long features, NeighbourOptions options)
    {
        options.Check();
        PointLimits.Check(points, features);
        if (points == 0)
        {
            throw Refusal.Of("there are no points");
        }

        if (points * options.OthersAmong(points) > Array.MaxLength)
        {
            Setting fewer = Setting.Option("neighbours", Array.MaxLength / points);
            throw Refusal.Of($"{points:N0} points cannot have {options.Neighbours} neighbours each; give {fewer}");
        }

        // One feature has only a sign for its angle, and two have only a sign for their correlation.
        int fewestFeatures = options.Metric switch { PointMetric.Cosine => 2, PointMetric.Correlation => 3, _ => 1 };
        if (features < fewestFeatures)
        {
            Setting euclidean = Setting.Option("metric", "euclidean");
            throw Refusal.Of($"{NameOf(options.Metric)} needs {fewestFeatures} features or more; give {euclidean}");
        }
    }

    /// <summary>
    /// The most bytes that a search holds beside the points: its sorted copy of them, and its result.
    /// </summary>
    internal static double BytesToSearch(long points, long features, NeighbourOptions options) =>
        BytesOfIndex(points, features) + BytesOfResult(points, options);

    /// <summary>The bytes that a node holds beside the points while it answers tasks.</summary>
    internal static double BytesOfIndex(long points, long features) => points * ((4.5 * features) + 32);

    /// <summary>
    /// The most bytes that <see cref="NeighbourResult.ToGraph"/> holds, with the result and the graph.
    /// </summary>
    internal static double BytesToWeigh(long points, NeighbourOptions options) =>
        BytesOfResult(points, options) + (18.0 * points * options.OthersAmong(points));

    private static double BytesOfResult(long points, NeighbourOptions options) =>
        8.0 * points * options.OthersAmong(points);

    private static string NameOf(PointMetric metric) => metric.ToString().ToLowerInvariant();

    private static IEnumerable<Finding> FindingsOn(NeighbourResult result, PointSpace space, NeighbourOptions options)
    {
        if (result.Count < options.Neighbours)
        {
            Setting asked = Setting.Option("neighbours", options.Neighbours);
            yield return Finding.Note(
                "few_points", $"{Words.Count(result.Count, "point")} cannot fill {asked}, so each has all the others");
        }

        if (RecallWarning(result.Recall) is { } warning)
        {
            yield return warning;
        }

        if (space.PointsWithoutDirection > 0)
        {
            string points = Words.Count(space.PointsWithoutDirection, "point has", "points have");
            string values = options.Metric == PointMetric.Cosine ? "only zeros" : "one value throughout";
            Setting metric = Setting.Option("metric", NameOf(options.Metric));
            yield return Finding.Warning(
                "points_without_direction",
                $"{points} {values}, which {metric} cannot compare; they count as like each other and unlike the rest");
        }
    }
}
