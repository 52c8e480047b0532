using ConsensusCluster.Core;

namespace ConsensusCluster.Native;

/// <summary>What a job is doing, in a few words.</summary>
internal static class ProgressLine
{
    /// <summary>Null for an event that is not worth a line.</summary>
    public static string? Of(PipelineEvent step) => step switch
    {
        NeighboursSearched found => $"found the neighbours of {found.Done:N0} of {found.Points:N0} points",
        PhaseStarted { Phase: PipelinePhase.Detect } => "making runs",
        PhaseStarted { Phase: PipelinePhase.Solve } => "searching",
        PhaseStarted { Phase: PipelinePhase.Assess } => "assessing",
        RunFinished run => $"made run {run.Finished:N0} of {run.Count:N0}",
        RoundFinished { Report: var round } =>
            $"round {round.Round:N0}: {round.Communities:N0} clusters, total distance {round.TotalDistance:N0}",
        ScaleMeasured scale =>
            $"resolution {scale.Resolution:G3}: {scale.Communities:N0} clusters, stability {scale.Stability:F2}",
        SliceFinished slice => $"finished slice {slice.Finished:N0} of {slice.Count:N0}",
        _ => null,
    };
}
