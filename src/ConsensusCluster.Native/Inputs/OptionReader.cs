using System.Globalization;
using ConsensusCluster.Core;

namespace ConsensusCluster.Native;

/// <summary>Turns the user's options into Core's.</summary>
internal static class OptionReader
{
    private const int MostThreads = 4096;

    public static JobOptions ForFind(UserOptions given, bool hasGraph, bool hasPartitions)
    {
        bool isGroupWord = given.IsText("group");
        return Shared(given) with
        {
            Run = new PipelineOptions
            {
                Search = new ConsensusOptions
                {
                    Refine = given.Flag("refine"),
                    Merges = given.Flag("merges", otherwise: true),
                    Agreement = given.Real("agreement") is double share ? ToShare(share) : 0.5m,
                    MaxRounds = given.Count("max_rounds"),
                },
                Runs = RunPlan.Of(Specs(given), given.Count("runs"), Seed(given), hasGraph, hasPartitions),
                Seed = Seed(given),
                Method = given.Text("method") is string method ? MethodNames.Parse(method) : ConsensusMethod.Median,
                GroupAutomatically = isGroupWord && given.OneOf("group", "off", "auto") == "auto",
                GroupThreshold = isGroupWord ? null : given.Real("group"),
                MinSize = given.Count("min_size"),
                AbsorbFragments = given.Flag("absorb_fragments"),
                Bound = given.Flag("bound"),
                Halves = given.Flag("halves"),
            },
        };
    }

    public static JobOptions ForScan(UserOptions given)
    {
        return Shared(given) with
        {
            Scan = new ScanOptions
            {
                Resolutions = given.Reals("resolutions"),
                Clusters = given.Count("clusters"),
                Plain = given.Flag("plain"),
                AbsorbFragments = given.Flag("absorb_fragments"),
                Runs = given.Count("runs") ?? DetectionPlan.DefaultRuns,
                Seed = Seed(given),
                MinSize = given.Count("min_size"),
                Bound = given.Flag("bound"),
            },
        };
    }

    public static TrackOptions ForTrack(UserOptions given) => new()
    {
        Memory = given.Real("memory"),
        Resolution = given.Real("resolution"),
        Runs = given.Count("runs") ?? DetectionPlan.DefaultRuns,
        Seed = Seed(given),
        Threads = Threads(given),
    };

    /// <summary>The threads, and how points are joined.</summary>
    public static JobOptions Shared(UserOptions given)
    {
        var usual = new NeighbourOptions();
        string? metric = given.OneOf("metric", "euclidean", "cosine", "correlation");
        return new JobOptions
        {
            Threads = Threads(given),
            Neighbours = usual with
            {
                Neighbours = given.Count("neighbours") ?? usual.Neighbours,
                Metric = metric is null ? usual.Metric : Enum.Parse<PointMetric>(metric, ignoreCase: true),
            },
        };
    }

    public static long Seed(UserOptions given) => given.Whole("seed") ?? DetectionPlan.DefaultSeed;

    public static int Threads(UserOptions given) => (int?)given.Whole("threads", int.MinValue, MostThreads) ?? 0;

    // The cast keeps 15 digits, so 0.1 + 0.2 is 0.3. Core refuses what lies outside its range.
    private static decimal ToShare(double share) => Math.Abs(share) < int.MaxValue
        ? (decimal)share
        : throw Refusal.Of($"{Setting.Option("agreement")} takes a share, not {share}");

    private static string[] Specs(UserOptions given)
    {
        (string[]? specs, double[]? resolutions) = (given.Texts("detect"), given.Reals("resolution"));
        if (resolutions is null)
        {
            return specs ?? [];
        }

        IEnumerable<string> numbers = resolutions.Select(value => value.ToString(CultureInfo.InvariantCulture));
        return specs is null
            ? [$"{DetectionPlan.DefaultSpec}:resolution={string.Join(',', numbers)}"]
            : throw Refusal.Of($"give resolution or detect, not both: "
                + $"{Setting.Option("detect", "louvain:resolution=2")} has its own");
    }
}
