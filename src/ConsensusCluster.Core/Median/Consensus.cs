namespace ConsensusCluster.Core;

/// <summary>
/// Median consensus clustering, after Hussain et al., "Parallel Algorithms for Median Consensus Clustering in Complex
/// Networks": vertices move into their neighbours' communities while that lowers the total Mirkin distance to the
/// inputs.
/// </summary>
public static class Consensus
{
    /// <summary>Finds the consensus of an ensemble. Equal inputs and options give an equal result.</summary>
    /// <param name="graph">The graph whose edges the moves follow, or null to search on the partitions alone.</param>
    /// <param name="ensemble">Partitions of the graph's vertices.</param>
    /// <param name="options">How to search; null for the defaults.</param>
    /// <param name="progress">Told of each finished round.</param>
    /// <param name="cancellation">Stops the search with an <see cref="OperationCanceledException"/>.</param>
    public static ConsensusResult Find(
        Graph? graph,
        Ensemble ensemble,
        ConsensusOptions? options = null,
        IProgress<RoundReport>? progress = null,
        CancellationToken cancellation = default)
    {
        options ??= new ConsensusOptions();
        var job = new ConsensusJob(
            ensemble, options, new InProcessHost(options.Threads), round => progress?.Report(round), cancellation);
        return job.Run(graph is null ? null : new LocalEdgeStore(graph));
    }
}
