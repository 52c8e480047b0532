using ConsensusCluster.Core;
using ConsensusCluster.Formats;

namespace ConsensusCluster.Cli;

/// <summary>Logs what a running job reports, and saves its runs as soon as they are made.</summary>
internal sealed class ProgressLog(RunSettings settings, LoadedInputs loaded, EventLog log) : IProgress<PipelineEvent>
{
    public void Report(PipelineEvent value)
    {
        switch (value)
        {
            case PhaseStarted started:
                log.Activity(ActivityOf(started.Phase));
                break;
            case RunFinished(string name, int finished, int count):
                log.Write("detected", $"made {name} ({finished} of {count})", ("run", name), ("finished", finished), ("runs", count));
                break;
            case RunsMade made:
                settings.Detect.Saved?.Write([.. made.Runs.Select(run => new NamedPartition(run.Name, run.Partition))], loaded.Ids, log);
                break;
            case InputsGrouped(double threshold, IReadOnlyList<int> sizes):
                log.Write(
                    "groups",
                    $"{Wording.Count(sizes.Count, "group")} at distance {threshold:0.###}; the largest has {sizes[0]} of {Wording.Count(sizes.Sum(), "input")}",
                    ("threshold", threshold), ("sizes", sizes));
                break;
            case RoundFinished round:
                RoundLine.Write(log, round.Report, round.Group);
                break;
            case NoteMade note:
                log.Note(note.Text);
                break;
        }
    }

    private string ActivityOf(PipelinePhase phase) => phase switch
    {
        PipelinePhase.Detect => $"making {Wording.Count(settings.Detect.Runs.Count, "partition")}",
        PipelinePhase.Load => "loading the edges",
        PipelinePhase.Solve => "searching",
        _ => "assessing",
    };
}
