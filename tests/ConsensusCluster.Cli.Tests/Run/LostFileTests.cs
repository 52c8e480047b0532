using System.Diagnostics;
using System.Text.Json;

namespace ConsensusCluster.Cli.Tests;

/// <summary>No output may destroy an input or another output, and no run may count twice.</summary>
public sealed class LostFileTests : IDisposable
{
    private const string Table = "id,r1,r2\n0,0,0\n1,0,0\n2,0,1\n3,1,1\n4,1,1\n5,1,1\n6,2,2\n";

    private readonly TempFolder folder = new();

    public LostFileTests() => Cases.WriteTiny(folder);

    public void Dispose() => folder.Dispose();

    [UnixFact]
    public void EveryClashIsRefusedAndNoFileChanges()
    {
        folder.Write("in.csv", Table);
        folder.Write("out.group-1.csv", Table);
        folder.Write("my.conf", "");
        File.CreateSymbolicLink(folder.PathOf("link.csv"), "in.csv");
        File.CreateSymbolicLink(folder.PathOf("graph.soln"), "g.mtx");
        Directory.CreateSymbolicLink(folder.PathOf("here"), ".");
        Array.ForEach(["runs", "certs"], name => Directory.CreateDirectory(folder.PathOf(name)));
        folder.Write("runs/leiden-00.soln", "0 1 2\n3 4 5 6\n");
        folder.Write("certs/node.key", "a key");
        string[] commands =
        [
            "run --partitions in.csv:r* --output in.csv",
            "run --partitions in.csv --output link.csv",
            "run --partitions in.csv --report here/in.csv",
            "run --partitions out.group-1.csv --group auto --output out.csv",
            "run --partitions in.csv --group auto --output new.csv --summary new.group-2.csv",
            "run --partitions in.csv --summary both --report here/both",
            "run --partitions in.csv --config my.conf --summary ./my.conf",
            "run --partitions in.csv --listen 127.0.0.1:0 --tls certs --report certs/node.key",
            "run --partitions in.csv --checkpoint saved --summary saved",
            "run --partitions in.csv --checkpoint runs --summary here/runs/search-1.checkpoint",
            "run --graph g.mtx --truth in.csv:r1 --save-partitions link.csv",
            "run --graph g.mtx --partitions runs --detect leiden --seed 2 --save-partitions here/runs",
            "run --graph g.mtx --save-partitions runs --output runs/leiden-01.soln",
            "scan --graph g.mtx --output graph.soln",
            "scan --graph g.mtx --truth runs/leiden-00.soln --save-partitions runs",
            "--graph-file g.mtx --input-prefix g --k 3 --output-prefix graph",
        ];
        string[] before = Contents();

        Assert.All(commands, command => Cases.AssertRefused(folder, "writing", command.Split(' ')));
        Assert.Equal(before, Contents());
    }

    [LinuxFact]
    public void NoCommandPrintsIntoItsInput()
    {
        folder.Write("in.csv", Table);
        Assert.All(["run --partitions", "groups --partitions", "compare", "inspect"], command =>
        {
            ProcessStartInfo start = Executable.StartInfo(folder.Root, [.. command.Split(' '), "in.csv"]);
            string[] shell = ["-c", "exec \"$@\" >> in.csv", "sh", start.FileName];
            Array.ForEach([.. shell.Index()], word => start.ArgumentList.Insert(word.Index, word.Item));
            start.FileName = "/bin/sh";
            Assert.Contains("writing it would lose", Executable.Run(start).Log);
        });
        Assert.Equal(Table, File.ReadAllText(folder.PathOf("in.csv")));
    }

    [Fact]
    public void AFileThatCountsTwiceAndAnEarlierResultAreReported()
    {
        folder.Write("in.csv", Table);
        folder.Write(
            "old.csv",
            "vertex,cluster,confidence\n" + string.Concat(Enumerable.Range(0, 7).Select(id => $"{id},0,1\n")));
        string log = Executable.Run(folder, "run", "--in-process", "--partitions", "*.csv", "./in.csv").Succeeded().Log;
        Assert.Contains("./in.csv: is the file in.csv again", log);
        Assert.Contains("old.csv: is an earlier consensus", log);
    }

    [Fact]
    public void ASecondJobMayReplaceTheOutputsOfTheFirstInOneFolder()
    {
        string[] job =
        [
            "run", "--graph", "g.mtx", "--runs", "2",
            "--save-partitions", "out", "--checkpoint", "out", "--output", "g.tsv",
        ];
        Assert.Equal(
            Cases.Summary(folder, job).Number("total_distance"), Cases.Summary(folder, job).Number("total_distance"));
    }

    [Theory]
    [InlineData("runs.csv")]
    [InlineData("runs")]
    public void SavedRunsCountOnceWithTheirSeedAndKeepTheirNamesApartWithAnother(string saved)
    {
        string[] detect = ["run", "--graph", Executable.ExampleGraph, "--detect", "leiden:resolution=4", "--runs", "3"];
        Cases.Summary(folder, [.. detect, "--save-partitions", saved]);

        Finished same = Executable.Run(folder, [.. detect, "--partitions", saved, "--in-process"]).Succeeded();
        Assert.Contains("3 of the runs made here are among the given partitions, and count once", same.Log);
        Assert.Contains("from 3 inputs", same.LogLines[^1]);

        Cases.Summary(folder, [.. detect, "--partitions", saved, "--seed", "2", "--save-partitions", "more.csv"]);
        JsonElement all =
            Cases.Summary(folder, [.. detect, "--partitions", saved, "more.csv", "--seed", "3", "--report", "r.html"]);
        Assert.Equal(
            all.Number("partitions"), all.GetProperty("groups")[0].Deserialize<string[]>()!.Distinct().Count());
        Assert.InRange(all.Number("partitions"), 7, 9);
    }

    [LinuxFact]
    public void AFailingReportCostsNeitherTheResultNorTheSummary()
    {
        Finished run = Executable.Run(
            folder,
            [
                .. Cases.WriteTiny(folder), "--in-process",
                "--output", "out.soln", "--summary", "s.json", "--report", "/dev/full",
            ]);

        Assert.Equal(2, run.Status);
        Assert.StartsWith("error: /dev/full: cannot be written", run.LogLines[^1]);
        Assert.Equal("0 1 2\n3 4 5\n6\n", File.ReadAllText(folder.PathOf("out.soln")));
        Assert.Equal(3, JsonElement.Parse(File.ReadAllText(folder.PathOf("s.json"))).Number("clusters"));
    }

    private string[] Contents() =>
    [
        .. ((string[])["", "runs", "certs"]).SelectMany(name => Directory.GetFiles(folder.PathOf(name)))
            .Order(StringComparer.Ordinal).Select(path => $"{path}: {File.ReadAllText(path)}"),
    ];
}
