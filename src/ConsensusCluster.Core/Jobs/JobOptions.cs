using static System.FormattableString;

namespace ConsensusCluster.Core;

/// <summary>What <see cref="Analysis.Run"/> does.</summary>
internal sealed record JobOptions
{
    /// <summary>The options of <c>run</c>, but for its threads and truth.</summary>
    public PipelineOptions Run { get; init; } = new();

    /// <summary>The options of <c>scan</c>, but for its threads, truth and points; null for a run.</summary>
    public ScanOptions? Scan { get; init; }

    /// <summary>How points are joined, but for the threads.</summary>
    public NeighbourOptions Neighbours { get; init; } = new();

    /// <summary>The most threads that any step uses; 0 means one for each core.</summary>
    public int Threads { get; init; }

    /// <summary>Refuses what cannot work, so that a front end can do so before it reads anything.</summary>
    public void Check()
    {
        Refusal.ThrowIfBelow(0, Threads, "threads");
        Run.Check();
        Scan?.Check();
        Neighbours.Check();
    }

    /// <summary>
    /// What the host needs to know of the job. Checkpoints hold a hash of its words, so they must last.
    /// </summary>
    public JobOutline Outline(JobInputs inputs)
    {
        IReadOnlyList<NamedRun> runs = Scan is null ? Run.PlannedRuns(inputs.Partitions.Count) : [];
        bool joinsPoints = inputs is { Graph: null, Points: not null };
        string points = joinsPoints ? Invariant($" {Neighbours.Neighbours} {Neighbours.Metric} {Neighbours.Seed}") : "";
        string task = Scan is null
            ? Invariant($"run {Run.Method} {Run.Search.Merges} {Run.Search.Refine} {Run.Search.Agreement:F3} ")
                + Invariant($"{Run.GroupAutomatically} {Run.GroupThreshold} ")
                + string.Join(' ', runs.Select(run => Invariant($"{run.Name} {run.Run.Seed}")))
            : Invariant($"scan {Scan.Seed} {Scan.Runs} {Scan.Clusters} {Scan.Plain} {inputs.Points is null} ")
                + string.Join(' ', (Scan.Resolutions ?? []).Distinct().Order().Select(value => Invariant($"{value}")));
        return new JobOutline(task + points, Scan?.Runs ?? inputs.Partitions.Count + runs.Count)
        {
            Points = joinsPoints ? inputs.Points : null,
            TestedValues = Scan is { Plain: false } ? inputs.Points?.Values.Length ?? 0 : 0,
            Graphs = inputs.Graph is Graph graph && (Scan is not null || runs.Count > 0) ? [graph] : [],
            Partitions = inputs.Partitions.Select(input => input.Partition),
        };
    }
}
