using ConsensusCluster.Core;

namespace ConsensusCluster.Distributed;

/// <summary>Makes detection runs on the workers.</summary>
/// <param name="readyFor">Gives the coordinator's node, once its workers have joined and are fit for the runs.</param>
internal sealed class ClusterDetection(Func<Graph, int, CancellationToken, CoordinatorNode> readyFor) : IDetectionHost
{
    public Partition[] Detect(
        Graph graph, IReadOnlyList<DetectionRun> runs, Action<int, Partition> onFinished,
        CancellationToken cancellation)
    {
        var job = new DetectionJob(graph, runs, onFinished);
        readyFor(graph, runs.Count, cancellation).Detect(job, cancellation);
        return job.Partitions;
    }
}
