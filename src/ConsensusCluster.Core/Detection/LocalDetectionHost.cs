namespace ConsensusCluster.Core;

/// <summary>Makes the runs in this process, one on each thread.</summary>
/// <param name="threads">The most threads to use; 0 means one for each core.</param>
internal sealed class LocalDetectionHost(int threads) : IDetectionHost
{
    public Partition[] Detect(Graph graph, IReadOnlyList<DetectionRun> runs, Action<int> onFinished, CancellationToken cancellation)
    {
        var detector = new CommunityDetector(graph, threads);
        var partitions = new Partition[runs.Count];
        var reporting = new Lock();
        new Parallelism(threads, cancellation).For(runs.Count, index =>
        {
            partitions[index] = detector.Detect(runs[index], cancellation);
            lock (reporting)
            {
                onFinished(index);
            }
        });
        return partitions;
    }
}
