using System.Globalization;
using System.Text;
using ConsensusCluster.Core;

namespace ConsensusCluster.Formats.Tests;

public sealed class EveryFormatTests : Inputs
{
    [Theory]
    [InlineData(1, 12)]
    [InlineData(2, 40)]
    [InlineData(3, 900)]
    public void OneCaseInEveryFormatGivesOneGraphAndOnePartition(int seed, int size)
    {
        var sample = new RandomCase(seed, size);
        string cells = Folder.PathOf("cells.h5ad");
        sample.WriteAnnData(cells);
        string[] graphs = [cells, .. sample.Graphs().Select(file => Save(file.Key, file.Value))];
        string[] partitions =
            [cells + ":leiden_*", cells + ":plain", .. sample.Partitions().Select(file => Save(file.Key, file.Value))];
        foreach ((string graph, string partition) in graphs.SelectMany(graph =>
            partitions.Select(partition => (graph, partition))))
        {
            // An edge list has no order, so its ids must be those of the partition.
            bool named = partition.Contains("named", StringComparison.Ordinal)
                || partition.StartsWith(cells, StringComparison.Ordinal);
            var request = new InputRequest { Graph = graph, Partitions = [partition] };
            if (Path.GetFileName(graph) == (named ? "numbers.txt" : "names.csv"))
            {
                Assert.NotEmpty(Refusal(request));
                continue;
            }

            LoadedInputs inputs = InputLoader.Load(request);
            AssertGraph(sample, inputs);
            Assert.Equal(Partition.FromLabels(sample.Labels), inputs.Partitions[0].Partition);
        }

        Array.ForEach(graphs, graph => AssertGraph(sample, InputLoader.Load(new InputRequest { Graph = graph })));
    }

    [Theory]
    [InlineData("numbers.txt", "clusters")]
    [InlineData("names.csv", "named.csv")]
    [InlineData("g.mtx", "pairs")]
    public void FilesOfManyBlocksReadAlikeOnAnyThreadsAndFaultsKeepTheirLine(string graph, string partition)
    {
        var sample = new RandomCase(4, 40_000);
        string text = sample.Graphs()[graph];
        var request =
            new InputRequest
            {
                Graph =
                Save(graph, text),
                Partitions = [Save(partition, sample.Partitions()[partition])]
            };
        foreach (InputRequest variant in new[] { request
            with { Threads = 1 }, request with { Threads = 3 }, request with { Threads = 3, Partitions = [] } })
        {
            AssertGraph(sample, InputLoader.Load(variant));
        }

        Assert.Equal(Partition.FromLabels(sample.Labels), InputLoader.Load(request).Partitions[0].Partition);
        string[] lines = text.Split('\n');
        lines[70_000] = lines[100_000] = "oops";
        Save(graph, string.Join('\n', lines));
        Assert.StartsWith($"{graph}:70001: expected", Refusal(request with { Threads = 3 }), StringComparison.Ordinal);
    }

    [Fact]
    public void SmallPartitionsAreToldApartThoughTheyLookAlike()
    {
        var random = new Random(9);
        for (int trial = 0; trial < Trials / 2; trial++)
        {
            int size = random.Next(3, 14), spread = random.Next(1, size + 1);
            int[] labels = [.. Enumerable.Range(0, size).Select(_ => random.Next(spread))],
                order = [.. Enumerable.Range(0, size)];
            random.Shuffle(order.AsSpan(0, trial % 2 * size));
            string text = string.Join('\n', (trial % 3) switch
            {
                0 => order.GroupBy(vertex => labels[vertex]).Select(group => string.Join(' ', group)),
                1 => labels.Select(label => $"{label}"),
                _ => order.Select(vertex => $"{vertex} {labels[vertex]}"),
            });
            Partition read = Load($"%%MatrixMarket matrix coordinate pattern general\n{size} {size} 0\n", text)
                .Partitions[0].Partition;
            Assert.True(Partition.FromLabels(labels).Equals(read), text);
        }
    }

