using ConsensusCluster.Core;
using ConsensusCluster.Formats;

namespace ConsensusCluster.Cli;

/// <summary>Groups a job's inputs, and finds and assesses the consensus of each group by the chosen method.</summary>
internal sealed class Solver
{
    private readonly RunSettings settings;
    private readonly Graph? graph;
    private readonly IReadOnlyList<NamedPartition> inputs;
    private readonly ISearchHost host;
    private readonly EventLog log;
    private readonly Parallelism parallelism;

    public Solver(RunSettings settings, Graph? graph, IReadOnlyList<NamedPartition> inputs, JobHosts hosts, EventLog log, CancellationToken cancellation)
    {
        (this.settings, this.graph, this.inputs, this.log) = (settings, graph, inputs, log);
        parallelism = new Parallelism(settings.Threads, cancellation);
        Everything = new Ensemble(inputs.Select(input => input.Partition), settings.Threads);

        // Rounded, so that 0.5 and 0.50 name the same checkpoint.
        string options = $"{Search.Consensus.Refine} {Search.Consensus.Agreement:F3} {Search.GroupAutomatically} {Search.GroupThreshold}";
        host = hosts.Search(graph, Everything, options);
    }

    /// <summary>All the inputs, whatever their groups.</summary>
    public Ensemble Everything { get; }

    /// <summary>The distance at which the inputs were grouped, if they were.</summary>
    public double? Threshold { get; private set; }

    private SearchSettings Search => settings.Search;

    /// <summary>One solution for each group, the largest group first.</summary>
    public List<Solution> SolveEachGroup()
    {
        IReadOnlyList<int[]> groups = Group();
        List<Solution> solutions = [];
        foreach (int[] members in groups)
        {
            int group = solutions.Count;
            NamedPartition[] named = groups.Count == 1 ? [.. inputs] : Array.ConvertAll(members, member => inputs[member]);
            Ensemble ensemble = groups.Count == 1 ? Everything : new Ensemble(named.Select(input => input.Partition), settings.Threads);
            List<RoundReport> rounds = [];
            Solution solution = Solve(ensemble, round =>
            {
                rounds.Add(round);
                RoundLine.Write(log, round, groups.Count == 1 ? null : group);
            });
            solutions.Add(solution with { Inputs = named, RoundReports = rounds });
        }

        return solutions;
    }

    public AssessedSolution Assess(Solution solution)
    {
        Ensemble ensemble = solution.Ensemble;
        var assessment = new Assessment(ensemble, solution.Partition, settings.Threads);
        bool wantsBound = Search.Bound || LowerBound.IsCheap(ensemble, graph?.EdgeCount ?? 0);
        bool followedEdges = graph is not null && Search is { Baseline: null, MinSize: null, Consensus: { Refine: false, Agreement: 0.5m } };
        return new AssessedSolution(
            solution,
            assessment,
            wantsBound ? LowerBound.Of(ensemble, assessment.Cells, parallelism) : null,
            followedEdges ? BetterInput.Find(ensemble, assessment, parallelism) : null);
    }

    public List<HalvesAgreement> CompareHalves(Solution solution) =>
        SplitHalves.Compare(solution.Ensemble, half => Solve(new Ensemble(half, settings.Threads), _ => { }).Partition);

    private IReadOnlyList<int[]> Group()
    {
        if (Search is { GroupAutomatically: false, GroupThreshold: null })
        {
            return [Sequence.UpTo(inputs.Count)];
        }

        var distances = InputGroups.Of(Everything, settings.Threads, parallelism.Cancellation);
        Grouping grouping = Search.GroupThreshold is double threshold ? distances.At(threshold) : distances.Auto();
        Threshold = grouping.Threshold;
        int[] sizes = [.. grouping.Groups.Select(group => group.Length)];
        log.Write(
            "groups",
            $"{Wording.Count(sizes.Length, "group")} at distance {Threshold:0.###}; the largest has {sizes[0]} of {Wording.Count(inputs.Count, "input")}",
            ("threshold", grouping.Threshold), ("sizes", sizes));
        return grouping.Groups;
    }

    private Solution Solve(Ensemble ensemble, Action<RoundReport> onRound)
    {
        Solution solution = Search.Baseline is BaselineMethod method ? RunBaseline(method, ensemble) : FindMedian(ensemble, onRound);
        if (Search.MinSize is not int minSize)
        {
            return solution;
        }

        Absorption folded = SmallCommunities.Absorb(graph, ensemble, solution.Partition, minSize);
        return solution with { Partition = folded.Partition, Folded = folded };
    }

    private Solution FindMedian(Ensemble ensemble, Action<RoundReport> onRound)
    {
        ConsensusOptions options = Search.Consensus with { Threads = settings.Threads };
        ConsensusResult result = new ConsensusJob(ensemble, options, host, onRound, parallelism.Cancellation).Run(graph);
        return new Solution(ensemble, result.Partition, result.Rounds, result.Converged)
        {
            ValidationTime = result.ValidationTime,
            Remark = result.Converged ? null : $"stopped at the cap of {Wording.Count(result.Rounds, "round")}, before the search had ended; moves may be left",
        };
    }

    private Solution RunBaseline(BaselineMethod method, Ensemble ensemble)
    {
        var options = new BaselineOptions { Threads = settings.Threads, Seed = settings.Detect.Seed, Runs = [.. settings.Detect.Runs.Select(run => run.Run)] };
        BaselineResult result = Baseline.Run(method, ensemble, options with { MaxRounds = Search.Consensus.MaxRounds ?? options.MaxRounds }, parallelism.Cancellation);
        return new Solution(ensemble, result.Partition, result.Rounds, result.Converged) { Remark = result.Note, ChosenInput = result.ChosenInput };
    }
}
