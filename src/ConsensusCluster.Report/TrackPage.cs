using ConsensusCluster.Core;

namespace ConsensusCluster.Report;

/// <summary>The report of <c>track</c>.</summary>
internal sealed class TrackPage(TrackOutcome outcome, ReportContext context) : IPage
{
    private const int MostRows = 300, MostMembers = 30;

    private readonly TrackResult result = outcome.Result;

    public string Subject => "Clusters through time";

    public string Opening =>
        $"The consensus of {Words.Count(result.Slices.Count, "slice")} of a network of "
        + $"{Words.Vertices(outcome.Timeline.VertexCount)}, "
        + $"with memory {result.Memory} and resolution {result.Resolution}.";

    public IEnumerable<(string Value, string Meaning)> Figures =>
    [
        (Words.Count(outcome.ClusterCount, "cluster"),
            $"in all, and {result.Slices[^1].ClusterCount:N0} in the last slice"),
        (Words.Count(result.Events.Count, "event"), "births, deaths, splits and merges"),
        (Words.Vertices(result.Core.Sum(group => group.Count)),
            $"in the core: {Words.Count(result.Core.Count, "group")} that no slice parts"),
    ];

    public Picture MainPicture() => new Alluvial(result.Slices).Draw();

    public string Results() => Flows() + Core() + Events() + Slices() + Truth();

    public string Work() => WorkPanels.Phases(outcome);

    private static string First(int all) => all > MostRows ? $" These are the first {MostRows} of {all:N0}." : "";

    private string Flows()
    {
        var plot = new Alluvial(result.Slices);
        string rest = plot.HasRest ? $" All but the {Alluvial.MostClusters} largest clusters are grey." : "";
        string part = result.Slices.Count > Alluvial.MostSlices
            ? $" These are {Alluvial.MostSlices} evenly spread slices of {result.Slices.Count:N0}." : "";
        return Html.Panel(
            "How the clusters change",
            $"A bar is a cluster in one slice, and a band is the vertices that go from one bar to another.{rest}{part}",
            plot.Draw());
    }

    private string Core() => Html.Panel(
        "The core",
        $"Groups of vertices that are in one cluster whenever they are there.{First(result.Core.Count)}",
        ["members", "group", "vertices"],
        result.Core.Take(MostRows).Select((group, number) =>
            new[] { Words.Examples(group.Select(context.IdOf), MostMembers), $"{number}", $"{group.Count:N0}" }));

    private string Events() => Html.Panel(
        "Events",
        $"Each is dated by the later of its two slices.{First(result.Events.Count)}",
        ["time", "event", "before", "after", "vertices"],
        result.Events.Take(MostRows).Select(change => new[]
        {
            result.Slices[change.Slice].Time,
            TrackOutcome.NameOf(change.Kind),
            string.Join(", ", change.Before),
            string.Join(", ", change.After),
            $"{change.Vertices:N0}",
        }));

    private string Slices()
    {
        bool hasTruth = outcome.Accuracy.Any();
        return Html.Panel(
            "The slices",
            $"Confidence is how often the runs put a vertex with the rest of its cluster.{First(result.Slices.Count)}",
            ["time", "vertices", "edges", "clusters", "confidence", .. hasTruth ? (string[])["ARI"] : []],
            result.Slices.Take(MostRows).Select(slice => (string[])
            [
                slice.Time,
                $"{slice.Vertices.Length:N0}",
                $"{slice.EdgeCount:N0}",
                $"{slice.ClusterCount:N0}",
                $"{slice.Confidence.ToArray().Average():F3}",
                .. hasTruth ? (string[])[$"{slice.Accuracy?.AdjustedRand:F3}"] : [],
            ]));
    }

    private string Truth() => Html.Panel(
        "Against the truth",
        "Higher is better for ari and nmi, lower for the others.",
        ["measure", "slices' mean", "lowest", "highest"],
        outcome.Accuracy.Select(m => Html.Numbers(m.Key, m.Mean, m.Min, m.Max)));
}
