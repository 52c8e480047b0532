using System.Globalization;

namespace ConsensusCluster.Core.Tests;

public class FindingTests
{
    [Fact]
    public void OnlySettingsAreSpeltAnew()
    {
        const string UsersName = "--min-size {0}";
        Phrase inner = $"{Setting.Option("min-size", 8)} or {Setting.Command("scan")}";

        var finding = Finding.Warning("code", $"'{UsersName}' needs {inner}").About("g.csv");

        Assert.Equal("g.csv: '--min-size {0}' needs --min-size 8 or 'consensus scan'", finding.Text);
        Assert.Equal("g.csv: '--min-size {0}' needs <min-size> or <scan>", finding.Spell(s => $"<{s.Name}>"));
        Assert.Equal(new Setting("min-size", "8"), finding.Option);
    }

    [Fact]
    public void NumbersDoNotFollowTheCulture()
    {
        var commas =
            new CultureInfo("") { NumberFormat = { NumberDecimalSeparator = ",", NumberGroupSeparator = "." } };
        (CultureInfo before, CultureInfo.CurrentCulture) = (CultureInfo.CurrentCulture, commas);
        try
        {
            Assert.Equal(
                "1,200 or 2,000 cells; --agreement 0.3",
                Finding.Note(
                    "code", $"{1200:N0} or {Words.Count(2000, "cell")}; {Setting.Option("agreement", 0.3)}").Text);
        }
        finally
        {
            CultureInfo.CurrentCulture = before;
        }
    }

    [Fact]
    public void ARefusalKeepsItsOptionsAndItsType()
    {
        var options = new PipelineOptions { MinSize = 0 };

        var error = Assert.Throws<ArgumentOutOfRangeException>(() => ConsensusPipeline.Run(null, [], options));

        Assert.StartsWith("min_size takes", Refusal.PhraseOf(error)!.Spell(s => s.Name.Replace('-', '_')));
    }

    [Fact]
    public void VerticesWithoutEdgesAreNotBlamedOnTheRuns()
    {
        Graph graph = Graph.FromEdges(100, [(0, 1), (1, 2), (0, 2), (3, 4), (4, 5), (3, 5)]);

        ConsensusOutcome outcome = Analysis.Run(new JobInputs { Graph = graph }, new JobOptions());

        Assert.Equal(["vertices_without_edges", "default_resolution"], outcome.Findings.Select(found => found.Code));
        Assert.StartsWith("96 clusters (2 main ones, 94 without edges)", outcome.Headline.ToString());
    }

    [Fact]
    public void TheAdviceOnFragmentsWorks()
    {
        // Two cliques of five, and a vertex between them that each input puts elsewhere.
        IEnumerable<(int, int)> cliques =
            from u in Enumerable.Range(0, 10) from v in Enumerable.Range(0, u) where u / 5 == v / 5 select (u, v);
        var inputs = new JobInputs
        {
            Graph = Graph.FromEdges(11, [.. cliques, (10, 0), (10, 1), (10, 9)]),
            Partitions = [.. Enumerable.Range(0, 3).Select(last =>
                new NamedInput($"{last}", Partition.FromLabels([0, 0, 0, 0, 0, 1, 1, 1, 1, 1, last])))],
        };

        ConsensusOutcome plain = Analysis.Run(inputs, new JobOptions());
        ConsensusOutcome absorbed = Analysis.Run(inputs, new JobOptions { Run = new() { AbsorbFragments = true } });

        Assert.Equal(2, plain.Main.Partition[10]);
        Assert.Equal("absorb-fragments", Assert.Single(plain.Findings).Option!.Name);
        Assert.Equal([0, 0, 0, 0, 0, 1, 1, 1, 1, 1, 0], absorbed.Main.Partition.Labels);
        Assert.Equal("fragments_absorbed", Assert.Single(absorbed.Findings).Code);
        Assert.Equal(1 / 3.0, absorbed.Main.Assessment.Confidence(10), 1e-12);
        Assert.Equal((22 / 23.0) - (((25 * 25) + (21 * 21)) / (46.0 * 46)), absorbed.Main.Modularity!.Value, 1e-12);
    }

    [Theory]
    [InlineData(true, "", "NA", "n/a", "NaN", "<NA>", "#N/A", "null", "NULL", "-1", "-1.0", "-1.000e+00")]
    [InlineData(false, "na", "None", "-10", "-1.5", "-1.0e+01", "Null", "0")]
    public void MissingLabelsAreOneList(bool areMissing, params string[] labels) =>
        Assert.All(labels, label => Assert.Equal(areMissing, MissingWords.Include(label)));
}
