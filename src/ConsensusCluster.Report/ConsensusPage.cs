using ConsensusCluster.Core;

namespace ConsensusCluster.Report;

/// <summary>
/// The report of <c>run</c> and <c>scan</c>: the clusters, then the scales, their doubts and the inputs.
/// </summary>
internal sealed class ConsensusPage(ConsensusOutcome outcome, ReportContext context) : IPage
{
    private const int DoubtfulRows = 50;

    private readonly GroupConsensus main = outcome.Main;
    private readonly ClusterLabels labels = new(outcome);

    public string Subject => outcome.Scan is null ? "Consensus" : "Scan";

    public string Opening
    {
        get
        {
            string inputs = Words.Count(main.Inputs.Count, outcome.Scan is null ? "partition" : "run");
            string scale = outcome.Scan is null ? "" : $" at resolution {outcome.Scan.Recommended.Resolution}";
            string joined = outcome.Scan?.IsByValleys == true ? ", joined where no valley of density parts it" : "";
            string group = outcome.Groups.Count > 1
                ? $", the largest of {outcome.Groups.Count} groups of like inputs"
                : "";
            string within = outcome.Within is null ? "" : $" within {Words.Examples(outcome.Within.Clusters)}";
            return $"{Data}{within}. The consensus of {inputs}{scale}{group}{joined}.";
        }
    }

    public IEnumerable<(string Value, string Meaning)> Figures
    {
        get
        {
            int largest = main.Partition.CommunityCount == 0 ? 0 : main.Partition.Sizes[0];
            string details = main.Shape.Details is string text ? $"; {text}" : "";
            yield return (
                Words.Count(main.Partition.CommunityCount, "cluster"), $"the largest has {largest:N0}{details}");
            double confidence = main.Assessment.AllConfidences().Where(double.IsFinite).DefaultIfEmpty(1).Average();
            yield return (
                Words.Percent(confidence),
                "mean confidence: how often the inputs put a vertex with the rest of its cluster");
            foreach (Scale offer in outcome.Scan?.Offers.Skip(1) ?? [])
            {
                string scale = outcome.Scan!.IsByValleys ? "" : $", at resolution {offer.Resolution}";
                string clusters = Words.Count(offer.Partition.CommunityCount, "cluster");
                yield return (clusters, $"also offered, as rank_{offer.Rank}{scale}");
            }

            if (outcome.Scan is null)
            {
                string closeness = Closeness.Of(main).Spell(context.Spelling);
                yield return ($"{main.TotalDistance:N0}", $"total distance to the inputs: {closeness}");
            }
        }
    }

    private int[] Doubtful => field ??= DoubtfulVertices.Of(main);

    private string Data => (outcome.Points, outcome.Result.EdgeCount) switch
    {
        ({ } points, _) => $"{Words.Count(points.Count, "point")} of {Words.Count(points.Dimensions, "feature")}",
        (_, long edges) => $"{Words.Vertices(main.Partition.VertexCount)} and {Words.Count(edges, "edge")}",
        _ => Words.Vertices(main.Partition.VertexCount),
    };

    public Picture MainPicture() =>
        ProfilePanels.Of(outcome)?.Medians()
        ?? (outcome.Scan is null ? null : ClusterTree.Draw(outcome))
        ?? ClusterMap.Draw(main, Doubtful, labels)
        ?? Charts.Sizes(main);

    public string Results() =>
        ProfilePanels.Of(outcome)?.Render()
        + ReasonPanel.Render(outcome)
        + (outcome.Scan is null ? "" : new ScanPanels(outcome).Render())
        + (Doubtful.Length == 0 ? "" : Doubts())
        + Truth()
        + Halves()
        + new InputPanels(outcome).Render();

    public string Work() => WorkPanels.Render(outcome);

    private string Doubts() =>
        Html.Panel(
            "Clusters and the doubtful vertices between them",
            $"Discs are up to {ClusterMap.MostClusters} of the largest and most contested clusters. "
                + "Dots are the least confident vertices, drawn towards their runner-up.",
            ClusterMap.Draw(main, Doubtful, labels))
        + Html.Panel(
            "The least confident vertices",
            "The runner-up is the cluster that each would fit next best.",
            ["vertex", "cluster", "confidence", "runner-up"],
            Doubtful.Take(DoubtfulRows).Select(vertex => new[]
            {
                context.IdOf(outcome.UsersVertex(vertex)),
                labels[main.Partition[vertex]],
                $"{main.Assessment.Confidence(vertex):F3}",
                main.Assessment.RunnerUp(vertex) is >= 0 and int runnerUp ? labels[runnerUp] : "",
            }))
        + Html.Panel(
            "Clusters by size and confidence",
            "A cluster's confidence is the mean of its members'.",
            main.Partition.CommunityCount > 1 ? Charts.Sizes(main) : null)
        + Html.Panel(
            "Vertices by confidence",
            "The share of inputs that put a vertex with each other member of its cluster, on average.",
            Charts.Confidence(main));

    private string Truth() => Html.Panel(
        "Against the truth",
        $"Scored on the {Words.Vertices(outcome.TruthVertices)} that the truth labels. "
            + "Higher is better for ari and nmi, lower for the others.",
        ["measure", "consensus", "inputs' mean", "lowest", "highest"],
        (outcome.Accuracy?.Measures() ?? []).Select(m =>
            Html.Numbers(m.Key, Convert.ToDouble(m.Consensus, null), m.Mean, m.Min, m.Max)));

    private string Halves() => Html.Panel(
        "Enough runs?",
        "How well the consensus of one set of inputs agrees with that of a disjoint set. While it still rises, "
            + "more runs help.",
        ["inputs in each set", "mean ARI", "lowest"],
        outcome.Result.Halves?.Select(step => Html.Numbers($"{step.InputsEach}", step.Mean, step.Lowest)) ?? []);
}
