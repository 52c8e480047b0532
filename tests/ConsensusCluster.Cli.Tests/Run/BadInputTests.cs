using System.Diagnostics;
using System.Globalization;

namespace ConsensusCluster.Cli.Tests;

public sealed class BadInputTests : IDisposable
{
    private const string Banner = "%%MatrixMarket matrix coordinate pattern symmetric\n";

    private readonly TempFolder folder = new();

    public void Dispose() => folder.Dispose();

    [Theory]
    [InlineData("g.mtx", Banner + "7 7 3\n2 1\n", "g.mtx:")]
    [InlineData("g.mtx", Banner + "7 7 1\n9 1\n", "g.mtx:3:")]
    [InlineData("g.mtx", Banner + "99999999999999 99999999999999 1\n2 1\n", "g.mtx:2:")]
    [InlineData("g.mtx", Banner + "7 7 99999999999999\n2 1\n", "g.mtx:2:")]
    [InlineData("g.1", "0 1 2\n3 4 5 6 17\n", "g.1:2:")]
    [InlineData("g.1", "0 1 2\n3 4 5 6 2\n", "g.1:2:")]
    [InlineData("g.1", "0 1 2\n3 4 6\n", "g.1")]
    public void AFaultyFileIsNamedAndAnEarlierResultKept(string file, string text, string place)
    {
        string[] tiny = Cases.WriteTiny(folder);
        folder.Write(file, text);
        folder.Write("out.tsv", "earlier");

        AssertRefused(place, [.. tiny, "--output", "out.tsv"]);
        Assert.Equal("earlier", File.ReadAllText(folder.PathOf("out.tsv")));
        Assert.Equal(["g.0", "g.1", "g.2", "g.mtx", "out.tsv"], folder.Files());
    }

    [Theory]
    [InlineData("absent.txt", "absent.txt")]
    [InlineData("nowhere/out.tsv", "--output", "nowhere/out.tsv")]
    [InlineData("nowhere/s.json", "--summary", "nowhere/s.json")]
    [InlineData("out.xlsx", "--output", "out.xlsx")]
    [InlineData("two purposes", "--summary", "g.0")]
    [InlineData("two purposes", "--output", "out.tsv", "--report", "out.tsv")]
    [InlineData("--threads", "--threads", "0")]
    [InlineData("--agreement", "--agreement", "1")]
    [InlineData("--group", "--group", "sometimes")]
    [InlineData("--method", "--method", "magic")]
    [InlineData("--refine", "--method", "boem", "--refine")]
    [InlineData("--colour", "--refine", "--colour")]
    public void AFaultyOptionIsRefusedBeforeTheSearch(string named, params string[] options) =>
        AssertRefused(named, [.. Cases.WriteTiny(folder), .. options]);

    [Fact]
    public void ACommandWithoutItsFilesSaysWhatIsMissing()
    {
        AssertRefused("--graph", "run");
        AssertRefused("--k", "--graph-file", "g.mtx", "--input-prefix", "g");
    }

    [Fact]
    public void AJobThatCannotFitSaysSoWithItsEstimate()
    {
        folder.Write("g.mtx", Banner + "20000000 20000000 1\n2 1\n");
        ProcessStartInfo start = Executable.StartInfo(folder.Root, "run", "--graph", "g.mtx", "--in-process");
        start.Environment["DOTNET_GCHeapHardLimit"] = "10000000";

        Finished run = Executable.Run(start);

        Assert.Equal(2, run.Status);
        Assert.Matches(@"g\.mtx.*\d [MG]B", Assert.Single(run.LogLines));
    }

    [Fact]
    public void AJobOfLoneVerticesFinishesInTheMemoryThatItAsksFor()
    {
        folder.Write("g.mtx", Banner + "600000 600000 1\n2 1\n");
        string[] job = ["run", "--graph", "g.mtx", "--output", "out.tsv", "--summary", "s.json", "--threads", "16"];
        ProcessStartInfo asking = Executable.StartInfo(folder.Root, job);
        ProcessStartInfo capped = Executable.StartInfo(folder.Root, job);
        asking.Environment["CONSENSUS_MEMORY_MB"] = "1";
        string refusal = Executable.Run(asking).LogLines[^1];
        long megabytes = long.Parse(refusal.Split("about ")[1].Split(" MB")[0], CultureInfo.InvariantCulture);
        capped.Environment["DOTNET_GCHeapHardLimit"] = $"{megabytes * 1_100_000:x}";

        Assert.Equal(0, Executable.Run(capped).Status);
    }

    [UnixFact]
    public void AnInterruptEndsWith130AndWritesNothing()
    {
        ProcessStartInfo start = Executable.StartInfo(
            folder.Root, "run", "--graph", Executable.ExampleGraph, "--runs", "10000", "--in-process", "--output",
            "out.tsv");
        using Process process = Process.Start(start)!;

        // The log fills its pipe long before the last run, so the job is still going when the signal comes.
        process.StandardError.ReadLine();
        Process.Start("/bin/sh", ["-c", $"kill -TERM {process.Id}"]).WaitForExit();
        process.StandardError.ReadToEnd();
        process.WaitForExit();

        Assert.Equal(130, process.ExitCode);
        Assert.Empty(folder.Files());
    }

    private void AssertRefused(string named, params string[] arguments) =>
        Cases.AssertRefused(folder, named, arguments);
}
