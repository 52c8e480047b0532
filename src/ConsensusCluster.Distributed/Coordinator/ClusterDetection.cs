using ConsensusCluster.Core;

namespace ConsensusCluster.Distributed;

/// <summary>Makes detection runs on the workers.</summary>
/// <param name="readyFor">Gives the coordinator's node, once its workers have joined and are fit for the runs.</param>
/// <param name="stripes">How many entities may hold a stripe of a graph.</param>
internal sealed class ClusterDetection(Func<Graph, int, CancellationToken, CoordinatorNode> readyFor, int stripes)
    : IDetectionHost
{
    private long lastGraph;

    public Partition[] Detect(
        Graph graph, IReadOnlyList<DetectionRun> runs, Action<int, Partition> onFinished,
        CancellationToken cancellation)
    {
        CoordinatorNode node = readyFor(graph, runs.Count, cancellation);
        var edges = Broadcast.Of(graph, stripes);

        // A scan calls again and again with one graph, which the workers then have already.
        if (edges.Name != lastGraph)
        {
            edges.Deal(node.Run, cancellation);
            lastGraph = edges.Name;
        }

        var job = new DetectionJob(edges, graph.VertexCount, runs, onFinished);
        node.Detect(job, cancellation);
        return job.Partitions;
    }
}
