using System.Diagnostics;
using ConsensusCluster.Core;

namespace ConsensusCluster.Distributed;

/// <summary>
/// A graph that the workers hold. The coordinator keeps only what grows with the vertices, takes Core's steps on the
/// shares as barriers, and has edges that went with a worker made again.
/// </summary>
internal sealed class ClusterEdgeStore : IEdgeStore
{
    // Edges that are lost this often before one step ends are probably what ends their workers.
    private const int MostLosses = 12;

    private readonly EdgeSteps steps;
    private readonly EdgeLoader loader;
    private readonly ClusterLog log;
    private readonly SortedEdges[] shares;
    private readonly List<EdgeWork> work = [];

    /// <summary>Loads the graph.</summary>
    /// <param name="source">Its edges, which are read again if a share is lost.</param>
    /// <param name="steps">The way to the entities.</param>
    /// <param name="log">Hears of loading and folding.</param>
    /// <param name="parallelism">The coordinator's threads.</param>
    public ClusterEdgeStore(EdgeSource source, EdgeSteps steps, ClusterLog log, Parallelism parallelism)
    {
        (Source, this.steps, this.log) = (source, steps, log);
        loader = new EdgeLoader(source, steps, log);
        shares = new SortedEdges[steps.Layout.Holders];
        Recovering(() => LoadShares(parallelism), () => { });
    }

    public EdgeSource Source { get; }

    public EdgeSteps Steps => steps;

    public int VertexCount => Source.Order;

    public long EdgeCount => shares.Sum(share => share.Edges);

    public IReadOnlyList<EdgeWork> Work => work;

    public ulong Digest => shares.Aggregate(0UL, (sum, share) => sum + share.Digest);

    /// <summary>
    /// The steps of <see cref="TwinFolding.Fold"/>, with the forest here and the edges on the workers.
    /// </summary>
    public FoldedGraph Fold(SignatureIndex signatures, Objective objective, Parallelism parallelism)
    {
        long began = Stopwatch.GetTimestamp();
        log("folding", $"folding {Words.Vertices(VertexCount)} on the workers", ("vertices", VertexCount));
        steps.Layout = steps.Layout with { Folding = Names.Next(), FoldedVertices = 0 };
        steps.TakeWork("", []);
        TwinFolding folding = TwinFolding.Of(signatures, objective);
        TwinForest forest = FindTwins(folding, parallelism);
        WeightedVertices vertices = folding.NumberSets(forest, signatures.Table, parallelism);

        steps.Offered.Clear();
        steps.Offer(ParcelKind.FoldedVertices, () => EdgePacking.PackNumbers(forest.Parents));
        steps.Layout = steps.Layout with { FoldedVertices = vertices.Count };
        Recovering(() => LoadRanges(began, parallelism.Cancellation), () => LoadShares(parallelism));
        var edges = new FoldedEdges(this, forest.Parents, () =>
            TwinFolding.Fold(Source.Load(parallelism), signatures, objective, parallelism)
                .Edges.InThisProcess());
        return new FoldedGraph(vertices, objective, edges, forest.Parents);
    }

    public CommunityLinks LinksOfSmall(Partition partition, int firstSmall, Parallelism parallelism)
    {
        int count = partition.CommunityCount;
        steps.Offer(ParcelKind.Partition, () => EdgePacking.PackSmall(partition, firstSmall));
        return SumOverShares(
            EdgeStep.LinksOfSmall,
            CommunityLinks.None,
            result => EdgePacking.UnpackLinks(result, count),
            (sum, links) => sum.Plus(links, firstSmall, count),
            parallelism);
    }

    public List<Edge> Sample(Parallelism parallelism) => SumOverShares<List<Edge>, Edge[]>(
        EdgeStep.Sample,
        [],
        result => EdgePacking.UnpackEdges(result, VertexCount),
        (sum, edges) => [.. sum, .. edges],
        parallelism);

