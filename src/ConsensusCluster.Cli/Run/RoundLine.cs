using ConsensusCluster.Core;

namespace ConsensusCluster.Cli;

/// <summary>The log line of a finished round.</summary>
internal static class RoundLine
{
    public static void Write(EventLog log, RoundReport round, int? group, bool isMinor)
    {
        string title = $"{(group is null ? "" : $"group {group}, ")}round "
            + $"{round.Round}{(round.IsRefinement ? " (refining)" : "")}";
        string merges = round.Merges > 0 ? $" ({Words.Count(round.Merges, "merge")})" : "";
        log.Activity($"searching: round {round.Round + 1}, {round.Communities:N0} clusters so far");
        log.Progress(
            isMinor,
            "round",
            $"{title}: {round.Proposed:N0} proposed, {round.Applied:N0} applied{merges}, "
                + $"{Words.Count(round.Communities, "cluster")}, total distance {round.TotalDistance:N0}, "
                + $"{round.Elapsed.TotalSeconds:F3} s",
            ("round", round.Round),
            ("proposed", round.Proposed),
            ("applied", round.Applied),
            ("merges", round.Merges),
            ("clusters", round.Communities),
            ("total_distance", round.TotalDistance),
            ("nodes", round.Nodes),
            ("seconds", Math.Round(round.Elapsed.TotalSeconds, 6)),
            ("refining", round.IsRefinement),
            ("group", group ?? 0));
    }
}
