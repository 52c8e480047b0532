namespace ConsensusCluster.Core;

/// <summary>What <see cref="ScaleScan.Run"/> does. The defaults are those of <c>consensus scan</c>.</summary>
public sealed record ScanOptions
{
    /// <summary>The most resolutions that <see cref="Resolutions"/> may list.</summary>
    public const int MaxResolutions = 200;

    /// <summary>The resolutions to try, each above 0. Null finds a range that suits the graph.</summary>
    public IReadOnlyList<double>? Resolutions { get; init; }

    /// <summary>
    /// Recommend the stable scale nearest to this many communities, not counting <see cref="Fragments"/>.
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

    internal PipelineOptions ForPipeline() => new()
    {
        Search = new ConsensusOptions { Threads = Threads },
        Runs = [],
        MinSize = MinSize,
        Bound = Bound,
        Truth = Truth,
    };

    internal void Check(Graph graph)
    {
        ForPipeline().Check();
        string? objection = this switch
        {
            { Runs: < 2 or > Ensemble.MaxPartitions } =>
                $"A scan takes 2 to {Ensemble.MaxPartitions} runs, not {Runs}.",
            { Clusters: < 1 } => $"The number of clusters must be 1 or more, not {Clusters}.",
            { Resolutions.Count: 0 or > MaxResolutions } =>
                $"A scan takes 1 to {MaxResolutions} resolutions, not {Resolutions.Count}.",
            { Resolutions: not null } when !Resolutions.All(value => value is > 0 and < double.PositiveInfinity) =>
                "Each resolution must be a number above 0.",
            { Truth: not null } when Truth.VertexCount != graph.VertexCount =>
                $"Expected {graph.VertexCount} vertices, but the truth has {Truth.VertexCount}.",
            _ => null,
        };
        if (objection is not null)
        {
            throw new ArgumentException(objection);
        }
    }
}
