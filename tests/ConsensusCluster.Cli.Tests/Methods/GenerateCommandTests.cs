using System.Text.Json;

namespace ConsensusCluster.Cli.Tests;

public sealed class GenerateCommandTests : IDisposable
{
    private readonly TempFolder folder = new();

    public void Dispose() => folder.Dispose();

    [Fact]
    public void TheClustersOfAGeneratedGraphAreFoundAgain()
    {
        Executable.Run(
            folder, "generate", "lfr", "--vertices", "1000", "--mu", "0.1", "--min-size", "30", "--seed", "3",
            "--output", "g").Succeeded();
        Executable.Run(folder, "run", "--graph", "g.mtx", "--in-process", "--output", "found.soln").Succeeded();
        JsonElement distances =
            JsonElement.Parse(Executable.Run(folder, "compare", "g.gt", "found.soln", "--json").Succeeded().Output);
        Assert.InRange(distances.GetProperty("ari").GetDouble(), 0.98, 1);
    }

    [UnixFact]
    public void TheGraphAndItsClustersCannotBeOneFile()
    {
        File.CreateSymbolicLink(folder.PathOf("g.gt"), folder.Write("g.mtx", "kept"));
        Finished run = Executable.Run(folder, "generate", "lfr", "--vertices", "1000", "--mu", "0.1", "--output", "g");
        Assert.Equal((2, "kept"), (run.Status, File.ReadAllText(folder.PathOf("g.mtx"))));
        Assert.Contains("g.gt", Assert.Single(run.LogLines), StringComparison.Ordinal);
    }

    [Theory]
    [InlineData("--vertices 1000 --mu 1.5 --output g", "from 0 to 1")]
    [InlineData("--vertices 1000 --mu half --output g", "--mu takes a number")]
    [InlineData("--vertices 30 --mu 0.3 --output g", "greatest degree")]
    [InlineData("--vertices 1000 --mu 0.3 --output absent/g", "folder does not exist")]
    [InlineData("--vertices 1000 --output g", "--mu")]
    public void BadSettingsAreOneLineAndWriteNothing(string arguments, string cause)
    {
        Finished run = Executable.Run(folder, ["generate", "lfr", .. arguments.Split(' ')]);
        Assert.Equal(2, run.Status);
        Assert.Contains(cause, Assert.Single(run.LogLines), StringComparison.Ordinal);
        Assert.Empty(Directory.GetFileSystemEntries(folder.Root));
    }
}
