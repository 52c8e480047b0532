using System.Diagnostics;
using System.Text.Json;
using System.Text.RegularExpressions;

namespace ConsensusCluster.Cli.Tests;

/// <summary>What the log, the summary and the report say about a result.</summary>
public sealed class LogTests : IDisposable
{
    private const string Script = "/usr/bin/script";

    private readonly TempFolder folder = new();

    public void Dispose() => folder.Dispose();

    [Fact]
    public void AResultOfSingleVerticesIsNotCalledOptimalWithoutAWarning()
    {
        var random = new Random(1);
        WriteTable(100, 100, (_, _) => $"{random.Next(5)}");

        Finished run = Run("--report", "r.html");

        Assert.Matches("warning: 100 of 100 vertices end alone.* --agreement", run.LogLines[^2]);
        Assert.Contains("100 clusters (0 main ones, 100 fragments)", run.LogLines[^1]);
        Assert.Contains("<b>Warning:</b> 100 of 100 vertices end alone", Page());
    }

    [Fact]
    public void TheLastLineTellsFragmentsFromMainClustersAndGivesNoAdviceBySize()
    {
        // Two clusters of 500, and five pairs on which the inputs disagree.
        WriteTable(
            1010, 4, (vertex, input) => vertex < 1000 ? $"{vertex / 500}" : input < 2 ? $"{input}" : $"p{vertex / 2}");

        Finished run = Run("--report", "r.html");

        Assert.Contains("7 clusters (2 main ones, 5 fragments)", run.LogLines[^1]);
        Assert.DoesNotContain("--min-size", run.Log);
        Assert.Contains("5 fragments", Page());
        Assert.Contains("  2 clusters from", Run("--min-size", "3").LogLines[^1]);
    }

    [Fact]
    public void UnseenVerticesAndAPartialTruthAreCountedAndNoFigureIsNotANumber()
    {
        WriteTable(12, 4, (vertex, input) => vertex >= 5 || vertex == input ? "NA" : $"{vertex / 3}");
        folder.Write("truth.csv", "id,kind\nv0,a\nv1,a\nv3,b\nv4,b\n");

        Finished run = Run("--missing", "absent", "--truth", "truth.csv", "--summary", "s.json", "--report", "r.html");

        Assert.Contains("v11\t8\t\t\n", run.Output);
        Assert.Contains("no input saw 7 vertices", run.Log);
        Assert.Contains("on the 4 of 12 vertices that it labels", run.Log);
        Assert.DoesNotMatch("NaN|end alone", run.Log);
        JsonElement summary = JsonElement.Parse(File.ReadAllText(folder.PathOf("s.json")));
        Assert.Equal(
            (7, 4, 0),
            (summary.Number("unseen_vertices"), summary.Number("truth_vertices"), summary.Number("fragments")));
        Assert.Equal(JsonValueKind.Null, summary.GetProperty("cluster_details")[8].GetProperty("stability").ValueKind);
        Assert.Contains("no input saw 7 vertices", Page());
        Assert.DoesNotContain("NaN", Page());
    }

    [Fact]
    public void WeightsDecideUnlessIgnoredAndAGraphAloneLeadsToTheScan()
    {
        // Two cliques of four, with heavy edges across them.
        IEnumerable<string> cliques =
            from u in Enumerable.Range(0, 8)
            from v in Enumerable.Range(0, u)
            where u / 4 == v / 4
            select $"{v} {u} 1\n";
        folder.Write("g.edges", string.Concat(cliques.Concat(Enumerable.Range(0, 4).Select(v => $"{v} {v + 4} 50\n"))));
        string[] job = ["run", "--graph", "g.edges", "--in-process", "--output", "out.soln"];

        Assert.Contains("consensus scan", Executable.Run(folder, job).Succeeded().LogLines[^2]);
        Assert.Equal("0 4\n1 5\n2 6\n3 7\n", File.ReadAllText(folder.PathOf("out.soln")));
        Executable.Run(folder, [.. job, "--ignore-weights"]).Succeeded();
        Assert.Equal("0 1 2 3\n4 5 6 7\n", File.ReadAllText(folder.PathOf("out.soln")));
    }

