namespace ConsensusCluster.Core;

/// <summary>A way to find communities in a graph.</summary>
public enum DetectionAlgorithm
{
    /// <summary>Traag, Waltman and van Eck (2019). Its communities are connected.</summary>
    Leiden,

    /// <summary>Blondel, Guillaume, Lambiotte and Lefebvre (2008).</summary>
    Louvain,

    /// <summary>Raghavan, Albert and Kumara (2007). It has no setting but the seed.</summary>
    LabelPropagation,
}

/// <summary>What Leiden and Louvain maximise.</summary>
public enum QualityFunction
{
    /// <summary>Weight inside communities, less what a random graph with the same degrees would have there.</summary>
    Modularity,

    /// <summary>The constant Potts model: weight inside communities, less the resolution for each such pair.</summary>
    ConstantPotts,
}

/// <summary>
/// One run of community detection. Within a release, these values and the graph fix the result, on any machine.
/// </summary>
/// <param name="Algorithm">The algorithm.</param>
/// <param name="Seed">Fixes the order in which vertices are visited.</param>
/// <param name="Quality">What to maximise.</param>
/// <param name="Resolution">Larger values give smaller communities.</param>
/// <param name="Iterations">
/// How often the algorithm runs, each time from the result before. The default is 2 for every algorithm, whereas the
/// spec <c>louvain</c> means 1: to repeat the command's runs, take them from <see cref="DetectionPlan.Parse"/>.
/// </param>
/// <param name="FirstLevelOnly">Whether to stop after moving single vertices, before whole communities merge.</param>
public sealed record DetectionRun(
    DetectionAlgorithm Algorithm,
    long Seed,
    QualityFunction Quality = QualityFunction.Modularity,
    double Resolution = 1,
    int Iterations = 2,
    bool FirstLevelOnly = false)
{
    /// <summary>
    /// The share of the vertices that the run sees, above 0 and at most 1. The seed draws them, the run is made on the
    /// edges between them, and the others are absent from its partition (see <see cref="Partition.IsAbsent"/>).
    /// </summary>
    public double Sample { get; init; } = 1;
}
