namespace ConsensusCluster.Cli.Tests;

/// <summary>Files that release 1.0 wrote. Never remake them: users hold files like these.</summary>
public sealed class StoredFileTests : IDisposable
{
    private static readonly string Fixtures =
        Path.Combine(Repository.Root, "tests", "ConsensusCluster.Cli.Tests", "Fixtures");

    private readonly TempFolder folder = new();

    public void Dispose() => folder.Dispose();

    /// <summary>Copies the checkpoints of a finished job into the folder, and returns that job's inputs.</summary>
    internal static string[] Halves(string saved, TempFolder into)
    {
        string job = Path.Combine(Fixtures, "halves-1.0");
        foreach (string file in Directory.GetFiles(Path.Combine(job, saved)))
        {
            File.Copy(file, into.PathOf(Path.GetFileName(file)));
        }

        return ["--graph", Path.Combine(job, "halves.edges"), "--partitions", Path.Combine(job, "halves.csv")];
    }

    // A checkpoint holds folded vertices, so this fails if their numbering changes without a migration.
    [Fact]
    public void TheCheckpointAfterRound1ResumesToTheStoredResult()
    {
        File.Copy(Path.Combine(Fixtures, "example-1.0.checkpoint"), folder.PathOf("search-1.checkpoint"));

        Finished run =
            Executable.Run(folder, [.. Cases.Example, "--checkpoint", ".", "--log-format", "json"]).Succeeded();

        Assert.Equal(2, run.Events("round")[0].Number("round"));
        Assert.Equal(File.ReadAllText(Path.Combine(Fixtures, "example-1.0.tsv")), run.Output);
    }

    // That release ended this job with one cluster in two halves, unless it was refined.
    [Theory]
    [InlineData("plain", "", 72)]
    [InlineData("plain", "--no-merges", 108)]
    [InlineData("refine", "--refine", 72)]
    public void AFinishedJobResumesToWhatAFreshOneGives(string saved, string option, int distance)
    {
        string[] job = [.. Halves(saved, folder), .. option.Split(' ', StringSplitOptions.RemoveEmptyEntries)];

        Finished resumed = Executable.Run(folder, ["run", .. job, "--checkpoint", ".", "--log-format", "json"]);

        Assert.Equal(folder.Files().Length, resumed.Succeeded().Events("resumed").Length);
        Assert.Equal(Executable.Run(folder, ["run", .. job, "--in-process"]).Output, resumed.Output);
        Assert.Contains($"total distance {distance} to them", resumed.LogLines[^1]);
    }

    [Fact]
    public void TheStoredResultReadsAsItsClusters() =>
        Assert.Equal(0, Cases.Summary(folder, [.. Cases.Example, "--truth", Path.Combine(Fixtures, "example-1.0.tsv")])
            .GetProperty("truth").GetProperty("mirkin").Number("consensus"));
}
