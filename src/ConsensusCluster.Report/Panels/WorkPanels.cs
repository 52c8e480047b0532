using ConsensusCluster.Core;

namespace ConsensusCluster.Report;

/// <summary>The report's panels on the rounds, and on what each node did.</summary>
internal static class WorkPanels
{
    private const int MostRows = 500;

    public static string Render(ConsensusOutcome outcome) =>
        Phases(outcome) + Rounds(outcome) + Edges(outcome.Result.EdgeWork) + Nodes(outcome);

    public static string Phases(Outcome outcome) => Html.Panel(
        "Time by phase",
        "On the clock, up to the writing of this page.",
        ["phase", "seconds"],
        outcome.Clock.Seconds.Where(phase => phase.Seconds > 0)
            .Select(phase => new[] { $"{phase.Phase}", $"{phase.Seconds:F3}" }));

    // A scan's answer is made from the search's, so its distance says nothing of the rounds.
    private static string Rounds(ConsensusOutcome outcome) => Html.Panel(
        "Total distance by round",
        "The square is the result. No partition can go below the dashed line.",
        outcome is { Main.RoundReports.Count: > 1, Scan: null or { IsByValleys: false } }
            ? Charts.Rounds(outcome.Main)
            : null);

    private static string Edges(IReadOnlyList<EdgeWork> work) => Html.Panel(
        "Loading and folding by node",
        "The edges that each worker held after the step, and the bytes that it took in. "
            + "A step waits for its slowest node.",
        ["node", "step", "edges", "bytes", "seconds"],
        work.Take(MostRows).Select(node =>
            new[] { node.Node, node.Step, $"{node.Edges:N0}", $"{node.Bytes:N0}", $"{node.Seconds:F3}" }));

    private static string Nodes(ConsensusOutcome outcome) => Html.Panel(
        "Work by node",
        "A task is one range of vertices in one round; the times are of the rounds.",
        ["node", "tasks", "seconds"],
        outcome.Groups
            .SelectMany(group => group.RoundReports)
            .SelectMany(round =>
                round.Work.Count > 0 ? round.Work : [new NodeWork("this process", 1, round.Elapsed.TotalSeconds)])
            .GroupBy(round => round.Node)
            .Select(node =>
                new[] { node.Key, $"{node.Sum(round => round.Ranges):N0}", $"{node.Sum(round => round.Seconds):F3}" })
            .Take(MostRows));
}
