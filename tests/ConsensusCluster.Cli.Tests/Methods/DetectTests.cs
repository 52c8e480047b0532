using System.Text.Json;

namespace ConsensusCluster.Cli.Tests;

public sealed class DetectTests : IDisposable
{
    private readonly TempFolder folder = new();

    public void Dispose() => folder.Dispose();

    [Fact]
    public void AGraphAloneGetsSixteenLeidenRuns()
    {
        Run("--save-partitions", "runs.csv").Succeeded();
        Assert.Equal(
            ["vertex", .. Enumerable.Range(0, 16).Select(run => $"leiden-{run:D2}")],
            File.ReadLines(folder.PathOf("runs.csv")).First().Split(','));
    }

    [Theory]
    [InlineData("runs")]
    [InlineData("runs.tsv")]
    public void SavedRunsGiveTheSameConsensusAgain(string path)
    {
        string first =
            Run("--detect", "louvain:resolution=1,4", "label-propagation", "--runs", "3", "--save-partitions", path)
                .Succeeded().Output;
        Assert.Equal(first, Run("--partitions", path).Succeeded().Output);
    }

    [Theory]
    [InlineData("runs")]
    [InlineData("runs.csv")]
    public void SavedSampledRunsGiveTheSameConsensusAsAbsent(string path)
    {
        string first = Run("--detect", "leiden:sample=0.7", "--save-partitions", path).Succeeded().Output;
        Assert.Equal(first, Run("--partitions", path, "--missing", "absent").Succeeded().Output);
    }

    [Fact]
    public void RunsMixWithGivenPartitions()
    {
        Run("--partitions", Executable.ExampleTruth, "--detect", "louvain", "--runs", "2", "--summary", "summary.json")
            .Succeeded();
        Assert.Equal(
            3, JsonElement.Parse(File.ReadAllText(folder.PathOf("summary.json"))).GetProperty("partitions").GetInt32());
    }

    [Fact]
    public void TheSeedFixesTheRunsWhateverTheThreads()
    {
        string Saved(string seed, string threads)
        {
            Run(
                "--detect", "louvain:first-level", "--seed", seed, "--threads", threads, "--save-partitions",
                "runs.csv").Succeeded();
            return File.ReadAllText(folder.PathOf("runs.csv"));
        }

        string first = Saved("0", "1");
        Assert.Equal(first, Saved("0", "3"));
        Assert.NotEqual(first, Saved("-7", "1"));
    }

    [Theory]
    [InlineData("--detect walktrap", "leiden, louvain or label-propagation")]
    [InlineData("--seed x", "--seed takes a whole number")]
    [InlineData("--partitions p --runs 4", "add --detect")]
    [InlineData("--save-partitions absent/runs", "folder does not exist")]
    public void BadOptionsAreOneLineAndWriteNothing(string arguments, string cause)
    {
        Finished run = Run(arguments.Split(' '));
        Assert.Equal((2, ""), (run.Status, run.Output));
        Assert.Contains(cause, Assert.Single(run.LogLines), StringComparison.Ordinal);
        Assert.Empty(Directory.GetFileSystemEntries(folder.Root));
    }

    [Fact]
    public void ANegativeWeightIsBadInput()
    {
        Finished run =
            Executable.Run(folder, "run", "--in-process", "--graph", folder.Write("signed.edges", "0 1 1.5\n1 2 -1\n"));
        Assert.Equal(2, run.Status);
        Assert.Contains("signed.edges", run.LogLines[^1], StringComparison.Ordinal);
    }

    [SharedDataFact]
    public void BoemReachesTheAuthorsTotalDistance()
    {
        string prefix = Path.Combine(Repository.SharedData, "cases", "lfr1k-mu4-wide", "g");
        string[] arguments = [
            "run", "--in-process", "--method", "boem", "--log-format", "json", "--partitions",
            .. Enumerable.Range(0, 36).Select(input => $"{prefix}.{input}")];
        Assert.Equal(3_605_313, Assert.Single(Executable.Run(folder, arguments).Succeeded().Events("done"))
            .GetProperty("total_distance").GetInt64());
    }

    private Finished Run(params string[] arguments) =>
        Executable.Run(folder, ["run", "--in-process", "--graph", Executable.ExampleGraph, .. arguments]);
}
