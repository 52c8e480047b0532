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
    /// <summary>For a scan, all its scales. <see cref="Result"/> is then the recommended one.</summary>
    public ScanResult? Scan { get; init; }

    public Shape Shape { get; } = new(Result.Main, Settings);

    /// <summary>How many vertices the truth covers, and so were scored.</summary>
    public int TruthVertices => Loaded.Truth is { } truth ? truth.VertexCount - truth.AbsentCount : 0;

    public GroupConsensus Main => Result.Main;

    public IReadOnlyList<GroupConsensus> Groups => Result.Groups;

    public Accuracy? Accuracy =>
        Result.Accuracy is { } measured ? new Accuracy(measured.Consensus, measured.Inputs) : null;
}
