using BenchmarkDotNet.Attributes;
using ConsensusCluster.Formats;

namespace ConsensusCluster.Benchmarks;

/// <summary>
/// The readers on one thread, beside their floor: reading the graph's bytes once and counting its lines.
/// </summary>
[MemoryDiagnoser]
public class ReaderBenchmarks
{
    private readonly byte[] buffer = new byte[1 << 18];
    private string folder = "";

    [GlobalSetup]
    public void Prepare()
    {
        folder = Directory.CreateTempSubdirectory("consensus-benchmark-").FullName;
        Case input = Shapes.Make("planted", 200_000);
        input.Write(PathOf("g"));
        string[] edges = [.. File.ReadLines(PathOf("g.mtx")).Where(line => line[0] != '%').Skip(1)];
        File.WriteAllLines(PathOf("numbers.edges"), edges);
        File.WriteAllLines(PathOf("names.edges"),
            edges.Select(line => string.Join(' ', line.Split(' ')[..2].Select(end => $"cell-{end}"))));
        ResultWriter.WriteTable(PathOf("runs.csv"), [.. input.Partitions.Select(
            (run, i) => new NamedPartition($"run_{i}", run))], VertexIds.Range(input.Graph.VertexCount));
    }

    [GlobalCleanup]
    public void Remove() => Directory.Delete(folder, recursive: true);

    [Benchmark(Baseline = true)]
    public long BytesOnce()
    {
        using var file = new FileStream(PathOf("g.mtx"), FileMode.Open, FileAccess.Read, FileShare.Read, bufferSize: 0);
        long lines = 0;
        for (int read; (read = file.Read(buffer)) > 0;)
        {
            lines += buffer.AsSpan(0, read).Count((byte)'\n');
        }

        return lines;
    }

    [Benchmark]
    public LoadedInputs MatrixMarket() => Load(new() { Graph = PathOf("g.mtx") });

    [Benchmark]
    public LoadedInputs NumericEdgeList() => Load(new() { Graph = PathOf("numbers.edges") });

    [Benchmark]
    public LoadedInputs NamedEdgeList() => Load(new() { Graph = PathOf("names.edges") });

    [Benchmark]
    public LoadedInputs ClusterLists() =>
        Load(new() { Partitions = [.. Enumerable.Range(0, 16).Select(input => PathOf($"g.{input}"))] });

    [Benchmark]
    public LoadedInputs LabelTable() => Load(new() { Partitions = [PathOf("runs.csv")] });

    private static LoadedInputs Load(InputRequest request) => InputLoader.Load(request with { Threads = 1 });

    private string PathOf(string name) => Path.Combine(folder, name);
}
