namespace ConsensusCluster.Core;

/// <summary>What a scan makes of a graph.</summary>
public enum ScanVerdict
{
    /// <summary>The recommended communities hold: valleys part them, or they are stable and last.</summary>
    Clear,

    /// <summary>The graph is not random, but the runs disagree on its communities, or those do not last.</summary>
    NoClearScale,

    /// <summary>No communities describe the graph better than chance, or its points are one population.</summary>
    NoStructure,
}

/// <summary>Everything that a scan found.</summary>
public sealed class ScanResult
{
    internal ScanResult(PipelineResult consensus, IReadOnlyList<Scale> scales)
    {
        (Consensus, Scales) = (consensus, scales);
        Offers = [.. scales.Where(scale => scale.Rank is not null).OrderBy(scale => scale.Rank)];
    }

    /// <summary>
    /// Every scale that was tried, coarsest first. With points, the offers are levels of one start, and share its
    /// resolution.
    /// </summary>
    public IReadOnlyList<Scale> Scales { get; }

    /// <summary>
    /// The recommended scale, then up to two that clearly differ from it and from each other. Unless the scan is plain,
    /// they nest: each finer community lies within one coarser community.
    /// </summary>
    public IReadOnlyList<Scale> Offers { get; }

    /// <summary>The first of <see cref="Offers"/>.</summary>
    public Scale Recommended => Offers[0];

    /// <summary>
    /// The recommended scale in full, with its runs and confidence. With points, each run's pieces of one population
    /// have been joined.
    /// </summary>
    public PipelineResult Consensus { get; }

    /// <summary>Whether any scale stands out.</summary>
    public ScanVerdict Verdict { get; internal init; }

    /// <summary>
    /// Whether the scan found nothing to recommend, and fell back to resolution 1 or to the undivided graph.
    /// </summary>
    public bool IsFallback { get; internal init; }

    /// <summary>
    /// What the user should know of the choice: that no scale stands out, that two nearly tie, that the number of
    /// clusters was not met, what was absorbed.
    /// </summary>
    public IReadOnlyList<Finding> Findings { get; internal init; } = [];

    /// <summary>The texts of the <see cref="Findings"/> that are warnings.</summary>
    public IReadOnlyList<string> Warnings =>
        [.. Findings.Where(finding => finding.Severity == Severity.Warning).Select(finding => finding.Text)];

    /// <summary>
    /// Whether the offers were told by valleys of density. They are then levels of one start, and share its resolution.
    /// </summary>
    internal bool IsByValleys { get; init; }

    /// <summary>How long each step took, summed over the scales.</summary>
    public IReadOnlyList<(PipelinePhase Phase, TimeSpan Elapsed)> Phases =>
        [.. Costs.Select(step => (step.Phase, step.Cost.Elapsed))];

    internal IReadOnlyList<PhaseCost> Costs { get; init; } = [];

    /// <summary>The time spent validating moves, in all searches.</summary>
    internal TimeSpan ValidationTime { get; init; }
}

/// <summary>The consensus of the runs at one resolution, and how good a scale it is.</summary>
public sealed class Scale
{
    internal Scale(Measurement scale, Partition? truth)
    {
        (Census, Fragments) = (scale.Census, scale.Fragments);
        (Resolution, Runs, Stability) = (scale.Resolution, scale.Runs, scale.Stability);
        Accuracy = truth is null ? null : PartitionDistances.Between(Partition, truth);
    }

    /// <summary>The resolution of modularity.</summary>
    public double Resolution { get; }

    /// <summary>The consensus.</summary>
    public Partition Partition => Census.Partition;

    /// <summary>How many of its communities are main ones, and how many fragments.</summary>
    public Fragments Fragments { get; }

    /// <summary>The number of runs behind it.</summary>
    public int Runs { get; }

    /// <summary>The mean adjusted Rand index between two of the runs.</summary>
    public double Stability { get; }

    /// <summary>
    /// From 0 to 1: how stable it is, how well it describes the graph, and how like the other good scales. With
    /// points, the share of its communities that valleys part from all others.
    /// </summary>
    public double Score { get; internal init; }

    /// <summary>1 for the recommended scale, 2 or 3 for another offer, and null for the rest.</summary>
    public int? Rank { get; internal init; }

    /// <summary>The consensus against <see cref="ScanOptions.Truth"/>, if that was given.</summary>
    public PartitionDistances? Accuracy { get; }

    /// <summary>The kind of each community, and the modularity.</summary>
    internal Census Census { get; }

    /// <summary>For an offer, why each of its communities is one. Empty for other scales and in a plain scan.</summary>
    internal IReadOnlyList<ClusterReason> Reasons { get; init; } = [];
}

/// <summary>
/// A scan has found the consensus at one resolution. It reports an offer again when it has made more runs.
/// </summary>
/// <param name="Resolution">The resolution.</param>
/// <param name="Runs">The number of runs so far.</param>
/// <param name="Communities">The number of communities, fragments included.</param>
/// <param name="Stability">The mean adjusted Rand index between two runs.</param>
public sealed record ScaleMeasured(double Resolution, int Runs, int Communities, double Stability) : PipelineEvent;
