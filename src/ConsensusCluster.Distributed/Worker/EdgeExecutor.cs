using System.Collections.Concurrent;
using ConsensusCluster.Core;
using ConsensusCluster.Formats;

namespace ConsensusCluster.Distributed;

/// <summary>
/// A worker's side of the steps on edges, one call at a time. It keeps what the node's entities all need.
/// </summary>
/// <param name="options">The node's options.</param>
/// <param name="node">Its name.</param>
/// <param name="whole">The graph that the node makes runs on.</param>
internal sealed class EdgeExecutor(NodeOptions options, string node, WholeGraph whole)
{
    private const int SortingBytesForEachPacked = 3;

    private readonly Dictionary<ParcelKind, Marked<object>> fetched = [];

    /// <exception cref="LostEdgesException">The entity lacks the edges for the step.</exception>
    public Parcel Perform(EdgeTask task, HeldRange range, ParcelFetcher fetcher, Parallelism parallelism)
    {
        EdgeLayout layout = task.Layout;
        switch (task.Kind)
        {
            case EdgeStep.Census:
                return Census(layout, range);
            case EdgeStep.CutShare:
                return EdgePacking.PackCut(CutShare(task, range, parallelism));
            case EdgeStep.OpenFile:
                return EdgePacking.PackText(OpenFile(layout, fetcher).Objection);
            case EdgeStep.FirstTwins or EdgeStep.OtherTwins:
                return FindTwins(task, range, fetcher, parallelism);
            case EdgeStep.Sample:
                return EdgePacking.PackEdges(EdgeSample.Of(ShareOf(range, layout), layout.Vertices));
            case EdgeStep.Weigh:
                return Weigh(task, ShareOf(range, layout), fetcher, parallelism);
            case EdgeStep.LinksOfSmall:
                EdgeShare share = ShareOf(range, layout);
                SmallRequest small = Once(
                    ParcelKind.Partition, task.Pass, fetcher,
                    parcel => EdgePacking.UnpackSmall(parcel, layout.Vertices));
                return EdgePacking.PackLinks(
                    CommunityLinks.Count(share, small.Labels, small.FirstSmall, small.CommunityCount));
        }

        Shuffle shuffle =
            Once(ParcelKind.Shuffle, task.Pass, fetcher, parcel => EdgePacking.UnpackShuffle(parcel, layout));
        return task.Kind switch
        {
            EdgeStep.Scatter when shuffle.IsFolded => ScatterShare(task, shuffle, range, fetcher, parallelism),
            EdgeStep.Scatter => ScatterFile(task, shuffle, range, fetcher, parallelism),
            EdgeStep.Gather => Gather(task, shuffle, range, fetcher),
            _ => EdgePacking.PackSorted(Sort(task, shuffle, range, parallelism)),
        };
    }

    /// <summary>An entity's share, seen through the current folding.</summary>
    public FoldedShare FoldedShareOf(EdgeLayout layout, HeldRange range, ParcelFetcher fetcher)
    {
        EdgeShare share = ShareOf(range, layout);
        fetched.Remove(ParcelKind.Signatures);
        fetched.Remove(ParcelKind.Forest);
        int[] foldedVertexOf = Once(ParcelKind.FoldedVertices, layout.Folding, fetcher, parcel =>
            EdgePacking.UnpackNumbers(parcel, layout.FoldedVertices, layout.Vertices));
        return new FoldedShare(share, foldedVertexOf, range.Boundary?.For(layout.Folding)?.Rows);
    }

    private static EdgeShare ShareOf(HeldRange range, EdgeLayout layout) =>
        range.Share?.For(layout.Graph) ?? throw new LostEdgesException();

    private static int RowCount(EdgeTask task, Shuffle shuffle) => shuffle.IsFolded
        ? task.Layout.RangeOf(task.Index).Count
        : new Striping(task.Layout.Holders).RowCount(task.Index, task.Layout.Vertices);

    // Taken out, so that a step which fails halfway leaves nothing that could pass for whole.
    private static Inbox TakeInbox(EdgeTask task, HeldRange range)
    {
        Inbox? inbox = task.Wave == 0 ? new Inbox() : range.Inbox?.For(task.Pass);
        range.Inbox = null;
        return inbox?.Waves == task.Wave ? inbox : throw new LostEdgesException();
    }

