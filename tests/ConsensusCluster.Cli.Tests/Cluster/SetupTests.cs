namespace ConsensusCluster.Cli.Tests;

public sealed class SetupTests : IDisposable
{
    private readonly TempFolder folder = new();

    public void Dispose() => folder.Dispose();

    [Theory]
    [InlineData("median")]
    [InlineData("best-input")]
    public void SettingsThatAkkaRejectsAreReportedWhateverTheMethod(string method)
    {
        folder.Write("site.conf", "akka.cluster.gossip-interval = often");

        Finished run = Executable.Run(
            folder, "run", "--partitions", Executable.ExampleRuns, "--method", method, "--config", "site.conf");

        Assert.Equal((2, ""), (run.Status, run.Output));
        Assert.Contains("site.conf: Akka cannot start", Assert.Single(run.LogLines));
    }

    [Theory]
    [InlineData("ca.crt", "--if-missing")]
    [InlineData("ca.key", "--if-missing")]
    [InlineData("node.crt")]
    [InlineData("node.key")]
    public void CertsReplacesNoFileAndAddsNoneBesideIt(string file, params string[] flags)
    {
        string path = folder.Write(file, "mine");

        Finished run = Executable.Run(folder, ["certs", ".", .. flags]);

        Assert.Equal(2, run.Status);
        Assert.Contains(file, Assert.Single(run.LogLines));
        Assert.Equal([path], Directory.GetFiles(folder.Root));
        Assert.Equal("mine", File.ReadAllText(path));
    }

    [UnixFact]
    public void CertsDoesNotWriteThroughALink()
    {
        File.CreateSymbolicLink(folder.PathOf("node.key"), folder.PathOf("elsewhere"));

        Assert.Equal(2, Executable.Run(folder, "certs", ".").Status);
        Assert.Equal([folder.PathOf("node.key")], Directory.GetFileSystemEntries(folder.Root));
    }

    // The runtime lists each method that it compiles, and names generated code after the library that made it.
    [Fact]
    public void ANodeOfTheCommandGeneratesNoCode()
    {
        var start = Executable.StartInfo(
            folder.Root, "run", "--graph", Executable.ExampleGraph, "--partitions", Executable.ExampleRuns);
        (start.Environment["DOTNET_JitStdOutFile"], start.Environment["DOTNET_JitDisasmSummary"]) =
            ("compiled.txt", "1");

        Executable.Run(start).Succeeded();

        string compiled = File.ReadAllText(folder.PathOf("compiled.txt"));
        Assert.Contains("Akka.Cluster.Sharding", compiled);
        Assert.DoesNotContain("lambda_method", compiled);
        Assert.DoesNotContain("CompiledRegexRunner", compiled);
    }
}
