using System.Diagnostics.CodeAnalysis;
using Akka.Actor;
using ConsensusCluster.Core;

namespace ConsensusCluster.Distributed;

/// <summary>
/// Makes a node's detection runs and tests their boundaries, a thread each. It keeps the graph until another comes.
/// </summary>
[SuppressMessage("Design", "CA1001", Justification = "A SemaphoreSlim holds nothing until its wait handle is used.")]
internal sealed class DetectionExecutor(NodeOptions options, Func<IActorRef> region, WholeGraph whole)
    : IAssignmentExecutor
{
    private readonly SemaphoreSlim turn = new(1);
    private readonly SemaphoreSlim threads = new(new Parallelism(options.Threads).ThreadCount);
    private Marked<Graph>? graph;
    private CommunityDetector? detector;
    private Marked<Surroundings>? surroundings;

    public async Task<Performed> PerformAsync(
        IAssignment assignment, HeldRange range, IActorRef coordinator, CancellationToken cancellation)
    {
        var fetcher = new ParcelFetcher(coordinator, region, assignment, options, cancellation);
        (object work, Effort preparing) =
            await Performed.InTurnAsync(turn, Prepare, cancellation).ConfigureAwait(false);
        Performed done = await Performed.InTurnAsync(threads, (Func<Parcel>)work, cancellation).ConfigureAwait(false);
        return done with { Effort = preparing + done.Effort };

        Func<Parcel> Prepare() => assignment is Detect detect
            ? PrepareRun(detect, fetcher, cancellation)
            : PrepareJoining((JoinPieces)assignment, fetcher, cancellation);
    }

    private Func<Parcel> PrepareRun(Detect detect, ParcelFetcher fetcher, CancellationToken cancellation)
    {
        Graph edges = GraphCalled(detect.Graph, detect.Stripes, fetcher);
        CommunityDetector ready = detector ??= new CommunityDetector(edges, options.Threads);
        return () => Answer("detected", "detection run", detect.Index, ready.Detect(detect.Run, cancellation));
    }

    private Func<Parcel> PrepareJoining(JoinPieces join, ParcelFetcher fetcher, CancellationToken cancellation)
    {
        // The landscape's stripes have replaced the graph's, so a newcomer gets that from the coordinator.
        Graph edges = GraphCalled(join.Graph, stripes: 0, fetcher);
        if (surroundings?.Name != join.Landscape)
        {
            surroundings = null;
            detector?.DropScratch();
            (PointSet points, int[][] islands) = PointPacking.UnpackLandscape(
                fetcher.Fetch(ParcelKind.Landscape, join.Landscape, join.Stripes), edges.VertexCount);
            var parallelism = new Parallelism(options.Threads, cancellation);
            surroundings = new(join.Landscape, new(new Landscape(edges, points, parallelism), islands));
        }

        Surroundings ready = surroundings.Value;
        return () =>
        {
            Partition run = RunPacking.Unpack(fetcher.Fetch(ParcelKind.Partition), edges.VertexCount);
            return Answer(
                "joined_run", "joined run", join.Index, ready.Landscape.Join(run, ready.Islands, cancellation));
        };
    }

    private Graph GraphCalled(long name, int stripes, ParcelFetcher fetcher)
    {
        if (graph?.Name != name)
        {
            (graph, detector, surroundings) = (null, null, null);
            whole.Forget();
            graph = new(name, GraphPacking.UnpackGraph(fetcher.Fetch(ParcelKind.Graph, name, stripes)));
            whole.Keep(name, graph.Value);
        }

        return graph.Value;
    }

    private Parcel Answer(string name, string what, int run, Partition partition)
    {
        options.Log(
            name, $"{what} {run}: {partition.CommunityCount:N0} clusters",
            ("run", run), ("clusters", partition.CommunityCount));
        return RunPacking.Pack(partition);
    }

    private sealed record Surroundings(Landscape Landscape, int[][] Islands);
}
