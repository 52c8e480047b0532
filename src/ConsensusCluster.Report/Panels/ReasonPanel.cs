using ConsensusCluster.Core;

namespace ConsensusCluster.Report;

/// <summary>Why each cluster of a scan is one: a bar for the depth of its valley, or for its lifetime.</summary>
internal static class ReasonPanel
{
    private const int MostClusters = 40;
    private const int RowHeight = 20, Gap = 8, Top = 28, BarRoom = 260;

    public static string Render(ConsensusOutcome outcome)
    {
        if (outcome.Scan is not { Recommended.Reasons: { Count: > 1 } reasons } scan)
        {
            return "";
        }

        string meaning = scan.IsByValleys
            ? "How far the density falls between a cluster and the one from which it is parted least: 100% is an empty "
                + "gap. A batch makes a valley too, and a real subtype may have none."
            : "The octaves of resolution over which the runs keep a cluster like it. A mere cut through one "
                + "population seldom lasts one.";
        string part = reasons.Count > MostClusters
            ? $" These are the {MostClusters} largest of {reasons.Count:N0}."
            : "";
        return Html.Panel("Why each cluster is one", meaning + part, Draw(outcome, [.. reasons.Take(MostClusters)]));
    }

    private static Picture Draw(ConsensusOutcome outcome, ClusterReason[] reasons)
    {
        var labels = new ClusterLabels(outcome);
        bool isByValleys = outcome.Scan!.IsByValleys;
        string[] names = ["cluster", .. reasons.Select((_, cluster) => labels[cluster])];
        string[] nearest =
            ["nearest", .. reasons.Select(reason => reason.Nearest < 0 ? "none" : labels[reason.Nearest])];
        double first = Canvas.Room(names) + Gap, second = first + Canvas.Room(nearest) + (2 * Gap);
        double left = second + (2 * Gap);
        double longest = Math.Max(1, reasons.Max(reason => reason.Lifetime ?? 0));
        var canvas = new Canvas();
        canvas.Text(first, Top / 2, names[0], Anchor.End, Colours.Faint);
        canvas.Text(second, Top / 2, nearest[0], Anchor.End, Colours.Faint);
        canvas.Text(left, Top / 2, isByValleys ? "depth of the valley" : "lifetime in octaves", fill: Colours.Faint);
        foreach ((int cluster, ClusterReason reason) in reasons.Index())
        {
            double y = Top + ((cluster + 0.5) * RowHeight);
            double length = BarRoom * (reason.ValleyDepth ?? reason.Lifetime ?? 0) / longest;
            canvas.Label(first, y, names[cluster + 1], Anchor.End);
            canvas.Label(second, y, nearest[cluster + 1], Anchor.End);
            canvas.Box(left, y - 6, BarRoom, 12, Colours.Rule);
            canvas.Box(left, y - 6, length, 12, reason.HasValley == false ? Colours.Orange : Colours.Blue);
            canvas.Text(left + BarRoom + Gap, y, InWords(reason), fill: Colours.Faint);
        }

        double width = left + BarRoom + Canvas.Room(reasons.Select(InWords)) + (2 * Gap);
        return canvas.ToPicture("reasons", width, Top + (reasons.Length * RowHeight) + Gap);
    }

    private static string InWords(ClusterReason reason) => reason switch
    {
        { ValleyDepth: double depth, HasValley: false } => $"{100 * depth:F0}%, no valley",
        { ValleyDepth: double depth } => $"{100 * depth:F0}%",
        { Lifetime: double octaves } => $"{octaves:F1}",
        _ => "no edge leaves it",
    };
}
