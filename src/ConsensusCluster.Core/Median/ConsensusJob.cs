using System.Diagnostics;

namespace ConsensusCluster.Core;

/// <summary>
/// The searches that make one consensus, on any host: the paper's moves and the merges, then the refinement if asked
/// for.
/// </summary>
internal sealed class ConsensusJob
{
    private readonly Ensemble ensemble;
    private readonly ConsensusOptions options;
    private readonly ISearchHost host;
    private readonly Action<RoundReport> onRound;
    private readonly Objective objective;
    private readonly Parallelism parallelism;
    private int rounds;
    private bool converged = true;
    private TimeSpan validationTime;

    public ConsensusJob(
        Ensemble ensemble, ConsensusOptions options, ISearchHost host, Action<RoundReport> onRound,
        CancellationToken cancellation)
    {
        options.Check();
        (this.ensemble, this.options, this.host, this.onRound) = (ensemble, options, host, onRound);
        objective = Objective.For(options.Agreement, ensemble.Partitions.Count);
        parallelism = new Parallelism(options.Threads, cancellation);
    }

    private int? RoundsLeft => options.MaxRounds - rounds;

    public ConsensusResult Run(IEdgeStore? graph)
    {
        Candidate best = graph is null ? Refine(BestInput()) : FollowEdges(graph);
        if (graph is not null && options.Refine)
        {
            best = Refine(Better(best, BestInput()));
        }

        return new ConsensusResult(
            best.Partition, ensemble.TotalDistance(best.Pairs), rounds, converged)
        { ValidationTime = validationTime };
    }

    private Candidate FollowEdges(IEdgeStore graph)
    {
        ensemble.RequireVertexCount(graph.VertexCount, nameof(graph));
        FoldedGraph folded = graph.Fold(ensemble.Signatures, objective, parallelism);
        EdgeProblem problem = EdgeProblem.Of(folded) with { Merges = options.Merges };
        var search = new MedianSearch(
            problem, Start(problem.Vertices), ensemble.JoinedPairs, loneVertices: 0, RoundsLeft, parallelism);
        RunRounds(search);
        return new Candidate(folded.Unfold(search.Snapshot, parallelism), search.Pairs);
    }

    // Singletons; but inputs that all agree are their own median, even where no edge connects a community.
    private int[] Start(WeightedVertices vertices)
    {
        int[] start = Sequence.UpTo(vertices.Count);
        if (ensemble.Partitions.All(ensemble.Partitions[0].Equals))
        {
            for (int vertex = 0; vertex < start.Length; vertex++)
            {
                start[vertex] = vertices.Signatures.Label(vertices.SignatureOf[vertex], 0) - 1;
            }

            return Partition.FromLabels(start).Labels.ToArray();
        }

        return start;
    }

    private Candidate BestInput()
    {
        (int input, PairCounts pairs) =
            InputScores.Best(ensemble, Sequence.UpTo(objective.InputCount), objective, parallelism);
        return new Candidate(ensemble.Partitions[input].WithAbsentAlone(), pairs);
    }

    private Candidate Refine(Candidate start)
    {
        var refiner = new Refiner(ensemble, objective);
        MedianSearch search = refiner.StartFrom(start.Partition, RoundsLeft, parallelism);
        RunRounds(search);
        return Better(new Candidate(refiner.Unfold(search), search.Pairs), start);
    }

    private Candidate Better(Candidate first, Candidate second) =>
        objective.Worth(second.Pairs) > objective.Worth(first.Pairs) ? second : first;

    private void RunRounds(MedianSearch search)
    {
        long roundBegan = Stopwatch.GetTimestamp();
        if (!search.IsFinished)
        {
            host.Run(
                search,
                report =>
                {
                    onRound(
                        report with { Round = rounds + report.Round, Elapsed = Stopwatch.GetElapsedTime(roundBegan) });
                    roundBegan = Stopwatch.GetTimestamp();
                },
                parallelism.Cancellation);
        }

        rounds += search.Round;
        converged &= search.Converged;
        validationTime += search.ValidationTime;
    }

    private sealed record Candidate(Partition Partition, PairCounts Pairs);
}
