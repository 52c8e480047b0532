using ConsensusCluster.Core;

namespace ConsensusCluster.Report;

/// <summary>The report's tables of what each node did.</summary>
internal static class WorkPanels
{
    private const int MostRows = 500;

    public static string Render(ConsensusOutcome outcome) => Edges(outcome.Result.EdgeWork) + Rounds(outcome);

    private static string Edges(IReadOnlyList<EdgeWork> work) => work.Count == 0 ? "" : Html.Section(
        "Loading and folding by node",
        "The edges that each worker held after the step, and the bytes that it took in. "
            + "A step waits for its slowest node.",
        Html.Table(
            ["node", "step", "edges", "bytes", "seconds"],
            work.Take(MostRows).Select(node =>
                new[] { node.Node, node.Step, $"{node.Edges:N0}", $"{node.Bytes:N0}", $"{node.Seconds:F3}" })));

    private static string Rounds(ConsensusOutcome outcome)
    {
        IEnumerable<string[]> rows = outcome.Groups
            .SelectMany(group => group.RoundReports)
            .SelectMany(round =>
                round.Work.Count > 0 ? round.Work : [new NodeWork("this process", 1, round.Elapsed.TotalSeconds)])
            .GroupBy(round => round.Node)
            .Select(node =>
                new[] { node.Key, $"{node.Sum(round => round.Ranges):N0}", $"{node.Sum(round => round.Seconds):F3}" });
        string phases = string.Join(", ", outcome.Clock.Seconds.Select(phase => $"{phase.Phase} {phase.Seconds:F3}"));
        return Html.Section(
            "Work by node",
            $"A task is one range of vertices in one round; the times are of the rounds. Seconds by phase: {phases}.",
            Html.Table(["node", "tasks", "seconds"], rows.Take(MostRows)));
    }
}
