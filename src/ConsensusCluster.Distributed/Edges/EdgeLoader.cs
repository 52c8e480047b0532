using System.Collections.Concurrent;
using ConsensusCluster.Core;

namespace ConsensusCluster.Distributed;

/// <summary>
/// Moves edges to the entities that lack them: the graph's from its source, and the folded graph's from the shares.
/// This is the shuffle of MapReduce, in waves. As in Spark (Zaharia et al., 2012), nothing is replicated, and what is
/// lost is made again from its source.
/// </summary>
internal sealed class EdgeLoader(EdgeSource source, EdgeSteps steps, ClusterLog log)
{
    // The sizes of a wave: large enough that barriers cost little, and small beside any node's memory.
    private const int EdgesFromCoordinator = 1 << 20;
    private const int BytesFromFile = 32 << 20;
    private const int EdgesFromShare = 1 << 19;

    private IEdgeParts? file = source.FileParts;

    /// <summary>Gives the graph's edges to the holders that lack them.</summary>
    /// <returns>What each of those now holds; null for the others.</returns>
    public SortedEdges?[] LoadShares(Holding[] holders, Parallelism parallelism)
    {
        bool[] wanted = Array.ConvertAll(holders, holder => !holder.HasShare);
        int[] readers = FindReaders(holders, parallelism.Cancellation);
        int ranges = wanted.AsSpan().Count(true);
        string how = readers.Length > 0
            ? $"{Words.Count(readers.Length, "worker")} reading the file"
            : "streamed by the coordinator";
        log(
            "loading", $"loading the edges of {Words.Count(ranges, "range")}, {how}", ("ranges", ranges),
            ("readers", readers.Length));
        if (readers.Length > 0)
        {
            if (ReadOnWorkers(wanted, readers, parallelism) is { } sorted)
            {
                return sorted;
            }

            GiveUpFile("a worker's copy of the graph differs from the coordinator's");
        }

        return Stream(wanted, parallelism);
    }

    /// <summary>Gives the folded graph's edges to the ranges that lack them.</summary>
    public SortedEdges?[] LoadRanges(bool[] wanted, long mostFromShare, CancellationToken cancellation)
    {
        int waves = (int)(mostFromShare / EdgesFromShare) + 1;
        var shuffle = new Shuffle(IsFolded: true, wanted, Sequence.UpTo(steps.Layout.Holders), waves);
        long pass = Begin(shuffle);
        for (int wave = 0; wave < waves; wave++)
        {
            steps.Ask(
                new EdgeRequest(EdgeStep.Scatter, steps.Layout.Holders, pass, wave), result => result, cancellation);
            Gather(shuffle, pass, wave, cancellation);
        }

        return Sort(shuffle, pass, waves, cancellation);
    }

    // One entity of each node that has the file, since a node's entities take turns with all its threads.
    private int[] FindReaders(Holding[] holders, CancellationToken cancellation)
    {
        if (!Array.Exists(holders, holder => holder.HasDataFolder))
        {
            return [];
        }

        if (file is null)
        {
            GiveUpFile(source.Loaded is null
                ? "workers read only plain Matrix Market and numeric edge files themselves"
                : "this job has read the graph already");
            return [];
        }

        steps.Offer(ParcelKind.File, () => EdgePacking.PackBytes(file.Describe()));
        string[] objections =
            steps.Ask(new EdgeRequest(EdgeStep.OpenFile, holders.Length), EdgePacking.UnpackText, cancellation);
        int[] firsts =
            [.. Enumerable.Range(0, holders.Length).Where(index => holders[index].HasDataFolder)
                .DistinctBy(index => holders[index].Node)];
        foreach (int index in firsts.Where(index => objections[index].Length > 0))
        {
            log("note", $"note: worker {holders[index].Node} gets its edges over the network: {objections[index]}");
        }

        return Array.FindAll(firsts, index => objections[index].Length == 0);
    }

    private void GiveUpFile(string reason)
    {
        file = null;
        log("note", $"note: the coordinator streams the edges in spite of --data: {reason}");
    }

