using System.Text.Json;

namespace ConsensusCluster.Cli.Tests;

/// <summary>Jobs on points, and jobs that build on an earlier result.</summary>
public sealed class PointJobTests : IDisposable
{
    private static readonly string[] Job = ["run", "--points", "a.csv", "--detect", "leiden:resolution=0.1"];

    private readonly TempFolder folder = new();

    public PointJobTests()
    {
        // Three types far apart, of 60, 40 and 20 cells.
        var random = new Random(1);
        foreach (string sample in (string[])["a", "b"])
        {
            IEnumerable<string> rows = Enumerable.Range(0, 120).Select(cell =>
                $"{sample}{cell},{10 * TypeOf(cell)}.{random.Next(1000):D3},0.{random.Next(1000):D3},"
                    + $"{"TBN"[TypeOf(cell)]}");
            folder.Write($"{sample}.csv", string.Join('\n', ["cell,CD3,CD19,type", .. rows, ""]));
        }
    }

    public void Dispose() => folder.Dispose();

    [Fact]
    public void SamplesGetAColumnProfilesAndTheirTruth()
    {
        JsonElement summary = Cases.Summary(
            folder, [.. Job, "--points", "b.csv", "--truth", "type", "--output", "o.csv", "--profiles", "p.tsv"]);

        string[] rows = File.ReadAllLines(folder.PathOf("o.csv")), profiles = File.ReadAllLines(folder.PathOf("p.tsv"));
        Assert.Equal(("vertex,cluster,confidence,runner_up,sample", "b119,2,1.0000,,b"), (rows[0], rows[^1]));
        Assert.Equal("cluster\tsize\tCD3\tCD19\tcount_a\tcount_b", profiles[0]);
        Assert.Matches(@"^1\t80\t10\.\d+\t0\.\d+\t40\t40$", profiles[2]);
        Assert.Equal(1, summary.GetProperty("truth").GetProperty("ari").Number("consensus"));
        Assert.Equal(
            ["CD3", "CD19"], summary.GetProperty("features").EnumerateArray().Select(name => name.GetString()));
        Assert.Equal(1, summary.Number("neighbour_recall"));
        Assert.All(
            ["seconds", "work", "chain"], key =>
                Assert.True(summary.GetProperty(key).GetProperty("neighbours").GetDouble() > 0));
    }

    [Fact]
    public void TheSavedGraphGivesTheSameRuns()
    {
        string[] runs = ["--detect", "leiden:resolution=4", "--in-process", "--save-partitions"];
        Executable.Run(folder, ["run", "--points", "a.csv", "--save-graph", "g.mtx", .. runs, "first.csv"]).Succeeded();
        Executable.Run(folder, ["run", "--graph", "g.mtx", .. runs, "second.csv"]).Succeeded();

        Assert.Equal(WithoutIds("first.csv"), WithoutIds("second.csv"));
        Assert.True(WithoutIds("first.csv").Distinct().Count() > 6);
    }

    [Fact]
    public void MatchingKeepsNumbersAndLeavesThoseOfVanishedClustersUnused()
    {
        // The earlier result lacked the smallest type, and had a cluster 9 of cells that are gone.
        folder.Write("earlier.csv", "vertex,cluster\ngone,9\n"
            + string.Concat(Enumerable.Range(0, 100).Reverse().Select(cell => $"a{cell},{7 - (4 * TypeOf(cell))}\n")));

        Finished run = Executable.Run(folder, [.. Job, "--match", "earlier.csv", "--in-process"]).Succeeded();

        Assert.All(["a0\t7\t", "a60\t3\t", "a119\t10\t"], row => Assert.Contains(row, run.Output));
        Assert.Contains("appeared: 10; vanished: 9", run.Log);
    }

    [Fact]
    public void AColumnOfThePointsCanBeDivided()
    {
        Finished run = Executable.Run(folder, [.. Job, "--within", "type", "--cluster", "B", "N", "--in-process"]);

        Assert.Matches(
            "\na0\t\\d\t\t\tT\n(.*\n)+a60\t3\t1.0000\t\t\"B-N,0\"\n(.*\n)+a119\t4\t1.0000\t\t\"B-N,1\"\n$", run.Output);
    }

    [Fact]
    public void TheLogAndTheSummaryHaveTheSameFindings()
    {
        Finished run = Executable.Run(
            folder, "run", "--points", "a.csv", "--in-process", "--summary", "s.json", "--log-format", "json");

        string[] summary = [.. JsonElement.Parse(File.ReadAllText(folder.PathOf("s.json"))).GetProperty("findings")
            .EnumerateArray().Select(found => $"{found.GetProperty("severity")}: {found.GetProperty("text")}")];
        IEnumerable<string?> log = run.LogLines.Select(line => JsonElement.Parse(line))
            .Where(line => line.TryGetProperty("code", out _)).Select(line => line.GetProperty("message").GetString());
        Assert.Equal(summary, log);
        Assert.Contains(summary, text => text.Contains("'consensus scan'", StringComparison.Ordinal));
    }

    [Theory]
    [InlineData("not both", "--graph", "b.csv")]
    [InlineData("go together", "--cluster", "1")]
    [InlineData("also the input a.csv", "--profiles", "a.csv")]
    [InlineData("also the input b.csv", "--match", "b.csv:type", "--output", "b.csv")]
    [InlineData(".tsv, .csv or .parquet", "--profiles", "p.xlsx")]
    [InlineData("--neighbours", "--neighbours", "1")]
    public void WhatCannotWorkIsRefusedBeforeAnyWork(string named, params string[] options) =>
        Cases.AssertRefused(folder, named, [.. Job, .. options, "--in-process"]);

    private static int TypeOf(int cell) => (cell >= 60 ? 1 : 0) + (cell >= 100 ? 1 : 0);

    private string[] WithoutIds(string file) =>
        [.. File.ReadLines(folder.PathOf(file)).Select(row => row[row.IndexOf(',')..])];
}
