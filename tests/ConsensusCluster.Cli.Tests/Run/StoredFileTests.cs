namespace ConsensusCluster.Cli.Tests;

/// <summary>Files that release 1.0 wrote for the example. Never remake them: users hold files like these.</summary>
public sealed class StoredFileTests : IDisposable
{
    private static readonly string Fixtures = Path.Combine(Repository.Root, "tests", "ConsensusCluster.Cli.Tests", "Fixtures");

    private readonly TempFolder folder = new();

    public void Dispose() => folder.Dispose();

    // A checkpoint holds folded vertices, so this fails if their numbering changes without a migration.
    [Fact]
    public void TheCheckpointAfterRound1ResumesToTheStoredResult()
    {
        File.Copy(Path.Combine(Fixtures, "example-1.0.checkpoint"), folder.PathOf("search-1.checkpoint"));

        Finished run = Executable.Run(folder, [.. Cases.Example, "--checkpoint", ".", "--log-format", "json"]).Succeeded();

        Assert.Equal(2, run.Events("round")[0].Number("round"));
        Assert.Equal(File.ReadAllText(Path.Combine(Fixtures, "example-1.0.tsv")), run.Output);
    }

    [Fact]
    public void TheStoredResultReadsAsItsClusters() =>
        Assert.Equal(0, Cases.Summary(folder, [.. Cases.Example, "--truth", Path.Combine(Fixtures, "example-1.0.tsv")]).GetProperty("truth").GetProperty("mirkin").Number("consensus"));
}
