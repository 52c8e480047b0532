using System.Diagnostics.CodeAnalysis;
using Akka.Actor;
using ConsensusCluster.Core;

namespace ConsensusCluster.Distributed;

/// <summary>Makes a node's detection runs, a thread each. It keeps the graph prepared until another comes.</summary>
[SuppressMessage("Design", "CA1001", Justification = "A SemaphoreSlim holds nothing until its wait handle is used.")]
internal sealed class DetectionExecutor(NodeOptions options, Func<IActorRef> region, WholeGraph whole)
    : IAssignmentExecutor
{
    private readonly SemaphoreSlim turn = new(1);
    private readonly SemaphoreSlim threads = new(new Parallelism(options.Threads).ThreadCount);
    private Marked<CommunityDetector>? prepared;

    public async Task<Performed> PerformAsync(
        IAssignment assignment, HeldRange range, IActorRef coordinator, CancellationToken cancellation)
    {
        var detect = (Detect)assignment;
        var fetcher = new ParcelFetcher(coordinator, region, detect, options, cancellation);
        (object detector, Effort preparing) = await Performed
            .InTurnAsync(turn, () => Prepare(detect, fetcher), cancellation).ConfigureAwait(false);
        Performed run = await Performed
            .InTurnAsync(threads, () => Run((CommunityDetector)detector, detect, cancellation), cancellation)
            .ConfigureAwait(false);
        return run with { Effort = preparing + run.Effort };
    }

    private CommunityDetector Prepare(Detect detect, ParcelFetcher fetcher)
    {
        if (prepared?.Name != detect.Graph)
        {
            prepared = null;
            whole.Forget();
            Graph graph = GraphPacking.UnpackGraph(fetcher.Fetch(ParcelKind.Graph, detect.Graph, detect.Stripes));
            prepared = new(detect.Graph, new CommunityDetector(graph, options.Threads));
            whole.Keep(detect.Graph, graph);
        }

        return prepared.Value;
    }

    private Parcel Run(CommunityDetector detector, Detect detect, CancellationToken cancellation)
    {
        Partition partition = detector.Detect(detect.Run, cancellation);
        options.Log(
            "detected",
            $"detection run {detect.Index}: {partition.CommunityCount:N0} clusters",
            ("run", detect.Index), ("clusters", partition.CommunityCount));
        return RunPacking.Pack(partition);
    }
}
