using ConsensusCluster.Core;

namespace ConsensusCluster.Distributed;

/// <summary>Makes detection runs on the workers.</summary>
/// <param name="ready">Gives the coordinator's node, once its workers have joined.</param>
internal sealed class ClusterDetection(Func<CancellationToken, CoordinatorNode> ready) : IDetectionHost
{
    private readonly WeakReference<Graph?> lastGraph = new(null);
    private long graphNumber;

    public Partition[] Detect(
        Graph graph, IReadOnlyList<DetectionRun> runs, Action<int, Partition> onFinished,
        CancellationToken cancellation)
    {
        // A scan calls again and again with one graph, which the workers then have already.
        if (!lastGraph.TryGetTarget(out Graph? last) || last != graph)
        {
            lastGraph.SetTarget(graph);
            graphNumber++;
        }

        var job = new DetectionJob(graph, graphNumber, runs, onFinished);
        ready(cancellation).Detect(job, cancellation);
        return job.Partitions;
    }
}
