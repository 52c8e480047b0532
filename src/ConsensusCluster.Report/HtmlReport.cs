using System.Text;
using ConsensusCluster.Core;

namespace ConsensusCluster.Report;

/// <summary>
/// The page of <c>--report</c>: one file without scripts or links, whose size is bounded whatever the job's.
/// </summary>
internal static class HtmlReport
{
    private const int DoubtfulRows = 50;
    private const string Policy = "default-src 'none'; style-src 'unsafe-inline'; img-src data:";

    public static byte[] Render(Outcome outcome, ReportContext context) => Render((ConsensusOutcome)outcome, context);

    private static byte[] Render(ConsensusOutcome outcome, ReportContext context)
    {
        GroupConsensus main = outcome.Main;
        var doubtful = new DoubtfulVertices(main);
        var inputs = new InputPanels(outcome);
        string title = outcome.Scan is null ? "Consensus report" : "Scan report";
        using var style = new StreamReader(typeof(HtmlReport).Assembly.GetManifestResourceStream("report.css")!);
        return Encoding.UTF8.GetBytes($"""
            <!DOCTYPE html>
            <html lang="en"><head><meta charset="utf-8">
            <meta name="viewport" content="width=device-width, initial-scale=1">
            <meta http-equiv="Content-Security-Policy" content="{Policy}">
            <title>{title}</title><style>{style.ReadToEnd()}</style></head>
            <body><main><h1>{title}</h1>
            {(outcome.Scan is null ? "" : new ScanPanels(outcome.Scan).Render())}
            {Headline(outcome, context)}
            <div class="panels">
            {Html.Section(
                "Clusters and the doubtful vertices between them",
                $"Discs are up to {ClusterMap.MostClusters} of the largest and most contested clusters. "
                    + "Dots are the least confident vertices, drawn towards their runner-up.",
                new ClusterMap(main, doubtful.Vertices).Draw())}
            {inputs.HeatMap()}
            {Html.Section(
                "Total distance by round",
                "The square is the result. No partition can go below the dashed line.",
                Charts.Rounds(main))}
            {Html.Section(
                "Cluster sizes and stability",
                "Stability is the mean confidence of a cluster's members.",
                Charts.Stability(main))}
            {Html.Section(
                "Vertices by confidence",
                "The share of inputs that put a vertex with each other member of its cluster, on average.",
                Charts.Confidence(main))}
            {Html.Section(
                "The least confident vertices",
                "The runner-up is the cluster that each would fit next best.",
                DoubtfulTable(outcome, doubtful, context))}
            {inputs.Table()}{Truth(outcome)}{Halves(outcome.Result.Halves)}{WorkPanels.Render(outcome)}
            {Html.Section(
                "To run it again",
                $"From the same folder, with version {typeof(HtmlReport).Assembly.GetName().Version!.ToString(3)}.",
                $"<pre>{Html.Text(context.Command ?? "")}</pre>")}
            </div></main></body></html>

            """);
    }

    private static string Headline(ConsensusOutcome outcome, ReportContext context)
    {
        GroupConsensus main = outcome.Main;
        int vertices = main.Partition.VertexCount;
        double confidence = Enumerable.Range(0, vertices).Select(main.Assessment.Confidence).Where(double.IsFinite)
            .DefaultIfEmpty(1).Average();
        string graph = outcome.Result.EdgeCount is long edges ? $" and {Words.Count(edges, "edge")}" : "";
        string used = outcome.Groups.Count == 1
            ? ""
            : $", the largest of {outcome.Groups.Count} groups of similar inputs";
        string details = main.Shape.Details is string text ? $"; {text}" : "";
        int largest = vertices == 0 ? 0 : main.Partition.Sizes[0];
        return $"""
            <p>The consensus of {Words.Count(main.Inputs.Count, "partition")}{used},
            on {Words.Vertices(vertices)}{graph}.</p>
            {string.Concat(outcome.Findings.Select(finding => Html.Warning(finding.Spell(context.Spelling))))}
            <div class="figures">
            {Html.Figure(
                Words.Count(main.Partition.CommunityCount, "cluster"),
                $"the largest has {Words.Vertices(largest)}{details}")}
            {Html.Figure($"{main.TotalDistance:N0}", $"disagreements with the inputs, {Closeness.Of(main).Spell(context.Spelling)}")}
            {Html.Figure(
                Words.Percent(confidence),
                "mean confidence: how often the inputs put a vertex with the rest of its cluster")}
            </div>
            """;
    }

    private static string DoubtfulTable(ConsensusOutcome outcome, DoubtfulVertices doubtful, ReportContext context)
    {
        Assessment assessment = outcome.Main.Assessment;
        return doubtful.Vertices.Length == 0 ? "<p>The inputs agree on every vertex.</p>" : Html.Table(
            ["vertex", "cluster", "confidence", "runner-up"],
            doubtful.Vertices.Take(DoubtfulRows).Select(vertex => new[]
            {
                context.IdOf(outcome.UsersVertex(vertex)),
                $"{outcome.Main.Partition[vertex]}",
                $"{assessment.Confidence(vertex):F3}",
                assessment.RunnerUp(vertex) is >= 0 and int runnerUp ? $"{runnerUp}" : "",
            }));
    }

    private static string Truth(ConsensusOutcome outcome) => outcome.Accuracy is not { } accuracy ? "" : Html.Section(
        "Against the truth",
        $"Scored on the {Words.Vertices(outcome.TruthVertices)} that the truth labels. "
            + "Higher is better for ari and nmi, lower for the others.",
        Html.Table(
            ["measure", "consensus", "inputs' mean", "lowest", "highest"],
            accuracy.Measures().Select(m =>
                new[]
                {
                    m.Key,
                    m.Consensus is double.NaN ? "" : $"{m.Consensus:#,0.####}",
                    Number(m.Mean),
                    Number(m.Min),
                    Number(m.Max),
                })));

    private static string Number(double value) =>
        double.IsNaN(value) ? "" : value >= 100 ? $"{value:N0}" : $"{value:0.####;-0.####;0}";

    private static string Halves(IReadOnlyList<HalvesAgreement>? halves) => halves is null ? "" : Html.Section(
        "Enough runs?",
        "How well the consensus of one set of inputs agrees with that of a disjoint set. While it still rises, "
            + "more runs help.",
        Html.Table(
            ["inputs in each set", "mean ARI", "lowest"],
            halves.Select(step => new[] { $"{step.InputsEach}", Number(step.Mean), Number(step.Lowest) })));
}