    // Every pass begins with a census, so this is where what an earlier one left is let go.
    private Parcel Census(EdgeLayout layout, HeldRange range)
    {
        (bool hasShare, bool hasRange) = (range.Share?.Name == layout.Graph, range.Rows?.Name == layout.Folding);
        (range.Inbox, range.Outbox, range.Proposer, range.Stripe) = (null, null, null, null);
        (range.Share, range.Rows) = (hasShare ? range.Share : null, hasRange ? range.Rows : null);
        long toScatter = range.Boundary?.For(layout.Folding)?.Edges ?? range.Share?.Value.Earlier.EntryCount ?? 0;
        return EdgePacking.PackHolding(
            new Holding(node, options.DataFolder is not null, hasShare, hasRange, toScatter));
    }

    private SortedEdges? CutShare(EdgeTask task, HeldRange range, Parallelism parallelism)
    {
        if (range.Share is not null || whole.Edges?.For(task.Layout.Graph) is not { } graph)
        {
            return null;
        }

        var share = EdgeShare.CutFrom(graph, new Striping(task.Layout.Holders), task.Index, parallelism);
        range.Share = new(task.Layout.Graph, share);
        return new SortedEdges(node, share.Earlier.EntryCount, share.Digest(parallelism), 0);
    }

    private T Once<T>(ParcelKind kind, long name, ParcelFetcher fetcher, Func<Parcel, T> unpack)
        where T : class
    {
        if (fetched.GetValueOrDefault(kind)?.For(name) is not T value)
        {
            fetched.Remove(kind, out Marked<object>? old);
            (old?.Value as OpenedFile)?.Parts?.Dispose();
            value = unpack(fetcher.Fetch(kind));
            fetched[kind] = new Marked<object>(name, value);
        }

        return value;
    }

    private OpenedFile OpenFile(EdgeLayout layout, ParcelFetcher fetcher) => options.DataFolder is not { } folder
        ? new OpenedFile(null, "it has no --data")
        : Once(ParcelKind.File, layout.Graph, fetcher, parcel =>
        {
            EdgeFileParts? parts = EdgeFileParts.TryOpen(EdgePacking.UnpackBytes(parcel), folder, out string whyNot);
            if (parts is null)
            {
                options.Log("note", $"note: the edges will come over the network: {whyNot}");
            }

            return new OpenedFile(parts, parts is null ? whyNot : "");
        });

    private Parcel FindTwins(EdgeTask task, HeldRange range, ParcelFetcher fetcher, Parallelism parallelism)
    {
        (long name, int vertices) = (task.Layout.Folding, task.Layout.Vertices);
        EdgeShare share = ShareOf(range, task.Layout);
        TwinFolding folding = Once(
            ParcelKind.Signatures, name, fetcher, parcel => EdgePacking.UnpackFolding(parcel, vertices));
        if (task.Kind == EdgeStep.FirstTwins)
        {
            return EdgePacking.PackNumbers(folding.FirstTwins(share, parallelism));
        }

        // A copy for each share, so that none keeps quiet about a link because another on this node has found it.
        int[] before = Once(
            ParcelKind.Forest, name, fetcher, parcel => EdgePacking.UnpackParents(parcel, vertices, vertex => vertex));
        var forest = new TwinForest([.. before]);
        range.Boundary = new(name, folding.LinkOtherTwins(share, forest, parallelism));
        return EdgePacking.PackNumbers(forest.LinksSince(before));
    }

    private Parcel Weigh(EdgeTask task, EdgeShare share, ParcelFetcher fetcher, Parallelism parallelism)
    {
        Partition partition = Once(
            ParcelKind.Partition, task.Pass, fetcher, parcel => RunPacking.Unpack(parcel, task.Layout.Vertices));
        return EdgePacking.PackWeights(new Weighing(share.Earlier, share.VertexOf, 1).Weigh(partition, parallelism));
    }

