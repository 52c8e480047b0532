using System.Diagnostics;
using ConsensusCluster.Core;

namespace ConsensusCluster.Formats.Tests;

public sealed class WriterTests : Inputs
{
    private static readonly Partition Three = Partition.FromLabels([5, 9, 9]);

    [Theory]
    [InlineData("out.soln", "20 900\n5\n")]
    [InlineData(
        "out.tsv", "vertex\tcluster\tconfidence\trunner_up\n900\t0\t1.0000\t\n5\t1\t0.0313\t0\n20\t0\t0.6667\t1\n")]
    [InlineData("out.CSV", "vertex,cluster,confidence,runner_up\n900,0,1.0000,\n5,1,0.0313,0\n20,0,0.6667,1\n")]
    public void TheExtensionPicksTheFormAndRowsFollowTheTable(string name, string expected)
    {
        VertexIds ids = Load(null, "id,r\n900,1\n5,1\n20,1\n").Ids;
        (double[] confidence, int[] runnerUp) = ([0.03125, 2.0 / 3, 0.99999], [0, 1, -1]);
        ResultWriter.Write(
            Folder.PathOf(name), Three, ids,
            [new ResultColumn("confidence", confidence), new ResultColumn("runner_up", runnerUp)]);
        Assert.Equal(expected, File.ReadAllText(Folder.PathOf(name)));
    }

    [Fact]
    public void NumbersOfEveryLengthAreWrittenAsTheRuntimeWritesThem()
    {
        long[] numbers = [.. Enumerable.Range(0, 13).Select(power => (long)Math.Pow(10, power))
            .SelectMany(round => new[] { round - 1, round, round + 1, -round })];
        using var stream = new MemoryStream();
        var output = new TextOutput(stream);
        string expected = "";
        foreach (long number in numbers)
        {
            output.Write(number);
            output.Write(' ');
            output.WriteFourDecimals(number / 10_000.0);
            output.Write('\n');
            expected += FormattableString.Invariant($"{number} {number / 10_000.0:F4}\n");
        }

        output.Flush();
        Assert.Equal(expected, System.Text.Encoding.UTF8.GetString(stream.ToArray()));
    }

    [Fact]
    public void NamesInCsvAreNotFormulas()
    {
        ResultWriter.Write(Folder.PathOf("out.csv"), Three, VertexIds.FromNames(["=1+1", "@a,b", "007"]));
        Assert.Equal("vertex,cluster\n'=1+1,1\n\"'@a,b\",0\n007,0\n", File.ReadAllText(Folder.PathOf("out.csv")));
    }

    [Theory]
    [InlineData("out.soln")]
    [InlineData("out.tsv")]
    [InlineData("out.csv")]
    public void WhatIsWrittenReadsBack(string name)
    {
        string[] pieces = [
            "a", "B", "7", "0", " ", ",", ";", "\t", "\"", "'", "=", "-", "#", "%", "é", "\\", "|", "NA", "*", "cell",
            "."];
        var random = new Random(1);
        for (int trial = 0; trial < 400; trial++)
        {
            string[] names = [.. Enumerable.Range(0, random.Next(1, 12))
                .Select(_ => string.Concat(random.GetItems(pieces, random.Next(1, 5))))
                .Where(text => !text.Contains(".0", StringComparison.Ordinal)).Append("z").Distinct()];
            var ids = VertexIds.FromNames(names);
            var partition = Partition.FromLabels([.. names.Select(_ => random.Next(4))]);
            ResultWriter.Write(
                Folder.PathOf(name), partition, ids, [new ResultColumn("confidence", new double[names.Length])]);

            LoadedInputs back = InputLoader.Load(new InputRequest { Partitions = [Folder.PathOf(name)] });
            Assert.Equal(Groups(partition, ids), Groups(Assert.Single(back.Partitions).Partition, back.Ids));
        }

        static string[] Groups(
            Partition partition,
            VertexIds ids) => [.. Enumerable.Range(0, ids.Count)
                .GroupBy(vertex => partition[vertex], vertex => ids[vertex])
            .Select(group => string.Join('\n', group.Order(StringComparer.Ordinal))).Order(StringComparer.Ordinal)];
    }

