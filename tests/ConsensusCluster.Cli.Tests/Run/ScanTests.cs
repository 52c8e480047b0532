using System.Globalization;
using System.Text.Json;
using System.Text.RegularExpressions;

namespace ConsensusCluster.Cli.Tests;

public sealed class ScanTests : IDisposable
{
    private static readonly string[] Scan = ["scan", "--graph", "g.edges", "--runs", "4"];

    private readonly TempFolder folder = new();

    // 3 types of 4 subtypes of 15 vertices.
    public ScanTests()
    {
        WriteGraph((u, v) => u / 15 == v / 15 ? 0.9 : u / 60 == v / 60 ? 0.15 : 0.003);
        folder.Write(
            "truth.csv", "id,subtype\n" + string.Concat(Enumerable.Range(0, 180).Select(v => $"{v},s{v / 15}\n")));
    }

    public void Dispose() => folder.Dispose();

    [Fact]
    public void TheTableTheSummaryAndTheReportAgreeWithARunAtThatResolution()
    {
        Finished scan = Executable.Run(
            folder,
            [
                .. Scan, "--in-process", "--truth", "truth.csv",
                "--output", "out.csv", "--summary", "s.json", "--report", "r.html",
            ]).Succeeded();

        JsonElement summary = JsonElement.Parse(File.ReadAllText(folder.PathOf("s.json")));
        JsonElement[] scales = [.. summary.GetProperty("scales").EnumerateArray()];
        JsonElement[] offers =
        [
            .. scales.Where(scale => scale.GetProperty("rank").ValueKind != JsonValueKind.Null)
            .OrderBy(scale => scale.Number("rank")),
        ];
        Assert.Equal([3, 12], offers[..2].Select(offer => offer.Number("clusters")).Order());
        Assert.Equal(1, offers.Max(offer => offer.GetProperty("ari").GetDouble()));
        Assert.All(
            scales,
            scale =>
                Assert.InRange(scale.GetProperty("score").GetDouble(), 0, scale.GetProperty("stability").GetDouble()));

        string resolution = summary.GetProperty("resolution").GetRawText();
        Assert.Equal(scales.Length + 1, scan.Output.Count('\n'));
        Assert.Matches(
            $@"(?m)^ *{Regex.Escape(resolution)} +{offers[0].Number("clusters")} .* rank_1, recommended", scan.Output);

        string[][] rows = [.. File.ReadLines(folder.PathOf("out.csv")).Select(line => line.Split(','))];
        Assert.Equal(offers.Select(offer => $"rank_{offer.Number("rank")}"), rows[0][4..]);
        Assert.Equal(
            offers.Select(offer => offer.Number("clusters")),
            offers.Select((_, i) => rows[1..].DistinctBy(row => row[4 + i]).LongCount()));
        Finished run = Executable.Run(
            folder, ["run", .. Scan[1..], "--detect", $"leiden:resolution={resolution}", "--in-process"]).Succeeded();
        Assert.Equal(
            run.Output.ReplaceLineEndings("\n"), string.Concat(rows.Select(row => string.Join('\t', row[..4]) + "\n")));

        string page = File.ReadAllText(folder.PathOf("r.html"));
        Assert.Equal(
            ["reasons", "tree", "scale-stability", "scale-clusters", "scale-accuracy"],
            Regex.Matches(page, "<svg id=\"([\\w-]+)\"").Take(5).Select(match => match.Groups[1].Value));
        string tree = Regex.Match(page, "(?s)<svg id=\"tree\".*?</svg>").Value;
        Assert.All(offers, offer => Assert.Contains($"<title>cluster {offer.Number("clusters") - 1}: ", tree));
    }

    [Fact]
    public void ASingleNodeAndAResumedScanGiveTheSameBytesAndMakeNoRunTwice()
    {
        string[] scan = [.. Scan, "--resolutions", "0.25,1", "3", "--log-format", "json"];
        Finished first = Executable.Run(folder, [.. scan, "--shards", "3", "--checkpoint", "saved"]).Succeeded();
        Finished again = Executable.Run(folder, [.. scan, "--in-process", "--threads", "1", "--checkpoint", "saved"])
            .Succeeded();

        Assert.Equal([0.25, 1, 3], first.Events("scale").Select(scale => scale.GetProperty("resolution").GetDouble()));
        Assert.Equal(181, first.Output.Count('\n'));
        Assert.Equal(first.Output, again.Output);
        Assert.NotEmpty(first.Events("round"));
        Assert.Empty(again.Events("round"));
    }

    [Fact]
    public void TheNumberOfClustersPicksTheScaleWhoseRunsAreSaved()
    {
        JsonElement summary = Cases.Summary(folder, [.. Scan, "--clusters", "3", "--save-partitions", "runs.csv"]);

        Assert.Equal(3, summary.Number("clusters"));
        string stem =
            string.Create(CultureInfo.InvariantCulture, $"leiden-r{summary.GetProperty("resolution").GetDouble()}");
        Assert.Equal(
            $"vertex,{stem}-00,{stem}-01,{stem}-02,{stem}-03", File.ReadLines(folder.PathOf("runs.csv")).First());
    }

    [Fact]
    public void ARandomGraphIsSaidToHaveNoStructure()
    {
        WriteGraph((_, _) => 0.06);

        Finished scan = Executable.Run(folder, [.. Scan, "--in-process", "--report", "r.html"]).Succeeded();

        Assert.Matches("warning: no structure .* than chance; the graph is left undivided", scan.Log);
        Assert.StartsWith("vertex\tcluster\tconfidence\trunner_up\trank_1\n", scan.Output);
        string page = Regex.Replace(File.ReadAllText(folder.PathOf("r.html")), "base64,[^\"]*", "");
        Assert.Contains("no more structure than chance", page);
        Assert.DoesNotMatch("NaN|Infinity", page);
    }

    [Theory]
    [InlineData("--graph", "scan")]
    [InlineData("above 0", "scan", "--graph", "g.edges", "--resolutions", "1", "0")]
    [InlineData("2 to 10,000 --runs, not 1", "scan", "--graph", "g.edges", "--runs", "1")]
    [InlineData("consensus run", "scan", "--graph", "g.edges", "--partitions", "truth.csv")]
    public void AFaultyScanIsRefused(string named, params string[] arguments) =>
        Cases.AssertRefused(folder, named, arguments);

    private void WriteGraph(Func<int, int, double> chance)
    {
        var random = new Random(1);
        folder.Write("g.edges", string.Concat(
            from u in Enumerable.Range(0, 180)
            from v in Enumerable.Range(0, u)
            where random.NextDouble() < chance(u, v)
            select $"{v} {u}\n"));
    }
}
