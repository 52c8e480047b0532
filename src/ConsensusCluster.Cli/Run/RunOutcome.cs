using ConsensusCluster.Core;
using ConsensusCluster.Formats;

namespace ConsensusCluster.Cli;

/// <summary>A job's result with its settings and inputs, for the files, the summary and the report.</summary>
internal sealed record RunOutcome(
    RunSettings Settings,
    LoadedInputs Loaded,
    PipelineResult Result,
    IReadOnlyList<(string Phase, object Seconds)> Seconds)
{
    public GroupConsensus Main => Result.Main;

    public IReadOnlyList<GroupConsensus> Groups => Result.Groups;

    public Accuracy? Accuracy => Result.Accuracy is { } measured ? new Accuracy(measured.Consensus, measured.Inputs) : null;
}
