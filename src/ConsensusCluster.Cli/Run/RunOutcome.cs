using ConsensusCluster.Core;
using ConsensusCluster.Formats;

namespace ConsensusCluster.Cli;

/// <summary>Everything that a job found, for the files, the summary and the report.</summary>
internal sealed record RunOutcome(
    RunSettings Settings,
    LoadedInputs Loaded,
    Ensemble Everything,
    IReadOnlyList<NamedPartition> Inputs,
    IReadOnlyList<AssessedSolution> Groups,
    IReadOnlyList<(string Phase, object Seconds)> Seconds)
{
    /// <summary>The largest group's consensus, which is the job's answer.</summary>
    public AssessedSolution Main => Groups[0];

    public double? Threshold { get; init; }

    public IReadOnlyList<HalvesAgreement>? Halves { get; init; }

    public Accuracy? Accuracy { get; init; }
}

/// <summary>The consensus of one group of inputs.</summary>
internal sealed record Solution(Ensemble Ensemble, Partition Partition, int Rounds, bool Converged)
{
    /// <summary>The ensemble's partitions with their names.</summary>
    public IReadOnlyList<NamedPartition> Inputs { get; init; } = [];

    public IReadOnlyList<RoundReport> RoundReports { get; init; } = [];

    public TimeSpan ValidationTime { get; init; }

    /// <summary>What the method has to say about its answer.</summary>
    public string? Remark { get; init; }

    /// <summary>The input that is the answer, for a method that picks one.</summary>
    public int? ChosenInput { get; init; }

    public Absorption? Folded { get; init; }
}

/// <summary>A consensus and how far to trust it.</summary>
internal sealed record AssessedSolution(Solution Solution, Assessment Assessment, long? LowerBound, BetterInput? BetterInput)
{
    public Partition Partition => Solution.Partition;

    public long TotalDistance => Assessment.TotalDistance;

    /// <summary>The total distance against the bound, in words. The share is rounded up, so that it never claims too much.</summary>
    public string Verdict => LowerBound switch
    {
        null => "lower bound not computed (--bound asks for it)",
        long bound when bound == TotalDistance => "optimal",
        0 => "the lower bound is 0",
        long bound => $"within {RoundUp(100m * (TotalDistance - bound) / bound)}% of the best possible",
    };

    private static decimal RoundUp(decimal percent) => Math.Round(percent, percent < 1 ? 3 : 1, MidpointRounding.ToPositiveInfinity);
}
