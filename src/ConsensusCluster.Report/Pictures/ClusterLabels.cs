using ConsensusCluster.Core;

namespace ConsensusCluster.Report;

/// <summary>The communities of the main answer as the result's file has them.</summary>
internal sealed class ClusterLabels(ConsensusOutcome outcome)
{
    private readonly ClusterNames names = outcome.Answers[0].Names;

    /// <summary>The number, and the earlier label if there is one.</summary>
    public string this[int community] =>
        names.Labels?[community] is { } label ? $"{Number(community)} {label}" : Number(community);

    public string Number(int community) => $"{names.Numbers[community]}";
}
