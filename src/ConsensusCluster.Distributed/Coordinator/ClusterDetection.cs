using ConsensusCluster.Core;

namespace ConsensusCluster.Distributed;

/// <summary>Makes detection runs on the workers.</summary>
/// <param name="ready">Gives the coordinator's node, once its workers have joined.</param>
internal sealed class ClusterDetection(Func<CancellationToken, CoordinatorNode> ready) : IDetectionHost
{
    public Partition[] Detect(
        Graph graph, IReadOnlyList<DetectionRun> runs, Action<int> onFinished, CancellationToken cancellation)
    {
        var job = new DetectionJob(graph, runs, onFinished);
        ready(cancellation).Run(job, cancellation);
        return job.Partitions;
    }
}
