using System.Diagnostics;

namespace ConsensusCluster.Cli.Tests;

[Collection(nameof(ClusterJob))]
public sealed class HeapCapTests(ClusterJob job) : ClusterTest(job)
{
    private const int Vertices = 8000, EdgesEach = 1500, Workers = 3;

    [Fact]
    public void WorkersTakeAJobThatOneNodeOfTheirSizeRefuses()
    {
        string[] inputs = WriteJob();
        string expected = Executable.Run(Folder, ["run", .. inputs, "--in-process"]).Succeeded().Output;

        Finished alone = Executable.Run(Capped(["run", .. inputs]));
        Assert.NotEqual(0, alone.Status);
        Assert.Contains("needs about", alone.LogLines[^1]);

        for (int worker = 0; worker < Workers; worker++)
        {
            Start(Capped("worker", "--join", Address, "--threads", "1", "--data", "shared")).Follow();
        }

        Assert.Equal(Workers, ReadersOfJob());

        // Outside the workers' folder, the coordinator has to stream it.
        File.Move(Folder.PathOf(inputs[1]), Folder.PathOf(inputs[1] = "graph.mtx"));
        Assert.Equal(0, ReadersOfJob());

        int ReadersOfJob()
        {
            NodeProcess coordinator = Start(
                Capped(["run", .. inputs, "--listen", Address, "--workers", $"{Workers}", "--output", "out.tsv"]));
            AssertResult(coordinator, expected);
            return Assert.Single(coordinator.Events("loading")).GetProperty("readers").GetInt32();
        }
    }

    private ProcessStartInfo Capped(params string[] arguments)
    {
        ProcessStartInfo start = Executable.StartInfo(Folder.Root, arguments);
        start.Environment["DOTNET_GCHeapHardLimit"] = $"{140_000_000:x}";
        return start;
    }

    // A ring in which each vertex has the next 1,500 as neighbours, cut into arcs at five different places.
    private string[] WriteJob()
    {
        Directory.CreateDirectory(Folder.PathOf("shared"));
        string[] names = [.. Enumerable.Range(1, Vertices).Select(number => $"{number} ")];
        using (var graph = new StreamWriter(Folder.PathOf("shared/graph.mtx")))
        {
            graph.WriteLine("%%MatrixMarket matrix coordinate pattern general");
            graph.WriteLine($"{Vertices} {Vertices} {Vertices * EdgesEach}");
            for (int edge = 0; edge < Vertices * EdgesEach; edge++)
            {
                (int vertex, int step) = Math.DivRem(edge, EdgesEach);
                graph.Write(names[vertex]);
                graph.WriteLine(names[(vertex + step + 1) % Vertices]);
            }
        }

        string Partition(int input) => Folder.Write(
            $"run{input}.txt",
            string.Concat(Enumerable.Range(0, Vertices).Select(v => $"{(v + (70 * input)) / 500}\n")));
        return ["--graph", "shared/graph.mtx", "--partitions", .. Enumerable.Range(0, 5).Select(Partition)];
    }
}
