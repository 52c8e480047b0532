using System.Diagnostics.CodeAnalysis;
using Akka.Actor;
using ConsensusCluster.Core;

namespace ConsensusCluster.Distributed;

/// <summary>Makes a node's detection runs, a thread each. It keeps the graph prepared until another comes.</summary>
[SuppressMessage("Design", "CA1001", Justification = "A SemaphoreSlim holds nothing until its wait handle is used.")]
internal sealed class DetectionExecutor(NodeOptions options) : IAssignmentExecutor
{
    private readonly SemaphoreSlim turn = new(1);
    private readonly SemaphoreSlim threads = new(new Parallelism(options.Threads).ThreadCount);
    private (long Graph, CommunityDetector Detector)? prepared;

    public async Task<object> PerformAsync(
        IAssignment assignment, HeldRange range, IActorRef coordinator, CancellationToken cancellation)
    {
        var detect = (Detect)assignment;
        CommunityDetector detector = await PrepareAsync(detect, coordinator, cancellation).ConfigureAwait(false);
        await threads.WaitAsync(cancellation).ConfigureAwait(false);
        try
        {
            Partition partition = detector.Detect(detect.Run, cancellation);
            options.Log(
                "detected",
                $"detection run {detect.Index}: {partition.CommunityCount:N0} clusters",
                ("run", detect.Index), ("clusters", partition.CommunityCount));
            return RunPacking.Pack(partition);
        }
        finally
        {
            threads.Release();
        }
    }

    private async Task<CommunityDetector> PrepareAsync(
        Detect detect, IActorRef coordinator, CancellationToken cancellation)
    {
        await turn.WaitAsync(cancellation).ConfigureAwait(false);
        try
        {
            if (prepared?.Graph != detect.Graph)
            {
                prepared = null;
                var fetcher = new ParcelFetcher(coordinator, detect, options, cancellation);
                Graph graph =
                    GraphPacking.UnpackGraph(await fetcher.FetchAsync(ParcelKind.Graph).ConfigureAwait(false));
                prepared = (detect.Graph, new CommunityDetector(graph, options.Threads));
            }

            return prepared.Value.Detector;
        }
        finally
        {
            turn.Release();
        }
    }
}
