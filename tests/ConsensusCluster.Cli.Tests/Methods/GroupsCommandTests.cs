using System.Text.Json;

namespace ConsensusCluster.Cli.Tests;

public sealed class GroupsCommandTests : IDisposable
{
    private readonly TempFolder folder = new();

    public void Dispose() => folder.Dispose();

    [Fact]
    public void PrintsTheSweepAndNamesTheMembers()
    {
        folder.Write("runs.csv", "vertex,a,x,b,y,c\n0,1,1,1,1,1\n1,1,2,1,2,1\n2,2,1,2,1,2\n3,2,2,2,2,2\n");
        string[] lines = Executable.Run(folder, "groups", "--partitions", "runs.csv").Succeeded()
            .Output.ReplaceLineEndings("\n").TrimEnd().Split('\n');

        Assert.Equal(
            ["1.00       1       5", "0.50       1       5", "0.45       2       3 2", "0.05       2       3 2"],
            [lines[1], lines[11], lines[12], lines[20]]);
        Assert.Equal(["group 0 (3 of 5): a b c", "group 1 (2 of 5): x y"], lines[^2..]);
    }

    [SharedDataTheory]
    [InlineData("lfr5k-mu4-wide", 37, 34)]
    [InlineData("lfr5k-mu4-louvain", 16, 16)]
    public void AutoDropsOutliersAndKeepsSimilarRuns(string name, int inputs, int kept)
    {
        IEnumerable<string> paths = Enumerable.Range(0, inputs)
            .Select(input => Path.Combine(Repository.SharedData, "cases", name, $"g.{input}"));
        JsonElement result =
            JsonElement.Parse(
                Executable.Run(folder, ["groups", "--json", "--partitions", .. paths]).Succeeded().Output);

        Assert.Equal(kept, result.GetProperty("groups")[0].GetArrayLength());
        Assert.Equal(20, result.GetProperty("sweep").GetArrayLength());
        Assert.Equal(inputs, result.GetProperty("distances")[0].GetArrayLength());
    }
}