    [Fact]
    public void ALabelTableAndAMatrixReadBack()
    {
        LoadedInputs inputs = Load("0 1 0.1\n1 2 3e-9\n", "0 1\n2 3\n", "0\n1 2 3\n");
        NamedPartition[] named = [
            inputs.Partitions[0] with { Name = "leiden:resolution=0.5,seed=1" },
            inputs.Partitions[1] with { Name = "cluster" }];
        ResultWriter.WriteTable(Folder.PathOf("runs.csv"), named, inputs.Ids);
        MatrixMarketWriter.Write(Folder.PathOf("g.mtx"), inputs.Graph!);

        LoadedInputs back =
            InputLoader.Load(
                new InputRequest { Graph = Folder.PathOf("g.mtx"), Partitions = [Folder.PathOf("runs.csv")] });
        Assert.Equal(named, back.Partitions);
        Assert.Equal("0-1:0.1 1-2:3E-09", Edges(back));
    }

    [Fact]
    public void AFailedWriteLeavesTheOldFileAndNothingElse()
    {
        string path = Save("out.tsv", "old");
        AtomicFile.CheckWritable(path);
        AtomicFile.CheckWritable(Folder.PathOf("new.tsv"));
        Assert.Throws<OperationCanceledException>(() => AtomicFile.Write(path, stream =>
        {
            stream.Write(new byte[100_000]);
            throw new OperationCanceledException();
        }));
        Assert.Equal([path], Directory.GetFiles(Folder.Root));
        Assert.Equal("old", File.ReadAllText(path));
    }

    [Fact]
    public void AnUnusablePathIsFoundBeforehand()
    {
        Assert.Contains(
            "its folder does not exist",
            Assert.Throws<InputException>(() => AtomicFile.CheckWritable(Folder.PathOf("no/out.tsv"))).Message,
            StringComparison.Ordinal);
        Assert.Contains(
            "it is a folder", Assert.Throws<InputException>(() => AtomicFile.CheckWritable(Folder.Root)).Message,
            StringComparison.Ordinal);
        Assert.Throws<InputException>(() => AtomicFile.CheckWritable(Folder.PathOf(new string('x', 300))));
        Assert.Contains(
            ".tsv or .csv", Assert.Throws<InputException>(() => ResultWriter.FormatOf("out.xlsx")).Message,
            StringComparison.Ordinal);
    }

    [UnixFact]
    public void ALinkIsFollowedAndStays()
    {
        string target = Save("target.tsv", "old"), link = Folder.PathOf("link.tsv");
        File.CreateSymbolicLink(link, "target.tsv");
        AtomicFile.Write(link, stream => stream.Write("new"u8));
        Assert.Equal(("new", "target.tsv"), (File.ReadAllText(target), new FileInfo(link).LinkTarget));
    }

    [UnixFact]
    public async Task APipeIsWrittenAndReadInPlace()
    {
        string pipe = Folder.PathOf("pipe");
        using (Process maker = Process.Start("mkfifo", [pipe]))
        {
            await maker.WaitForExitAsync();
        }

        AtomicFile.CheckWritable(pipe);
        Task<LoadedInputs> reading = Task.Run(() => InputLoader.Load(new InputRequest { Graph = pipe }));
        Task writing = Task.Run(() => AtomicFile.Write(pipe, stream => stream.Write("1 2\n2 3\n"u8)));
        await Task.WhenAll(reading, writing).WaitAsync(TimeSpan.FromMinutes(1));
        Assert.Equal(("1-2 2-3", 0), (Edges(await reading), new FileInfo(pipe).Length));
    }
}