    [Fact]
    public void TheFastNumberParsersAgreeWithTheFramework()
    {
        var random = new Random(5);
        for (int trial = 0; trial < 20_000; trial++)
        {
            int number = random.Next(1_000_000_000) / (int)Math.Pow(10, random.Next(9));
            string digits = number.ToString(CultureInfo.InvariantCulture);
            byte[] text = [
                .. Encoding.ASCII.GetBytes(digits), (byte)(('9' + 1 + random.Next(246)) % 256),
                .. "1234567890123456"u8];
            Assert.Equal((digits.Length, number), (Numbers.ScanInteger(text, 0, out int scanned), scanned));

            double real = (random.NextDouble() - 0.5) * Math.Pow(10, random.Next(-25, 25));
            string written = real.ToString(trial % 2 == 0 ? "R" : "F30", CultureInfo.InvariantCulture);
            Assert.True(Numbers.TryParseReal(Encoding.ASCII.GetBytes(written), out float parsed));
            Assert.InRange(parsed / double.Parse(written, CultureInfo.InvariantCulture), 1 - 2e-7, 1 + 2e-7);
        }
    }

    [Fact]
    public void DamagedFilesGiveAResultOrAnInputError()
    {
        var sample = new RandomCase(6, 14);
        sample.WriteAnnData(Folder.PathOf("cells.h5ad"));
        (string Name, byte[] Bytes)[] graphs = [.. sample.Graphs().Select(Bytes)],
            partitions = [.. sample.Partitions().Select(Bytes)];
        byte[] cells = File.ReadAllBytes(Folder.PathOf("cells.h5ad"));
        var random = new Random(7);
        (int read, int refused) = (0, 0);
        for (int trial = 0; trial < Trials; trial++)
        {
            (string Name, byte[] Bytes) graph = graphs[random.Next(graphs.Length)],
                partition = partitions[random.Next(partitions.Length)];
            int damaged = random.Next(4);
            InputRequest request = trial % 20 == 0
                ? new() { Graph = Save("cells.h5ad", Mutate(cells, random)), Columns = ["*"] }
                : new()
                {
                    Graph = damaged == 3 ? null
                        : Save(graph.Name, damaged < 2 ? Mutate(graph.Bytes, random) : graph.Bytes),
                    Partitions = damaged == 0
                    ? []
                    : [Save(partition.Name, damaged >= 2 ? Mutate(partition.Bytes, random) : partition.Bytes)],
                    PartitionFormat = (PartitionFormat)Math.Max(0, random.Next(-20, 7)),
                    GraphFormat = (GraphFormat)Math.Max(0, random.Next(-20, 8)),
                };
            try
            {
                LoadedInputs inputs = InputLoader.Load(request with { MemoryLimit = 100_000_000 });
                Assert.All(inputs.Partitions, named => Assert.Equal(inputs.Ids.Count, named.Partition.VertexCount));
                Assert.Equal(inputs.Ids.Count, inputs.Graph?.VertexCount ?? inputs.Ids.Count);
                Assert.Equal(inputs.Ids.Count, RowIds(inputs).Distinct().Count());
                read++;
            }
            catch (InputException error)
            {
                Assert.DoesNotContain('\n', error.Message);
                refused++;
            }
        }

        Assert.True(read > Trials / 10 && refused > Trials / 10, $"{read} read, {refused} refused");

        static (string, byte[]) Bytes(KeyValuePair<string, string> file) =>
            (file.Key, Encoding.UTF8.GetBytes(file.Value));
    }

