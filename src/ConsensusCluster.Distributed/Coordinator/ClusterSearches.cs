using ConsensusCluster.Core;

namespace ConsensusCluster.Distributed;

/// <summary>A cluster's side of searching: it has the workers hold a graph, and runs rounds on the entities.</summary>
/// <param name="run">Gives a job to the coordinator actor, and waits for its end.</param>
/// <param name="options">The coordinator's node.</param>
/// <param name="shards">The number of entities.</param>
/// <param name="holders">How many of them hold a share of the graph's edges.</param>
internal sealed class ClusterSearches(Action<IJob, CancellationToken> run, NodeOptions options, int shards, int holders)
    : ISearchHost
{
    // Each phase leaves garbage that would add to the next one's peak. A small heap is not worth the pause.
    private const long SpareAbove = 64 << 20;

    private ClusterEdgeStore? held;

    /// <summary>Loads a graph onto the workers, unless it is the one that they hold.</summary>
    public IEdgeStore Hold(EdgeSource source, Parallelism parallelism)
    {
        if (held?.Source != source)
        {
            held = null;
            var steps = new EdgeSteps(run, new EdgeLayout(Names.Of(source), source.Order, holders, shards));
            held = new ClusterEdgeStore(source, steps, options.Log, parallelism);
            Garbage.ReturnSpare(SpareAbove);
        }

        return held;
    }

    public void Run(MedianSearch search, Action<RoundReport> onRound, CancellationToken cancellation)
    {
        bool isSingle = options.Listen is null;
        var parallelism = new Parallelism(options.Threads, cancellation);

        // The edges of a search are those that were folded last, so its ranges are that folding's.
        ClusterEdgeStore? store = isSingle || search.Problem is not EdgeProblem
            ? null
            : held ?? throw new InvalidOperationException("Workers must hold the edges.");
        var job = new SearchJob(search, shards, isSingle, Report, store?.Steps) { Parallelism = parallelism };
        if (store is null)
        {
            run(job, cancellation);
            return;
        }

        Garbage.ReturnSpare(SpareAbove);
        store.RunRounds(() => run(job, cancellation), () => search.Round, parallelism);
        Garbage.ReturnSpare(SpareAbove);

        void Report(RoundReport report, BarrierFigures figures)
        {
            onRound(report with { Nodes = figures.Nodes, Work = figures.Work });
            if (!isSingle)
            {
                figures.Log(options.Log, "search", report.Round);
            }
        }
    }
}