    private Parcel ScatterFile(
        EdgeTask task, Shuffle shuffle, HeldRange range, ParcelFetcher fetcher, Parallelism parallelism)
    {
        int reader = Array.IndexOf(shuffle.Sources, task.Index), readers = shuffle.Sources.Length;
        if (reader < 0)
        {
            return EdgePacking.PackBytes([]);
        }

        range.Outbox = null;
        EdgeFileParts file = OpenFile(task.Layout, fetcher).Parts ?? throw new LostEdgesException();
        var striping = new Striping(task.Layout.Holders);
        ConcurrentBag<Outbox> outboxes = [];
        byte[] summary =
            file.ReadPart((task.Wave * readers) + reader, shuffle.Waves * readers, HandlerForThread, parallelism);
        range.Outbox = new(task.WaveId, Outbox.Close([.. outboxes], shuffle.Wanted.Length));
        return EdgePacking.PackBytes(summary);

        EdgeHandler HandlerForThread()
        {
            var outbox = new Outbox(shuffle.Wanted);
            outboxes.Add(outbox);
            return edges => outbox.AddEdges(edges, striping);
        }
    }

    private Parcel ScatterShare(
        EdgeTask task, Shuffle shuffle, HeldRange range, ParcelFetcher fetcher, Parallelism parallelism)
    {
        const int Slice = 256;
        range.Outbox = null;
        FoldedShare share = FoldedShareOf(task.Layout, range, fetcher);
        ConcurrentBag<Outbox> outboxes = [];

        // A wave takes every so many slices, since later rows are longer.
        int rows = share.Share.RowCount, slices = Parallelism.SliceCount(
            Math.Max(0, Parallelism.SliceCount(rows, Slice) - task.Wave), shuffle.Waves);
        parallelism.For(slices, ScratchForThread, (item, scratch) =>
        {
            int start = ((item * shuffle.Waves) + task.Wave) * Slice;
            share.Collect(start, start + Math.Min(Slice, rows - start), scratch.Recent, scratch.Sink);
        });
        range.Outbox = new(task.WaveId, Outbox.Close([.. outboxes], shuffle.Wanted.Length));
        return EdgePacking.Nothing;

        (ulong[] Recent, Outbox.ByRange Sink) ScratchForThread()
        {
            var outbox = new Outbox(shuffle.Wanted);
            outboxes.Add(outbox);
            return (FoldedShare.NoRecentPairs(), new Outbox.ByRange(outbox, task.Layout.RangeLength));
        }
    }

    private static Parcel Gather(EdgeTask task, Shuffle shuffle, HeldRange range, ParcelFetcher fetcher)
    {
        if (!shuffle.Wanted[task.Index])
        {
            return EdgePacking.Nothing;
        }

        Inbox inbox = TakeInbox(task, range);
        if (shuffle.Sources.Length == 0)
        {
            inbox.Add(fetcher.Fetch(ParcelKind.Edges));
        }
        else if (RowCount(task, shuffle) > 0)
        {
            fetcher.FetchWave(task.WaveId, shuffle.Sources, inbox.Add);
        }

        inbox.Waves++;
        range.Inbox = new(task.Pass, inbox);
        return EdgePacking.Nothing;
    }

    private SortedEdges Sort(EdgeTask task, Shuffle shuffle, HeldRange range, Parallelism parallelism)
    {
        range.Outbox = null;
        if (!shuffle.Wanted[task.Index])
        {
            return new SortedEdges(node, 0, 0, 0);
        }

        (EdgeLayout layout, Inbox inbox) = (task.Layout, TakeInbox(task, range));
        int rows = RowCount(task, shuffle), targets = shuffle.IsFolded ? layout.FoldedVertices : layout.Vertices;
        Garbage.MakeRoomFor(SortingBytesForEachPacked * inbox.Bytes, MemoryPlan.Available);
        RowCollector[] entries = inbox.Unpack(rows, targets, parallelism);
        if (shuffle.IsFolded)
        {
            range.Rows = new(layout.Folding, RowSorter.InArrivalOrder(rows, targets, entries, parallelism));
            return new SortedEdges(node, range.Rows.Value.EntryCount, 0, inbox.Bytes);
        }

        var share = new EdgeShare(RowSorter.Sort(rows, entries, parallelism), new Striping(layout.Holders), task.Index);
        range.Share = new(layout.Graph, share);
        return new SortedEdges(node, share.Earlier.EntryCount, share.Digest(parallelism), inbox.Bytes);
    }

    private sealed record OpenedFile(EdgeFileParts? Parts, string Objection);
}
