namespace ConsensusCluster.Core;

/// <summary>Everything that a job found: all that the command's files, summary and report show.</summary>
public sealed class PipelineResult
{
    private readonly Lazy<InputGroups> inputDistances;

    internal PipelineResult(PipelineOptions options, Ensemble ensemble, Lazy<InputGroups> inputDistances) =>
        (Options, Ensemble, this.inputDistances) = (options, ensemble, inputDistances);

    /// <summary>The given partitions, then the runs. No two have the same name.</summary>
    public IReadOnlyList<NamedInput> Inputs { get; internal init; } = [];

    /// <summary>All the inputs, whatever their groups.</summary>
    public Ensemble Ensemble { get; }

    /// <summary>The number of edges, or null without a graph.</summary>
    public long? EdgeCount { get; internal init; }

    /// <summary>A consensus for each group of inputs, the largest group first. Without grouping there is one.</summary>
    public IReadOnlyList<GroupConsensus> Groups { get; internal init; } = [];

    /// <summary>The largest group's consensus, which is the job's answer.</summary>
    public GroupConsensus Main => Groups[0];

    /// <summary>The distance at which the inputs were grouped, if they were.</summary>
    public double? GroupThreshold { get; internal init; }

    /// <summary>What <see cref="PipelineOptions.Halves"/> asks for.</summary>
    public IReadOnlyList<HalvesAgreement>? Halves { get; internal init; }

    /// <summary>What <see cref="PipelineOptions.Truth"/> asks for.</summary>
    public TruthAccuracy? Accuracy { get; internal init; }

    /// <summary>All that the user should know of the job and its answer.</summary>
    public IReadOnlyList<Finding> Findings => field ??= [.. InputFindings, .. PipelineFindings.Of(this)];

    /// <summary>
    /// The texts of the <see cref="Findings"/> that suggest a mistake in the inputs, such as given partitions that are
    /// unrelated to the edges.
    /// </summary>
    public IReadOnlyList<string> Warnings =>
        [.. InputFindings.Where(finding => finding.Severity == Severity.Warning).Select(finding => finding.Text)];

    /// <summary>How long each step took, in their order.</summary>
    public IReadOnlyList<(PipelinePhase Phase, TimeSpan Elapsed)> Phases =>
        [.. Costs.Select(step => (step.Phase, step.Cost.Elapsed))];

    /// <summary>What loading and folding cost each worker; empty where no workers held the edges.</summary>
    public IReadOnlyList<EdgeWork> EdgeWork { get; internal init; } = [];

    /// <summary>What was asked for, with the runs that were made.</summary>
    internal PipelineOptions Options { get; }

    internal IReadOnlyList<PhaseCost> Costs { get; init; } = [];

    internal IReadOnlyList<Finding> InputFindings { get; init; } = [];

    /// <summary>The distances between all inputs. They are computed once, in time quadratic in the inputs.</summary>
    public InputGroups DistancesBetweenInputs() => inputDistances.Value;

    /// <summary>
    /// Whether the inputs were not grouped, although a quick sample of them falls into distinct groups.
    /// </summary>
    public bool SeemsDivided() => GroupThreshold is null && GroupHint.SeemsDivided(Ensemble);

    /// <summary>The same job with another answer, as when a scan has joined clusters that do not hold.</summary>
    internal PipelineResult With(GroupConsensus main) => new(Options, Ensemble, inputDistances)
    {
        Inputs = Inputs,
        EdgeCount = EdgeCount,
        Groups = [main],
        Accuracy = Accuracy is null
            ? null
            : Accuracy with { Consensus = PartitionDistances.Between(main.Partition, Options.Truth!) },
        InputFindings = InputFindings,
        Costs = Costs,
        EdgeWork = EdgeWork,
    };
}

/// <summary>How near the truth a consensus lies, beside the inputs that it was made from.</summary>
/// <param name="Consensus">The consensus against the truth.</param>
/// <param name="Inputs">Each of its inputs against the truth.</param>
public sealed record TruthAccuracy(PartitionDistances Consensus, IReadOnlyList<PartitionDistances> Inputs);
