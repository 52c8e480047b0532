namespace ConsensusCluster.Core;

/// <summary>Makes the runs in this process, one on each thread. It keeps its latest graph prepared.</summary>
/// <param name="threads">The most threads to use; 0 means one for each core.</param>
/// <param name="mayRenumber">False only for <see cref="Version1Detector"/>.</param>
internal sealed class LocalDetectionHost(int threads, bool mayRenumber = true) : IDetectionHost
{
    private Prepared? latest;

    public Partition[] Detect(
        Graph graph,
        IReadOnlyList<DetectionRun> runs,
        Action<int, Partition> onFinished,
        CancellationToken cancellation)
    {
        var parallelism = new Parallelism(threads, cancellation);
        CommunityDetector detector = DetectorFor(graph, parallelism);
        var partitions = new Partition[runs.Count];
        var reporting = new Lock();
        parallelism.For(runs.Count, index =>
        {
            partitions[index] = detector.Detect(runs[index], cancellation);
            lock (reporting)
            {
                onFinished(index, partitions[index]);
            }
        });
        detector.DropScratch();
        return partitions;
    }

    public void Forget() => latest = null;

    internal CommunityDetector DetectorFor(Graph graph, Parallelism parallelism)
    {
        if (latest is { } kept && kept.Graph == graph)
        {
            return kept.Detector;
        }

        // The old graph may be collected while the new one is prepared.
        Forget();
        return (latest = new Prepared(graph, new CommunityDetector(graph, mayRenumber, parallelism))).Detector;
    }

    private sealed record Prepared(Graph Graph, CommunityDetector Detector);
}
