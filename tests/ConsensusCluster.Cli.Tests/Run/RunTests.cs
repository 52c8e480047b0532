using System.Diagnostics;
using System.Runtime.Intrinsics;
using System.Text.Json;

namespace ConsensusCluster.Cli.Tests;

public sealed class RunTests : IDisposable
{
    private readonly TempFolder folder = new();

    public void Dispose() => folder.Dispose();

    [Fact]
    public void TheDefaultRunWritesATableLogsItsRoundsAndLeavesNothingBehind()
    {
        Finished run = Executable.Run(folder, [.. Cases.WriteTiny(folder), "--log-format", "json"]).Succeeded();

        Assert.Equal(
            "vertex\tcluster\tconfidence\trunner_up\n0\t0\t0.8333\t1\n1\t0\t0.8333\t1\n2\t0\t0.6667\t1\n"
                + "3\t1\t0.6667\t0\n4\t1\t0.8333\t2\n5\t1\t0.8333\t2\n6\t2\t0.6667\t1\n",
            run.Output);
        JsonElement[] rounds = run.Events("round");
        Assert.Equal(Enumerable.Range(1, rounds.Length), rounds.Select(round => (int)round.Number("round")));
        Assert.Equal(
            (0, 0, 3, 12, 1),
            (
                rounds[^1].Number("proposed"), rounds[^1].Number("applied"), rounds[^1].Number("clusters"),
                rounds[^1].Number("total_distance"), rounds[^1].Number("nodes")));
        Assert.True(rounds[0].GetProperty("seconds").GetDouble() > 0);
        Assert.DoesNotContain("akka", run.Log, StringComparison.OrdinalIgnoreCase);
        Assert.Equal(["g.0", "g.1", "g.2", "g.mtx"], folder.Files());
    }

    [Fact]
    public void BoundGivesTheExactBoundWhereTheDefaultIsAQuickOne()
    {
        // So many distinct rows that the exact bound is not cheap.
        const int Vertices = 14_000, Inputs = 32;
        var random = new Random(1);
        byte[][] rows = [.. Enumerable.Range(0, Vertices).Select(vertex => Enumerable.Range(0, Inputs)
            .Select(_ => (byte)(random.Next(3) == 0 ? random.Next(6) : vertex % 6)).ToArray())];
        folder.Write("runs.csv", $"id,r{string.Join(",r", Enumerable.Range(0, Inputs))}\n"
            + string.Concat(rows.Select((row, vertex) => $"v{vertex},{string.Join(',', row)}\n")));
        long minorities = Enumerable.Range(0, Vertices).AsParallel().Sum(u => rows.Take(u).Sum(row =>
        {
            Vector256<byte> equal = Vector256.Equals(Vector256.Create(rows[u]), Vector256.Create(row));
            long joined = uint.PopCount(equal.ExtractMostSignificantBits());
            return Math.Min(joined, Inputs - joined);
        }));
        string[] job = ["run", "--partitions", "runs.csv", "--output", "out.soln"];

        JsonElement quick = Cases.Summary(folder, job), exact = Cases.Summary(folder, [.. job, "--bound"]);

        Assert.False(quick.GetProperty("lower_bound_exact").GetBoolean());
        Assert.InRange(quick.Number("lower_bound"), 1, minorities - 1);
        Assert.True(exact.GetProperty("lower_bound_exact").GetBoolean());
        Assert.Equal(minorities, exact.Number("lower_bound"));
    }

    [Fact]
    public void TheSummaryHasTheRunsFigures()
    {
        JsonElement summary =
            Cases.Summary(folder, [.. Cases.WriteTiny(folder), "--output", "out.soln", "--truth", "g.0"]);

        Assert.Equal("0 1 2\n3 4 5\n6\n", File.ReadAllText(folder.PathOf("out.soln")));
        Assert.Equal(
            (7, 7, 3, 3),
            (
                summary.Number("vertices"), summary.Number("edges"), summary.Number("partitions"),
                summary.Number("clusters")));
        Assert.Equal((12, 11), (summary.Number("total_distance"), summary.Number("lower_bound")));
        Assert.Superset(
            new HashSet<string> { "read", "solve", "write" },
            summary.GetProperty("seconds").EnumerateObject().Select(phase => phase.Name).ToHashSet());
        Assert.Equal(
            [0, 5, 7],
            summary.GetProperty("input_distances").EnumerateArray().Select(input => input.Number("distance")));
        Assert.Equal([0.7778, 0.7778, 0.6667], summary.GetProperty("cluster_details").EnumerateArray()
            .Select(cluster => cluster.GetProperty("stability").GetDouble()));
        JsonElement mirkin = summary.GetProperty("truth").GetProperty("mirkin");
        Assert.Equal(
            (0, 4, 0, 7),
            (
                mirkin.Number("consensus"), mirkin.Number("inputs_mean"), mirkin.Number("inputs_min"),
                mirkin.Number("inputs_max")));
    }

    [Theory]
    [InlineData]
    [InlineData("--refine")]
    public async Task EveryWayOfRunningGivesTheSameBytesAlsoAtOnce(params string[] options)
    {
        Executable.Run(folder, "generate", "lfr", "--vertices", "3000", "--mu", "0.5", "--seed", "3", "--output", "g")
            .Succeeded();
        Executable.Run(
            folder, "run", "--graph", "g.mtx", "--detect", "louvain", "--runs", "9", "--save-partitions", "runs",
            "--in-process").Succeeded();
        string[] inputs = [.. Directory.GetFiles(folder.PathOf("runs")).Order(StringComparer.Ordinal)];

        Task<string> Run(string[] partitions, string[] how, string intrinsics = "1") => Task.Run(() =>
        {
            ProcessStartInfo start = Executable.StartInfo(
                folder.Root, ["run", "--graph", "g.mtx", "--partitions", .. partitions, .. options, .. how]);
            start.Environment["DOTNET_EnableHWIntrinsic"] = intrinsics;
            return Executable.Run(start).Succeeded().Output;
        });
        string[] outputs = await Task.WhenAll(
            Run(inputs, ["--threads", "1", "--shards", "1"]),
            Run(inputs, ["--threads", "2", "--shards", "7"]),
            Run([.. inputs.Reverse()], ["--in-process"]),
            Run(inputs, ["--in-process"], intrinsics: "0"));

        Assert.Equal(3001, outputs[0].Count('\n'));
        Assert.Single(outputs.Distinct());
    }

