namespace ConsensusCluster.Core;

/// <summary>The consensus of one group of inputs, and how far to trust it.</summary>
public sealed class GroupConsensus
{
    private readonly Solution solution;

    internal GroupConsensus(Solution solution, Assessment assessment, Census? census) =>
        (this.solution, Assessment, Shape) =
            (solution, assessment, new Shape(solution.Ensemble, solution.Partition, census));

    /// <summary>The consensus.</summary>
    public Partition Partition => solution.Partition;

    /// <summary>The inputs that it was made from.</summary>
    public IReadOnlyList<NamedInput> Inputs => solution.Inputs;

    /// <summary>Confidence, stability and the distance to each of <see cref="Inputs"/>.</summary>
    public Assessment Assessment { get; }

    /// <summary>The vertex pairs on which the consensus and an input disagree, summed over the inputs.</summary>
    public long TotalDistance => Assessment.TotalDistance;

    /// <summary>A total distance that no partition can beat.</summary>
    public long LowerBound { get; internal init; }

    /// <summary>
    /// Whether <see cref="LowerBound"/> is <see cref="Core.LowerBound"/>'s exact sum. Where that would be slow and was
    /// not asked for, it is lower.
    /// </summary>
    public bool LowerBoundIsExact { get; internal init; }

    /// <summary>One of <see cref="Inputs"/> that has a lower total distance, if one was noticed.</summary>
    public BetterInput? BetterInput { get; internal init; }

    /// <summary>The number of rounds.</summary>
    public int Rounds => solution.Rounds;

    /// <summary>False if the limit on rounds stopped the method.</summary>
    public bool Converged => solution.Converged;

    /// <summary>The median's rounds, without those that a checkpoint spared.</summary>
    public IReadOnlyList<RoundReport> RoundReports => solution.RoundReports;

    /// <summary>The time spent validating moves, which is the serial part of the rounds.</summary>
    public TimeSpan ValidationTime => solution.ValidationTime;

    /// <summary>What the method has to say about its answer.</summary>
    public string? Remark => solution.Remark;

    /// <summary>Which of <see cref="Inputs"/> is the answer, for a method that picks one.</summary>
    public int? ChosenInput => solution.ChosenInput;

    /// <summary>What <see cref="PipelineOptions.MinSize"/> did.</summary>
    public Absorption? Absorption => solution.Absorption;

    /// <summary>The modularity at resolution 1, with the graph's weights; null without a graph.</summary>
    public double? Modularity => Shape.Census?.Modularity;

    internal Shape Shape { get; }

    /// <summary>What <see cref="PipelineOptions.AbsorbFragments"/> did away with.</summary>
    internal Fragments? AbsorbedFragments => solution.AbsorbedFragments;

    /// <summary>The same search with another answer, which the assessment is of.</summary>
    internal GroupConsensus With(Census answer, Assessment assessment) =>
        new(solution with { Partition = answer.Partition }, assessment, answer)
        {
            LowerBound = LowerBound,
            LowerBoundIsExact = LowerBoundIsExact,
        };
}

/// <summary>A consensus before it is assessed.</summary>
internal sealed record Solution(Ensemble Ensemble, Partition Partition, int Rounds, bool Converged)
{
    public IReadOnlyList<NamedInput> Inputs { get; init; } = [];

    public IReadOnlyList<RoundReport> RoundReports { get; init; } = [];

    public TimeSpan ValidationTime { get; init; }

    public string? Remark { get; init; }

    public int? ChosenInput { get; init; }

    public Absorption? Absorption { get; init; }

    public Fragments? AbsorbedFragments { get; init; }

    /// <summary>The census of <see cref="Partition"/>, if it has been taken.</summary>
    public Census? Census { get; init; }
}
