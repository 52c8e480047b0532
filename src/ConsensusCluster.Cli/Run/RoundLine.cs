using ConsensusCluster.Core;
using ConsensusCluster.Formats;

namespace ConsensusCluster.Cli;

/// <summary>The log line of a finished round.</summary>
internal static class RoundLine
{
    public static void Write(EventLog log, RoundReport round, int? group)
    {
        string title = $"{(group is null ? "" : $"group {group}, ")}round {round.Round}{(round.IsRefinement ? " (refining)" : "")}";
        log.Activity($"searching: round {round.Round + 1}, {round.Communities:N0} clusters so far");
        log.Write(
            "round",
            $"{title}: {round.Proposed:N0} proposed, {round.Applied:N0} applied, {Wording.Count(round.Communities, "cluster")}, "
                + $"total distance {round.TotalDistance:N0}, {round.Elapsed.TotalSeconds:F3} s",
            ("round", round.Round),
            ("proposed", round.Proposed),
            ("applied", round.Applied),
            ("clusters", round.Communities),
            ("total_distance", round.TotalDistance),
            ("nodes", round.Nodes),
            ("seconds", Math.Round(round.Elapsed.TotalSeconds, 6)),
            ("refining", round.IsRefinement),
            ("group", group ?? 0));
    }
}