    [Theory]
    [InlineData("--method", "best-input")]
    [InlineData("--method", "best-input", "--log-format", "json")]
    [InlineData("--method", "\u001b[2J\u009b2J")]
    public void UsersTextCannotSteerTheTerminal(params string[] options)
    {
        folder.Write("runs.csv", "id,\u001b[2J\u009b2J\nx,0\ny,0\n");

        Finished run = Executable.Run(folder, ["run", "--partitions", "runs.csv", "--in-process", .. options]);

        Assert.Contains("[2J", run.Log);
        Assert.DoesNotMatch("[\u001b\u009b]", run.Log);
    }

    [LinuxFact]
    public void ALogThatCannotBeWrittenDoesNotCostTheResult()
    {
        string[] job = [.. Cases.WriteTiny(folder), "--output", "o.soln"];
        foreach ((string redirect, string format) in new[] { ("2>/dev/full", "text"), ("2>&-", "json") })
        {
            ProcessStartInfo start = Executable.StartInfo(folder.Root, [.. job, "--log-format", format]);
            start.ArgumentList.Insert(0, start.FileName);
            start.ArgumentList.Insert(0, $"exec \"$0\" \"$@\" {redirect}");
            start.ArgumentList.Insert(0, "-c");
            start.FileName = "/bin/sh";

            Executable.Run(start).Succeeded();

            Assert.Equal("0 1 2\n3 4 5\n6\n", File.ReadAllText(folder.PathOf("o.soln")));
            File.Delete(folder.PathOf("o.soln"));
        }
    }

    [Fact]
    public void QuickRunsShareOneLineOfTheLog()
    {
        Finished run = Executable.Run(folder, "run", "--graph", Executable.ExampleGraph, "--in-process").Succeeded();

        Assert.Contains("made 16 runs", run.Log);

        // A single run is named only after seconds of silence, which a busy machine can cause.
        Assert.InRange(run.LogLines.Count(line => line.Contains("made leiden", StringComparison.Ordinal)), 0, 4);
    }

    [LinuxFact(Script)]
    public async Task ATerminalShowsALiveLineAndErasesIt()
    {
        // The job waits on a pipe until its live line has been seen.
        Cases.WriteTiny(folder);
        await Process.Start("mkfifo", [folder.PathOf("pipe")]).WaitForExitAsync();
        ProcessStartInfo start =
            Executable.StartInfo(folder.Root, "run", "--graph", "pipe", "--in-process", "--output", "out.tsv");
        string command = string.Join(' ', start.ArgumentList.Prepend(start.FileName).Select(word => $"'{word}'"));
        start.FileName = Script;
        start.ArgumentList.Clear();
        Array.ForEach(
            ["--quiet", "--return", "--command", $"stty cols 100 rows 30; {command}", "/dev/null"],
            start.ArgumentList.Add);
        start.Environment["TERM"] = "xterm";
        using Process terminal = Process.Start(start)!;
        using var patience = new CancellationTokenSource(TimeSpan.FromMinutes(1));
        using CancellationTokenRegistration giveUp =
            patience.Token.Register(() => terminal.Kill(entireProcessTree: true));

        string shown = "";
        while (!Regex.IsMatch(shown, @"reading \(\d+\.\d s\)"))
        {
            int letter = terminal.StandardOutput.Read();
            Assert.True(letter >= 0, $"No live line in: {shown}");
            shown += (char)letter;
        }

        await File.WriteAllTextAsync(folder.PathOf("pipe"), "0 1\n1 2\n0 2\n");
        shown += await terminal.StandardOutput.ReadToEndAsync();
        await terminal.WaitForExitAsync();

        Assert.Equal(0, terminal.ExitCode);
        Assert.Matches(@"reading \(\d+\.\d s\)\r {10,}\r +\d+\.\d\ds  read 3 vertices", shown);
        Assert.Matches(@"1 cluster from 16 inputs[^\r]*\r\n(\u001b[^a-z>]*[a-z>])*$", shown);
    }

    private Finished Run(params string[] options) =>
        Executable.Run(folder, ["run", "--partitions", "runs.csv", "--in-process", .. options]).Succeeded();

    private string Page() => Regex.Replace(File.ReadAllText(folder.PathOf("r.html")), "base64,[^\"]*", "");

    private void WriteTable(int vertices, int inputs, Func<int, int, string> label)
    {
        IEnumerable<int> columns = Enumerable.Range(0, inputs);
        folder.Write("runs.csv", $"id,{string.Join(',', columns.Select(input => $"r{input}"))}\n" + string.Concat(
            Enumerable.Range(0, vertices)
                .Select(vertex => $"v{vertex},{string.Join(',', columns.Select(input => label(vertex, input)))}\n")));
    }
}
