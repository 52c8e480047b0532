using ConsensusCluster.Core;
using ConsensusCluster.Formats;

namespace ConsensusCluster.Cli;

/// <summary>Logs what <c>track</c> reports. Its runs and rounds are minor, or they would bury the slices.</summary>
internal sealed class TrackLog(EventLog log) : IProgress<PipelineEvent>
{
    public void SayWhatWasRead(LoadedTimeline loaded)
    {
        Timeline timeline = loaded.Timeline;
        log.Say([.. loaded.Findings, .. timeline.Findings]);
        log.Write(
            "read",
            $"read {Words.Vertices(timeline.VertexCount)} and {Words.Count(timeline.EdgeCount, "edge")} "
                + $"in {Words.Count(timeline.Names.Count, "slice")}",
            ("vertices", timeline.VertexCount), ("edges", timeline.EdgeCount), ("slices", timeline.Names.Count));
        log.Activity("choosing the memory and the resolution");
    }

    public void Report(PipelineEvent value)
    {
        switch (value)
        {
            case SettingTried(double memory, double resolution, double score):
                log.Progress(
                    isMinor: true,
                    "tried",
                    $"memory {memory} and resolution {resolution} score {score:F3} on hidden edges",
                    ("memory", memory), ("resolution", resolution), ("score", Math.Round(score, 4)));
                break;
            case TrackingBegan(double memory, double resolution):
                log.Write(
                    "settings",
                    $"tracking with memory {memory} and resolution {resolution}",
                    ("memory", memory), ("resolution", resolution));
                break;
            case RoundFinished round:
                RoundLine.Write(log, round.Report, round.Group, isMinor: true);
                break;
            case SliceFinished(TrackedSlice slice, int finished, int count):
                log.Write(
                    "slice",
                    $"slice {Words.Printable(slice.Time)} ({finished} of {count}): "
                        + $"{Words.Vertices(slice.Vertices.Length)}, {Words.Count(slice.ClusterCount, "cluster")}",
                    [.. TrackOutcome.FiguresOf(slice).Select(Rekeyed), ("finished", finished), ("slices", count)]);
                break;
        }
    }

    public void SayAccuracy(TrackOutcome outcome)
    {
        (string Key, double Mean, double Min, double Max)[] measures = [.. outcome.Accuracy];
        if (measures.Length > 0)
        {
            IEnumerable<string> shown = measures.Where(m => m.Key is "ari" or "nmi")
                .Select(m => $"{m.Key.ToUpperInvariant()} {m.Mean:F3} (from {m.Min:F3} to {m.Max:F3})");
            log.Write(
                "truth",
                $"against the truth, the mean of the slices: {string.Join("; ", shown)}",
                [.. measures.Select(m => (m.Key, (object)m.Mean))]);
        }
    }

    // Every line of the log has a time of its own.
    private static (string, object) Rekeyed((string Key, object Value) field) =>
        field.Key == "time" ? ("slice", field.Value) : field;
}