    [Fact]
    public void PamconsCommandLineWorksAndARoundCapSaysSo()
    {
        Cases.WriteTiny(folder);
        string[] pamcon = ["--graph-file", "g.mtx", "--input-prefix", "g", "--k", "3", "--output-prefix", "out"];
        ProcessStartInfo start = Executable.StartInfo(folder.Root, [.. pamcon, "--niter", "100"]);
        start.Environment["OMP_NUM_THREADS"] = "2,1";

        Assert.DoesNotContain("warning", Executable.Run(start).Succeeded().Log);
        Assert.Equal("0 1 2\n3 4 5\n6\n", File.ReadAllText(folder.PathOf("out.soln")));
        Assert.Contains(
            "stopped at the cap of 1 round",
            Executable.Run(folder, [.. pamcon, "--niter", "1", "--verbose"]).Succeeded().Log);

        Executable.Run(folder, [.. pamcon, "--pre-proc-threshold", "0.15"]).Succeeded();
        Assert.Equal(
            ["out.soln", "out.soln-0", "out.soln-1"],
            folder.Files().Where(name => name.StartsWith("out", StringComparison.Ordinal)));
        Assert.Equal("0 1 2 3\n4 5 6\n", File.ReadAllText(folder.PathOf("out.soln-1")));
    }

    [Fact]
    public void EachGroupGetsItsConsensusBesideTheOutput()
    {
        string[] columns = ["a1", "a2", "a3", "b1", "b2"];
        folder.Write(
            "runs.csv",
            $"id,{string.Join(',', columns)}\n" + string.Concat(
                Enumerable.Range(0, 36).Select(v => $"v{v},{v / 6},{v / 6},{v / 6},{v % 6},{v % 6}\n")));

        Assert.Contains(
            "distinct groups",
            Executable.Run(folder, "run", "--partitions", "runs.csv", "--in-process").Succeeded().Log);
        JsonElement summary =
            Cases.Summary(folder, "run", "--partitions", "runs.csv", "--group", "auto", "--output", "out.soln");

        Assert.Equal([columns[..3], columns[3..]], summary.GetProperty("groups").Deserialize<string[][]>());
        Assert.StartsWith("v0 v1 v2 v3 v4 v5\n", File.ReadAllText(folder.PathOf("out.soln")));
        Assert.StartsWith("v0 v6 v12 v18 v24 v30\n", File.ReadAllText(folder.PathOf("out.group-1.soln")));
    }

    [Fact]
    public void WithoutEdgesAnInputWinsAndRefiningCatchesUp()
    {
        string[] tiny = Cases.WriteTiny(folder);
        folder.Write("g.mtx", "%%MatrixMarket matrix coordinate pattern symmetric\n7 7 0\n");

        Assert.Contains(
            "the input g.0 has a lower total distance, 12",
            Executable.Run(folder, [.. tiny, "--in-process"]).Succeeded().Log);
        Assert.Contains(
            "total distance 12 to them, at most 9.1% above the least possible",
            Executable.Run(folder, [.. tiny, "--refine"]).Succeeded().Log);
        Assert.Contains(
            "3 clusters (0 main ones, 3 without edges) from 1 input; total distance 0 to them, the least possible",
            Executable.Run(folder, tiny[..^2]).Succeeded().Log);
    }

    [Fact]
    public void AgreementAndMinSizeChangeThePartitionAndTheTotalDistanceFollows()
    {
        string[] tiny = Cases.WriteTiny(folder);
        JsonElement strict = Cases.Summary(folder, [.. tiny, "--agreement", "0.9"]);
        Assert.Equal((5, 16), (strict.Number("clusters"), strict.Number("total_distance")));

        JsonElement folded = Cases.Summary(folder, [.. tiny, "--agreement", "0.9", "--min-size", "2"]);
        Assert.Equal((3, 12), (folded.Number("clusters"), folded.Number("total_distance")));
        Assert.Equal(
            (2, 1),
            (
                folded.GetProperty("min_size").Number("moved"),
                folded.GetProperty("min_size").Number("without_neighbour")));
    }

    [Fact]
    public void HalvesAgreeBetterAsTheyGrow()
    {
        JsonElement[] halves =
            [.. Cases.Summary(folder, [.. Cases.Example, "--halves"]).GetProperty("halves").EnumerateArray()];
        Assert.Equal([1, 2, 4, 6], halves.Select(step => step.Number("inputs_each")));
        Assert.InRange(
            halves[^1].GetProperty("ari_mean").GetDouble(), halves[0].GetProperty("ari_mean").GetDouble() + 0.05, 1);
    }

    [Theory]
    [InlineData("run", "consensus run --graph cells.h5ad")]
    [InlineData("compare", "consensus compare consensus.tsv")]
    public void HelpShowsExamples(string command, string example)
    {
        Assert.Contains(example, Executable.Run(folder, command, "--help").Succeeded().Output);
        Assert.Contains(example, Executable.Run(folder).Succeeded().Output);
    }
}