    public CommunityWeights Weigh(Partition partition, Parallelism parallelism)
    {
        // Only a graph that is here has weights, and one pass over it costs less than sending the partition.
        if (Source.Loaded is { } graph)
        {
            return CommunityWeights.Of(graph, partition, parallelism);
        }

        int count = partition.CommunityCount;
        steps.Offer(ParcelKind.Partition, () => RunPacking.Pack(partition));
        return SumOverShares(
            EdgeStep.Weigh,
            new CommunityWeights(count, []),
            result => EdgePacking.UnpackWeights(result, count),
            (sum, links) => new CommunityWeights(count, sum.Links.Concat(links)),
            parallelism);
    }

    /// <summary>Runs a search's rounds, and goes on with them after making lost shares and ranges again.</summary>
    public void RunRounds(Action rounds, Func<int> roundsDone, Parallelism parallelism) => Recovering(
        rounds,
        () =>
        {
            LoadShares(parallelism);
            LoadRanges(Stopwatch.GetTimestamp(), parallelism.Cancellation);
        },
        roundsDone);

    private TSum SumOverShares<TSum, TPart>(
        EdgeStep kind, TSum zero, Func<Parcel, TPart> unpack, Func<TSum, TPart, TSum> add, Parallelism parallelism)
        where TPart : notnull
    {
        TSum sum = zero;
        Recovering(
            () =>
            {
                sum = zero;
                steps.Run(
                    new EdgeRequest(kind, shares.Length, Names.Next()),
                    (_, result) => unpack(result),
                    (_, part) => sum = add(sum, part),
                    parallelism.Cancellation);
            },
            () => LoadShares(parallelism));
        return sum;
    }

    private void Recovering(Action step, Action rebuild, Func<int>? progress = null)
    {
        for (int losses = 0, reached = 0; ;)
        {
            try
            {
                if (losses > 0)
                {
                    rebuild();
                }

                step();
                return;
            }
            catch (LostEdgesException)
            {
                int now = progress?.Invoke() ?? 0;
                (losses, reached) = (now > reached ? 1 : losses + 1, now);
                if (losses > MostLosses)
                {
                    throw new ClusterException($"edges were lost with their workers {MostLosses} times in a row; "
                        + "check that those have enough memory");
                }

                log("rebuilding", "a range has moved to another worker, and its edges are made again from the source");
            }
        }
    }

    // Linking is idempotent, so a step that is repeated after a loss may simply go on with the same forest.
    private TwinForest FindTwins(TwinFolding folding, Parallelism parallelism)
    {
        var striping = new Striping(shares.Length);
        var forest = new TwinForest(GC.AllocateUninitializedArray<int>(VertexCount));
        steps.Offer(ParcelKind.Signatures, () => EdgePacking.PackFolding(folding));
        OnEachShare(
            EdgeStep.FirstTwins,
            (holder, result) => EdgePacking.UnpackParents(
                result, striping.RowCount(holder, VertexCount), row => striping.VertexOf(holder, row)),
            (holder, twins) =>
            {
                for (int row = 0; row < twins.Length; row++)
                {
                    forest.Parents[striping.VertexOf(holder, row)] = twins[row];
                }
            });
        forest.Flatten(parallelism);

        Parcel flattened = EdgePacking.PackNumbers(forest.Parents);
        steps.Offer(ParcelKind.Forest, () => flattened);
        OnEachShare(
            EdgeStep.OtherTwins,
            (_, result) => EdgePacking.UnpackNumbers(result, VertexCount),
            (_, links) =>
            {
                for (int at = 1; at < links.Length; at += 2)
                {
                    forest.Link(links[at - 1], links[at]);
                }
            });
        return forest;

        void OnEachShare(EdgeStep kind, Func<int, Parcel, int[]> unpack, Action<int, int[]> accept) => Recovering(
            () => steps.Run(new EdgeRequest(kind, shares.Length), unpack, accept, parallelism.Cancellation),
            () => LoadShares(parallelism));
    }

