namespace ConsensusCluster.Core;

/// <summary>
/// What a host learns of a job before any work, so that it can refuse another job's checkpoints, or a worker that is
/// too small, at the start. Nothing here is read unless the host needs it.
/// </summary>
/// <param name="Options">
/// The options that decide the neighbours, the runs and the searches, in a fixed wording. Stored checkpoints hold a
/// hash of it, so leave out threads, the limit on rounds, and whatever acts only after the searches.
/// </param>
/// <param name="InputCount">The most partitions in one search.</param>
internal sealed record JobOutline(string Options, int InputCount)
{
    /// <summary>The points whose neighbours the job finds.</summary>
    public PointSet? Points { get; init; }

    /// <summary>How many values the points have whose valleys the job tests; 0 if it tests none.</summary>
    public long TestedValues { get; init; }

    /// <summary>The given graphs that its runs come from; none if it makes no runs.</summary>
    public IEnumerable<Graph> Graphs { get; init; } = [];

    /// <summary>The partitions that were given.</summary>
    public IEnumerable<Partition> Partitions { get; init; } = [];
}
