namespace ConsensusCluster.Core;

/// <summary>What <see cref="Tracking.Run"/> does. The defaults are those of <c>consensus track</c>.</summary>
public sealed record TrackOptions
{
    /// <summary>
    /// The weight of a neighbouring slice's edges, from 0 to 1; null to choose it. More steadies thin slices, and blurs
    /// sudden changes. With 0, each slice is taken alone.
    /// </summary>
    public double? Memory { get; init; }

    /// <summary>The resolution of every run; null to choose it. Larger values give smaller communities.</summary>
    public double? Resolution { get; init; }

    /// <summary>The number of Leiden runs for each slice.</summary>
    public int Runs { get; init; } = DetectionPlan.DefaultRuns;

    /// <summary>Fixes the runs.</summary>
    public long Seed { get; init; } = DetectionPlan.DefaultSeed;

    /// <summary>The most threads to use; 0 means one for each core. The result does not depend on it.</summary>
    public int Threads { get; init; }

    /// <summary>Known labels to measure accuracy against. They never influence the result.</summary>
    public TimedLabels? Truth { get; init; }

    /// <summary>A front end's clock, which has timed its reading.</summary>
    internal PhaseClock? Clock { get; init; }

    internal void Check()
    {
        Refusal.ThrowIfBelow(0, Threads, "threads");
        if (Runs is < 1 or > Ensemble.MaxPartitions)
        {
            throw Refusal.Of($"{Setting.Option("runs")} must be from 1 to {Ensemble.MaxPartitions}, not {Runs}");
        }

        if (Memory is not (null or (>= 0 and <= 1)))
        {
            throw Refusal.Of($"{Setting.Option("memory")} must be from 0 to 1, not {Memory}");
        }

        if (Resolution is not (null or (> 0 and < double.PositiveInfinity)))
        {
            throw Refusal.Of($"{Setting.Option("resolution")} must be a number above 0, not {Resolution}");
        }
    }

    internal JobOutline Outline(Timeline timeline) =>
        new(FormattableString.Invariant($"track {Memory} {Resolution} {Runs} {Seed}"), Runs)
        {
            Graphs = timeline.Slices.Select((_, index) => new Blend(timeline.Slices, index, memory: 0).Graph),
        };

    // The very runs of --detect leiden:resolution=X, so that a user can repeat any slice.
    internal IReadOnlyList<NamedRun> Plan(double resolution) =>
        DetectionPlan.Parse([FormattableString.Invariant($"leiden:resolution={resolution}")], Runs, Seed);
}
