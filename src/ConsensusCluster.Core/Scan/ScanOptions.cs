namespace ConsensusCluster.Core;

/// <summary>What <see cref="ScaleScan.Run"/> does. The defaults are those of <c>consensus scan</c>.</summary>
public sealed record ScanOptions
{
    /// <summary>The most resolutions that <see cref="Resolutions"/> may list.</summary>
    public const int MaxResolutions = 200;

    /// <summary>
    /// The points that the graph was made from, one for each vertex. With them, every recommended boundary lies in a
    /// valley of their density.
    /// </summary>
    public PointSet? Points { get; init; }

    /// <summary>How the distance between <see cref="Points"/> was measured for the graph.</summary>
    public PointMetric Metric { get; init; }

    /// <summary>
    /// Whether to offer each scale's consensus untouched: no valleys, lifetimes, absorbing or nesting.
    /// </summary>
    public bool Plain { get; init; }

    /// <summary>Whether a <see cref="Plain"/> scan absorbs fragments, as any other does.</summary>
    public bool AbsorbFragments { get; init; }

    /// <summary>
    /// The resolutions to try, each above 0. Null finds those that suit the graph. With points, the offers all
    /// come from the finest.
    /// </summary>
    public IReadOnlyList<double>? Resolutions { get; init; }

    /// <summary>
    /// Recommend this many communities, or as near as is stable. Fragments, vertices without edges and separate small
    /// components do not count.
    /// </summary>
    public int? Clusters { get; init; }

    /// <summary>The Leiden runs behind each offered scale, from 2. A large graph is surveyed with fewer.</summary>
    public int Runs { get; init; } = DetectionPlan.DefaultRuns;

    /// <summary>Fixes the runs.</summary>
    public long Seed { get; init; } = DetectionPlan.DefaultSeed;

    /// <summary>At every scale, communities smaller than this join the neighbouring one that suits them best.</summary>
    public int? MinSize { get; init; }

    /// <summary>Whether to compute the recommended scale's exact lower bound even where that is slow.</summary>
    public bool Bound { get; init; }

    /// <summary>A known partition to measure each scale against. It never influences the choice.</summary>
    public Partition? Truth { get; init; }

    /// <summary>The most threads to use; 0 means one for each core.</summary>
    public int Threads { get; init; }

    internal bool IsByValleys => Points is { Count: > 0 } && !Plain;

    internal PipelineOptions ForPipeline() => new()
    {
        Search = new ConsensusOptions { Threads = Threads },
        Runs = [],
        AbsorbFragments = AbsorbFragments || !Plain,
        MinSize = MinSize,
        Bound = Bound,
        Truth = Truth,
    };

    internal void Check()
    {
        ForPipeline().Check();
        Phrase? objection = this switch
        {
            { Runs: < 2 or > Ensemble.MaxPartitions } =>
                (Phrase)$"a scan takes 2 to {Ensemble.MaxPartitions:N0} {Setting.Option("runs")}, not {Runs}",
            { Clusters: < 1 } =>
                (Phrase)$"{Setting.Option("clusters")} takes a whole number from 1 up, not {Clusters}",
            { Resolutions.Count: 0 or > MaxResolutions } =>
                (Phrase)$"a scan takes 1 to {MaxResolutions} {Setting.Option("resolutions")}, not {Resolutions.Count}",
            { Resolutions: not null } when !Resolutions.All(value => value is > 0 and < double.PositiveInfinity) =>
                (Phrase)$"each of the {Setting.Option("resolutions")} must be a number above 0",
            _ when !Enum.IsDefined(Metric) => (Phrase)$"there is no {Setting.Option("metric")} {Metric}",
            _ => null,
        };
        if (objection is not null)
        {
            throw Refusal.Of(objection);
        }
    }

    internal void Check(Graph graph)
    {
        Check();
        string vertices = Words.Vertices(graph.VertexCount);
        if (Truth is not null && Truth.VertexCount != graph.VertexCount)
        {
            throw Refusal.Of($"the graph has {vertices}, but the truth has {Truth.VertexCount:N0}");
        }

        if (Points is not null && Points.Count != graph.VertexCount)
        {
            throw Refusal.Of($"the graph has {vertices}, for {Words.Count(Points.Count, "point")}");
        }
    }
}
