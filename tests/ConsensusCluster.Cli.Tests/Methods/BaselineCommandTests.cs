using System.Text.Json;

namespace ConsensusCluster.Cli.Tests;

public sealed class BaselineCommandTests : IDisposable
{
    // Two groups of six. Each of the first three inputs misplaces another vertex.
    private static readonly string[] Inputs =
    [
        "1 2 3 4 5\n0 6 7 8 9 10 11\n",
        "0 2 3 4 5\n1 6 7 8 9 10 11\n",
        "0 1 2 3 4 5 11\n6 7 8 9 10\n",
        "0 1 2 3 4 5\n6 7 8 9 10 11\n",
    ];

    private readonly TempFolder folder = new();

    public void Dispose() => folder.Dispose();

    [Theory]
    [InlineData("lf")]
    [InlineData("boem")]
    public void FindsTheGroupsThatNoInputHolds(string method) => Assert.Equal(Inputs[3], Solve(method, Inputs[..3]));

    [Theory]
    [InlineData("kirkley-newman")]
    [InlineData("best-input")]
    public void ChoosesTheCentralInput(string method)
    {
        Assert.Equal(Inputs[3], Solve(method, Inputs));
        Assert.Equal(3 * 11, Summary().GetProperty("total_distance").GetInt64());
    }

    [Theory]
    [InlineData("lf")]
    [InlineData("kirkley-newman")]
    public void SampledRunsAreBadInputForMethodsThatNeedEveryVertex(string method)
    {
        Finished run = Executable.Run(
            folder,
            "run", "--in-process", "--graph", Executable.ExampleGraph, "--detect", "leiden:sample=0.8",
            "--method", method, "--output", "out.tsv");
        Assert.Equal(2, run.Status);
        Assert.Contains($"{method} needs inputs that saw every vertex", run.LogLines[^1], StringComparison.Ordinal);
        Assert.Empty(Directory.GetFileSystemEntries(folder.Root));
    }

    private string Solve(string method, string[] inputs)
    {
        string[] paths = [.. inputs.Select((text, number) => folder.Write($"in{number}.soln", text))];
        Executable.Run(
            folder,
            ["run", "--method", method, "--output", "out.soln", "--summary", "summary.json", "--partitions", .. paths])
            .Succeeded();
        return File.ReadAllText(folder.PathOf("out.soln"));
    }

    private JsonElement Summary() => JsonElement.Parse(File.ReadAllText(folder.PathOf("summary.json")));
}
