using System.Text.Json;

namespace ConsensusCluster.Cli.Tests;

public sealed class CompareCommandTests : IDisposable
{
    private readonly TempFolder folder = new();

    public CompareCommandTests()
    {
        folder.Write("a.soln", "0 1 2\n3 4 5\n");
        folder.Write("b.soln", "0 1\n2 3 4\n5\n");
        folder.Write("c.soln", "5 4 3\n2 1 0\n");
    }

    public void Dispose() => folder.Dispose();

    [Fact]
    public void TwoPartitionsGiveIgraphsValues()
    {
        JsonElement result =
            JsonElement.Parse(Executable.Run(folder, "compare", "a.soln", "b.soln", "--json").Succeeded().Output);

        Assert.Equal(6, result.GetProperty("mirkin").GetInt64());
        Assert.Equal(3, result.GetProperty("split_join").GetInt64());
        Assert.Equal(0.4, result.GetProperty("rand_distance").GetDouble(), 1e-9);
        Assert.Equal(0.954771252442, result.GetProperty("vi").GetDouble(), 1e-9);
        Assert.Equal(0.117647058824, result.GetProperty("ari").GetDouble(), 1e-9);
        Assert.Equal(0.439869500511, result.GetProperty("nmi").GetDouble(), 1e-9);
    }

    [Fact]
    public void ManyPartitionsGiveARowForEachPair()
    {
        string[] lines =
            Executable.Run(folder, "compare", "a.soln", "b.soln", "c.soln").Succeeded().Output.TrimEnd().Split('\n');
        Assert.Equal(
            ["a b mirkin", "a.soln b.soln 6", "a.soln c.soln 0", "b.soln c.soln 6"],
            lines.Select(line => string.Join(' ', line.Split(' ', StringSplitOptions.RemoveEmptyEntries)[..3])));

        JsonElement result =
            JsonElement.Parse(
                Executable.Run(folder, "compare", "a.soln", "b.soln", "c.soln", "--json").Succeeded().Output);
        Assert.Equal(
            [6, 0, 6],
            result.GetProperty("pairs").EnumerateArray().Select(pair => pair.GetProperty("mirkin").GetInt32()));
    }

    [Fact]
    public void APartitionIsAtNoDistanceFromItself() =>
        Assert.Equal(
            0,
            JsonElement.Parse(Executable.Run(folder, "compare", "a.soln", "a.soln", "--json").Succeeded().Output)
                .GetProperty("vi").GetDouble());

    [Theory]
    [InlineData("needs 2", "a.soln")]
    [InlineData("absent.soln", "a.soln", "absent.soln")]
    public void BadInputIsOneLineAndStatusTwo(string cause, params string[] paths)
    {
        Finished run = Executable.Run(folder, ["compare", .. paths]);
        Assert.Equal((2, ""), (run.Status, run.Output));
        Assert.Contains(cause, Assert.Single(run.LogLines), StringComparison.Ordinal);
    }
}
