namespace ConsensusCluster.Core;

/// <summary>Finds and assesses the consensus of an ensemble by the chosen method.</summary>
internal sealed class GroupSolver(PipelineOptions options, IEdgeStore? edges, ISearchHost host, Parallelism parallelism)
{
    public Solution Solve(Ensemble ensemble, Action<RoundReport> onRound)
    {
        Solution solution = options.Method switch
        {
            ConsensusMethod.Boem => RunBaseline(BaselineMethod.Boem, ensemble),
            ConsensusMethod.LancichinettiFortunato => RunBaseline(BaselineMethod.LancichinettiFortunato, ensemble),
            ConsensusMethod.KirkleyNewman => RunBaseline(BaselineMethod.KirkleyNewman, ensemble),
            ConsensusMethod.BestInput => RunBaseline(BaselineMethod.BestInput, ensemble),
            _ => FindMedian(ensemble, onRound),
        };
        if (options.AbsorbFragments && TakeCensus(solution) is Census census)
        {
            solution = solution with
            {
                Partition = census.Absorbed,
                Census = census.AfterAbsorbing,
                AbsorbedFragments = census.Fragments,
            };
        }

        if (options.MinSize is not int minSize)
        {
            return solution;
        }

        (Partition partition, Absorption absorption) =
            SmallCommunities.Absorb(edges, ensemble, solution.Partition, minSize, parallelism);
        return solution with { Partition = partition, Absorption = absorption, Census = null };
    }

    public GroupConsensus Assess(Solution solution)
    {
        Ensemble ensemble = solution.Ensemble;
        var assessment = new Assessment(ensemble, solution.Partition, parallelism.Threads);
        (long bound, bool isExact) = options.Bound
            ? (LowerBound.Of(ensemble, assessment.Cells, parallelism), true)
            : LowerBound.Affordable(ensemble, assessment.Cells, edges?.EdgeCount ?? 0, parallelism);
        bool followedEdges = edges is not null
            && solution is { Absorption: null, AbsorbedFragments: null }
            && options is { Method: ConsensusMethod.Median, Search: { Refine: false, Agreement: 0.5m } };
        return new GroupConsensus(solution, assessment, solution.Census ?? TakeCensus(solution))
        {
            LowerBound = bound,
            LowerBoundIsExact = isExact,
            BetterInput = followedEdges ? BetterInput.Find(ensemble, assessment, parallelism) : null,
        };
    }

    public List<HalvesAgreement> CompareHalves(Solution solution) =>
        SplitHalves.Compare(
            solution.Ensemble, half => Solve(new Ensemble(half, parallelism.Threads), _ => { }).Partition);

    public TruthAccuracy MeasureAccuracy(Solution solution, Partition truth)
    {
        Partition[] partitions = [solution.Partition, .. solution.Ensemble.Partitions];
        var distances = new PartitionDistances[partitions.Length];
        parallelism.For(partitions.Length, i => distances[i] = PartitionDistances.Between(partitions[i], truth));
        return new TruthAccuracy(distances[0], distances[1..]);
    }

    private Census? TakeCensus(Solution solution) => edges is null ? null : new Census(
        solution.Partition, edges.Weigh(solution.Partition, parallelism), solution.Ensemble.Partitions, parallelism);

    private Solution FindMedian(Ensemble ensemble, Action<RoundReport> onRound)
    {
        List<RoundReport> rounds = [];
        var job = new ConsensusJob(ensemble, options.Search, host, Record, parallelism.Cancellation);
        ConsensusResult result = job.Run(edges);
        string cap = result.Rounds == 1 ? "1 round" : $"{result.Rounds:N0} rounds";
        return new Solution(ensemble, result.Partition, result.Rounds, result.Converged)
        {
            RoundReports = rounds,
            ValidationTime = result.ValidationTime,
            Remark = result.Converged
                ? null
                : $"stopped at the cap of {cap}, before the search had ended; moves may be left",
        };

        void Record(RoundReport round)
        {
            rounds.Add(round);
            onRound(round);
        }
    }

    private Solution RunBaseline(BaselineMethod method, Ensemble ensemble)
    {
        var settings = new BaselineOptions
        {
            Threads = parallelism.Threads,
            Seed = options.Seed,
            Runs = [.. (options.Runs ?? []).Select(run => run.Run)],
        };
        settings = settings with { MaxRounds = options.Search.MaxRounds ?? settings.MaxRounds };
        BaselineResult result = Baseline.Run(method, ensemble, settings, parallelism.Cancellation);
        return new Solution(ensemble, result.Partition, result.Rounds, result.Converged)
        {
            Remark = result.Note,
            ChosenInput = result.ChosenInput,
        };
    }
}
