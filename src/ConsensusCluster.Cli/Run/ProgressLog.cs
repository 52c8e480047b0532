using ConsensusCluster.Core;
using ConsensusCluster.Formats;

namespace ConsensusCluster.Cli;

/// <summary>Logs what a running job reports, and saves its runs as soon as they are made.</summary>
internal sealed class ProgressLog(RunSettings settings, LoadedInputs loaded, EventLog log) : IProgress<PipelineEvent>
{
    public List<Finding> ReadingFindings { get; } = [.. loaded.Findings];

    // A scan has hundreds of runs and rounds, which would bury its own lines.
    private bool IsScan => settings.Job.Scan is not null;

    /// <summary>Logs the notes on the inputs, and their size unless the edges are still to be counted.</summary>
    public void SayWhatWasRead()
    {
        log.Say(ReadingFindings);
        if (!loaded.IsStreamed)
        {
            SaySize(loaded.Graph?.EdgeCount);
        }
    }

    public void Report(PipelineEvent value)
    {
        switch (value)
        {
            case PhaseStarted started:
                log.Activity(ActivityOf(started.Phase));
                break;
            case EdgesCounted(long edges) when loaded.IsStreamed:
                ReadingFindings.AddRange(loaded.FindingsAfterReading(edges));
                log.Say(ReadingFindings);
                SaySize(edges);
                break;
            case RunFinished(string name, int finished, int count):
                log.Progress(
                    isMinor: true,
                    "detected",
                    $"made {name} ({finished} of {count})",
                    ("run", name), ("finished", finished), ("runs", count));
                break;
            case RunsMade made:
                log.Progress(IsScan, "runs", $"made {Words.Count(made.Runs.Count, "run")}", ("runs", made.Runs.Count));
                settings.Saved?.Write(
                    [.. made.Runs.Select(run => new NamedPartition(run.Name, run.Partition))], loaded.Ids, log);
                break;
            case InputsGrouped(double threshold, IReadOnlyList<int> sizes):
                log.Write(
                    "groups",
                    $"{Words.Count(sizes.Count, "group")} at distance {threshold:0.###}; "
                        + $"the largest has {sizes[0]} of {Words.Count(sizes.Sum(), "input")}",
                    ("threshold", threshold), ("sizes", sizes));
                break;
            case RoundFinished round:
                RoundLine.Write(log, round.Report, round.Group, isMinor: IsScan);
                break;
            case ScaleMeasured(double resolution, int runs, int clusters, double stability):
                log.Write(
                    "scale",
                    $"resolution {resolution}: {Words.Count(clusters, "cluster")} from {runs} runs, "
                        + $"stability {stability:F2}",
                    ("resolution", resolution), ("runs", runs), ("clusters", clusters),
                    ("stability", Math.Round(stability, 4)));
                break;
        }
    }

    private void SaySize(long? edges)
    {
        (int vertices, int partitions) = (loaded.Ids.Count, loaded.Partitions.Count);
        string graph = edges is null ? "no graph" : $"{edges:N0} edges";
        log.Write(
            "read",
            $"read {vertices:N0} vertices"
                + (IsScan ? $" and {graph}" : $", {graph} and {Words.Count(partitions, "partition")}"),
            ("vertices", vertices), ("edges", edges ?? 0), ("partitions", partitions));
    }

    private string ActivityOf(PipelinePhase phase) => phase switch
    {
        PipelinePhase.Detect =>
            IsScan ? "making runs" : $"making {Words.Count(settings.Job.Run.Runs!.Count, "partition")}",
        PipelinePhase.Load => "loading the edges",
        PipelinePhase.Solve => "searching",
        _ => "assessing",
    };
}