    private SortedEdges?[]? ReadOnWorkers(bool[] wanted, int[] readers, Parallelism parallelism)
    {
        int waves = (int)(file!.Bytes / readers.Length / BytesFromFile) + 1;
        var shuffle = new Shuffle(IsFolded: false, wanted, readers, waves);
        long pass = Begin(shuffle);
        List<byte[]> summaries = [];
        for (int wave = 0; wave < waves; wave++)
        {
            var scatter = new EdgeRequest(EdgeStep.Scatter, wanted.Length, pass, wave);
            byte[][] answers = steps.Ask(scatter, EdgePacking.UnpackBytes, parallelism.Cancellation);
            summaries.AddRange(readers.Select(reader => answers[reader]));
            Gather(shuffle, pass, wave, parallelism.Cancellation);
        }

        return file.Conclude(summaries, parallelism) ? Sort(shuffle, pass, waves, parallelism.Cancellation) : null;
    }

    private SortedEdges?[] Stream(bool[] wanted, Parallelism parallelism)
    {
        var shuffle = new Shuffle(IsFolded: false, wanted, [], 0);
        long pass = Begin(shuffle);
        using var stop = CancellationTokenSource.CreateLinkedTokenSource(parallelism.Cancellation);
        using var ready = new BlockingCollection<Parcel[]>(boundedCapacity: 1);
        Task reading = Task.Factory.StartNew(
            () => ReadWaves(wanted, ready, parallelism with { Cancellation = stop.Token }),
            CancellationToken.None, TaskCreationOptions.LongRunning, TaskScheduler.Default);
        int wave = 0;
        try
        {
            foreach (Parcel[] outbox in ready.GetConsumingEnumerable(parallelism.Cancellation))
            {
                steps.Outbox = outbox;
                Gather(shuffle, pass, wave++, parallelism.Cancellation);
            }
        }
        finally
        {
            steps.Outbox = null;
            stop.Cancel();
            Task.WaitAny(reading);
        }

        reading.GetAwaiter().GetResult();
        return Sort(shuffle, pass, wave, parallelism.Cancellation);
    }

    // Runs beside the barriers, and waits while a wave is ready and another is under way.
    private void ReadWaves(bool[] wanted, BlockingCollection<Parcel[]> ready, Parallelism parallelism)
    {
        var striping = new Striping(wanted.Length);
        int edgesEach = Math.Max(EdgesFromCoordinator / 8, EdgesFromCoordinator / parallelism.ThreadCount);
        var open = new ConcurrentDictionary<object, Outbox>();
        try
        {
            source.ReadEdges(HandlerForThread, parallelism);
            ready.Add(Outbox.Close([.. open.Values], wanted.Length), parallelism.Cancellation);
        }
        finally
        {
            ready.CompleteAdding();
        }

        EdgeHandler HandlerForThread()
        {
            object thread = new();
            Outbox outbox = open[thread] = new Outbox(wanted);
            return edges =>
            {
                outbox.AddEdges(edges, striping);
                if (outbox.Count >= edgesEach)
                {
                    ready.Add(Outbox.Close([outbox], wanted.Length), parallelism.Cancellation);
                    outbox = open[thread] = new Outbox(wanted);
                }
            };
        }
    }

    private long Begin(Shuffle shuffle)
    {
        steps.Offer(ParcelKind.Shuffle, () => EdgePacking.PackShuffle(shuffle));
        return Names.Next();
    }

    private void Gather(Shuffle shuffle, long pass, int wave, CancellationToken cancellation) =>
        steps.Ask(new EdgeRequest(EdgeStep.Gather, shuffle.Wanted.Length, pass, wave), result => result, cancellation);

    private SortedEdges?[] Sort(Shuffle shuffle, long pass, int waves, CancellationToken cancellation)
    {
        SortedEdges[] sorted = steps.Ask(
            new EdgeRequest(EdgeStep.Sort, shuffle.Wanted.Length, pass, waves), EdgePacking.UnpackSorted, cancellation);
        return [.. sorted.Select((owner, index) => shuffle.Wanted[index] ? owner : null)];
    }
}