    private void LoadShares(Parallelism parallelism)
    {
        long began = Stopwatch.GetTimestamp();
        Holding[] holders = steps.Census(shares.Length, parallelism.Cancellation);
        var loaded = new SortedEdges?[shares.Length];
        if (Source.Loaded is not null && !Array.TrueForAll(holders, holder => holder.HasShare))
        {
            steps.Run(
                new EdgeRequest(EdgeStep.CutShare, shares.Length),
                (_, result) => EdgePacking.UnpackCut(result),
                (holder, cut) => loaded[holder] = cut.SingleOrDefault(),
                parallelism.Cancellation);
        }

        // A share whose answer went with an abandoned barrier has not been counted.
        holders = [.. holders.Select((holder, index) =>
            holder with { HasShare = loaded[index] is not null || (holder.HasShare && shares[index] is not null) })];
        if (!Array.TrueForAll(holders, holder => holder.HasShare))
        {
            loaded = [.. loader.LoadShares(holders, parallelism).Zip(loaded, (sent, cut) => sent ?? cut)];
        }

        for (int holder = 0; holder < shares.Length; holder++)
        {
            shares[holder] = loaded[holder] ?? shares[holder];
        }

        if (Array.Exists(loaded, share => share is not null))
        {
            string edges = Words.Count(loaded.Sum(share => share?.Edges ?? 0), "edge");
            Report("load", "loaded", $"loaded {edges}", loaded, began);
        }
    }

    private void LoadRanges(long began, CancellationToken cancellation)
    {
        Holding[] entities = steps.Census(steps.Layout.Ranges, cancellation);
        bool[] wanted = Array.ConvertAll(entities, entity => !entity.HasRange);
        if (wanted.Contains(true))
        {
            long mostFromShare = Math.Min(entities.Max(entity => entity.BoundaryEdges), EdgeCount);
            SortedEdges?[] loaded = loader.LoadRanges(wanted, mostFromShare, cancellation);
            Report("fold", "folded", $"folded into {Words.Vertices(steps.Layout.FoldedVertices)}", loaded, began);
        }
    }

    private void Report(string step, string name, string title, SortedEdges?[] held, long began)
    {
        EdgeWork[] nodes = steps.TakeWork(step, held.OfType<SortedEdges>());
        work.AddRange(nodes);
        (EdgeWork slowest, long bytes) = (nodes.MaxBy(node => node.Seconds)!, nodes.Sum(node => node.Bytes));
        double seconds = Stopwatch.GetElapsedTime(began).TotalSeconds;
        log(
            name,
            $"{title} on {Words.Count(nodes.Length, "worker")}: {bytes:N0} bytes, {seconds:0.000} s, "
                + $"slowest {slowest.Node} in {slowest.Seconds:0.000} s",
            ("vertices", step == "load" ? VertexCount : steps.Layout.FoldedVertices),
            ("edges", nodes.Sum(node => node.Edges)), ("nodes", nodes.Length),
            ("bytes", bytes), ("seconds", Math.Round(seconds, 4)), ("slowest", slowest.Node),
            ("slowest_seconds", Math.Round(slowest.Seconds, 4)));
        foreach (EdgeWork node in nodes)
        {
            log(
                "holds",
                $"  {node.Node} holds {node.Edges:N0} {(step == "load" ? "edges" : "ends of folded edges")}: "
                    + $"{node.Bytes:N0} bytes, {node.Seconds:0.000} s",
                ("step", step), ("node", node.Node), ("edges", node.Edges), ("bytes", node.Bytes),
                ("seconds", Math.Round(node.Seconds, 4)));
        }
    }

    /// <param name="Store">Where the folded graph is held.</param>
    /// <param name="FoldedVertexOf">The folded vertex of each of the graph's.</param>
    /// <param name="FoldHere">Reads and folds the graph in this process.</param>
    private sealed record FoldedEdges(ClusterEdgeStore Store, int[] FoldedVertexOf, Func<LocalFoldedEdges> FoldHere)
        : IFoldedEdges
    {
        public ulong Digest(Parallelism parallelism) => LocalFoldedEdges.Digest(Store.Digest, FoldedVertexOf);

        public LocalFoldedEdges InThisProcess() => FoldHere();
    }
}
