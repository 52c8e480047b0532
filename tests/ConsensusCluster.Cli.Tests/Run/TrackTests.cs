using System.Text.Json;

namespace ConsensusCluster.Cli.Tests;

public sealed class TrackTests : IDisposable
{
    private readonly TempFolder folder = new();

    internal static string Seasons { get; } = Path.Combine(Repository.Root, "examples", "seasons.tsv");

    public void Dispose() => folder.Dispose();

    [Fact]
    public void TheExampleGivesItsPlantedEventsFromOneFileOrMany()
    {
        Finished run = Executable.Run(
            folder, "track", "--graph", Seasons, "--events", "events.csv", "--core", "core.tsv", "--summary", "s.json");

        Assert.StartsWith("time\tvertex\tcluster\tconfidence\n2017\t", run.Succeeded().Output);
        Assert.Equal(
            ["time,event", "2019,split", "2020,birth", "2022,merge", "2023,death"],
            File.ReadLines(folder.PathOf("events.csv")).Select(line => string.Join(',', line.Split(',')[..2])));
        var summary = JsonElement.Parse(File.ReadAllText(folder.PathOf("s.json")));
        Assert.Equal(8, summary.GetProperty("slices").GetInt32());
        Assert.Equal(
            summary.GetProperty("core_vertices").GetInt32() + 1, File.ReadLines(folder.PathOf("core.tsv")).Count());

        string[] files = [.. File.ReadLines(Seasons).Skip(1).Select(line => line.Split('\t', 2))
            .GroupBy(row => row[0], row => row[1])
            .Select(season => folder.Write($"season-{season.Key}.tsv", string.Join('\n', season.Prepend("from\tto"))))];
        string[] settings =
            ["--memory", $"{summary.GetProperty("memory")}", "--resolution", $"{summary.GetProperty("resolution")}"];
        Assert.Equal(
            run.Output, Executable.Run(folder, ["track", "--in-process", .. settings, "--graph", .. files]).Output);
    }

    [Theory]
    [InlineData("--events", "edges.csv", "edges.csv")]
    [InlineData("--output", "out.soln", "must end in .tsv")]
    [InlineData("--slice", "soon", "--slice soon is not a width")]
    [InlineData("--time", "when", "its columns are 'time'")]
    public void ABadOptionIsRefusedAndNothingIsLost(string option, string value, string cause)
    {
        const string Edges = "time,source,target\n1,a,b\n";
        folder.Write("edges.csv", Edges);

        Finished run = Executable.Run(folder, "track", "--in-process", "--graph", "edges.csv", option, value);

        Assert.Equal(2, run.Status);
        Assert.Contains(cause, Assert.Single(run.LogLines));
        Assert.Equal(Edges, File.ReadAllText(Assert.Single(Directory.GetFiles(folder.Root))));
    }

    [SharedDataFact]
    public void TheFootballSeasonsAreFoundWithNoSetting()
    {
        string data = Path.Combine(Repository.SharedData, "timelines", "college-football");

        Finished run = Executable.Run(
            folder, "track", "--graph", $"{data}/edges.tsv.gz", "--truth", $"{data}/truth.tsv.gz", "--log-format",
            "json");

        Assert.InRange(Assert.Single(run.Succeeded().Events("truth")).GetProperty("ari").GetDouble(), 0.95, 1);
    }
}
