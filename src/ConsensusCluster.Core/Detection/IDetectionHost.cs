namespace ConsensusCluster.Core;

/// <summary>A place where detection runs are made. Every host gives the same partitions.</summary>
internal interface IDetectionHost
{
    /// <summary>Returns a partition for each run, in their order.</summary>
    /// <param name="graph">The graph.</param>
    /// <param name="runs">The runs to make.</param>
    /// <param name="onFinished">Gets each run's index and result as it ends: on any thread, one at a time.</param>
    /// <param name="cancellation">Stops the runs.</param>
    Partition[] Detect(
        Graph graph,
        IReadOnlyList<DetectionRun> runs,
        Action<int, Partition> onFinished,
        CancellationToken cancellation);
}