    [Fact]
    public void AnnDataNamesWhatItOffers()
    {
        string cells = Folder.PathOf("cells.h5ad");
        new RandomCase(8, 20).WriteAnnData(cells);
        LoadedInputs inputs =
            InputLoader.Load(new InputRequest { Graph = cells, Columns = ["gappy"], Truth = "plain" });
        Assert.Equal((3, "c19", 20), (inputs.UnclusteredLabels, inputs.Ids[19], inputs.Truth!.VertexCount));
        Assert.Contains("'leiden_1'", Refusal(new InputRequest { Partitions = [cells] }), StringComparison.Ordinal);
        Assert.Contains(
            "one of 'connectivities'", Refusal(new InputRequest { Graph = cells, GraphKey = "snn" }),
            StringComparison.Ordinal);
    }

    [Fact]
    public void LzfCopiesMayOverlapTheirOwnOutput() =>
        Assert.Equal(
            "abababababababab!aba"u8,
            LzfFilter.Decompress([1, (byte)'a', (byte)'b', 7 << 5, 5, 1, 0, (byte)'!', 1 << 5, 4], 0));

    // The counts are igraph's for the simplified undirected graph, and h5py's for the upper triangle.
    [SharedDataTheory]
    [InlineData("email-Eu-core.txt", "email-Eu-core-department-labels.txt", 1005, 16_064, 42)]
    [InlineData("football.gml", null, 115, 613, null)]
    [InlineData("polblogs.net", null, 1490, 16_715, null)]
    [InlineData("pbmc68k_legacy.h5ad", "pbmc68k_legacy.h5ad:louvain", 700, 4996, 11)]
    [InlineData("pbmc68k_reduced.h5ad", "pbmc68k_legacy.h5ad:bulk_labels", 700, 4996, 10)]
    public void RealFilesHaveTheirKnownCounts(string graph, string? labels, int vertices, long edges, int? communities)
    {
        string raw = Path.Combine(Repository.SharedData, "raw");
        LoadedInputs inputs =
            InputLoader.Load(
                new InputRequest
                {
                    Graph = Path.Combine(raw, graph),
                    Truth = labels is null
                    ? null
                    : Path.Combine(raw, labels)
                });
        Assert.Equal(
            (vertices, edges, communities),
            (inputs.Graph!.VertexCount, inputs.Graph.EdgeCount, inputs.Truth?.CommunityCount));
    }

    private static int Trials =>
        int.TryParse(Environment.GetEnvironmentVariable("MUTATION_TRIALS"), out int trials) ? trials : 2000;

    private static void AssertGraph(RandomCase sample, LoadedInputs inputs)
    {
        Graph graph = inputs.Graph!;
        Assert.Equal((sample.Size, sample.Edges.Length), (graph.VertexCount, graph.EdgeCount));
        Assert.DoesNotContain(
            sample.Edges,
            edge => graph.EarlierWeights(edge.V)[graph.EarlierNeighbours(edge.V).IndexOf(edge.U)] != edge.Weight);
    }

    private static byte[] Mutate(byte[] original, Random random)
    {
        string[] pieces = [
            "\n", "\r", " ", "\t", ",", ";", "\"", "'", "#", "*", "[", "]", "<", "-1", "0", "1", "99999999",
            "2147483647", "99999999999999999999", "1e+09", "NA", "é", "id"];
        List<byte> bytes = [.. original];
        for (int changes = random.Next(1, 4); changes > 0 && bytes.Count > 0; changes--)
        {
            // Headers decide the most, so the start gets half of the damage.
            int at = random.Next(random.Next(2) == 0 ? bytes.Count : Math.Min(bytes.Count, 70)), kind = random.Next(6);
            bytes.RemoveRange(at, kind switch
            {
                0 =>
                bytes.Count - at,
                1 => Math.Min(bytes.Count - at, random.Next(12)),
                2 or 3 => 1,
                _ => 0
            });
            bytes.InsertRange(at, kind == 2
                ? [(byte)random.Next(256)]
                : kind > 2 ? Encoding.UTF8.GetBytes(pieces[random.Next(pieces.Length)]) : []);
        }

        return [.. bytes];
    }
}
