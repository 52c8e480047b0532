using System.Diagnostics;
using System.Net;
using System.Net.Sockets;

namespace ConsensusCluster.Cli.Tests;

/// <summary>The files of one job, its local result, and certificates.</summary>
public sealed class ClusterJob : IDisposable
{
    public ClusterJob()
    {
        var data = new NoisyEnsemble(20_000);
        Folder.Write("graph.edges", string.Concat(data.Edges.Select(edge => $"{edge.U} {edge.V}\n")));
        string header = $"vertex,{string.Join(',', data.Labels.Select((_, input) => $"run{input}"))}\n";
        Folder.Write("runs.csv", header + string.Concat(
            Enumerable.Range(0, data.VertexCount)
                .Select(vertex => $"{vertex},{string.Join(',', data.Labels.Select(labels => labels[vertex]))}\n")));
        Expected = Executable.Run(Folder, ["run", .. Inputs, "--in-process"]).Succeeded().Output;
        Executable.Run(Folder, "certs", "certs").Succeeded();
    }

    public string Expected { get; }

    public string[] Graph => ["--graph", Folder.PathOf("graph.edges")];

    public string[] Inputs => [.. Graph, "--partitions", Folder.PathOf("runs.csv")];

    public string[] Tls => ["--tls", Folder.PathOf("certs")];

    private TempFolder Folder { get; } = new();

    public void Dispose() => Folder.Dispose();
}

/// <summary>Cluster tests run one at a time, since each starts several processes.</summary>
[CollectionDefinition(nameof(ClusterJob))]
public sealed class ClusterJobDefinition : ICollectionFixture<ClusterJob>;

/// <summary>Starts real processes on loopback, and ends whichever are left.</summary>
public abstract class ClusterTest(ClusterJob job) : IDisposable
{
    private readonly List<NodeProcess> nodes = [];

    protected ClusterJob Job => job;

    protected string Address { get; } = FreeAddress();

    private protected TempFolder Folder { get; } = new();

    public void Dispose()
    {
        nodes.ForEach(node => node.Dispose());
        Folder.Dispose();
        GC.SuppressFinalize(this);
    }

    private protected NodeProcess Start(params string[] arguments) =>
        Start(Executable.StartInfo(Folder.Root, arguments));

    private protected NodeProcess Start(ProcessStartInfo start)
    {
        nodes.Add(new NodeProcess(start));
        return nodes[^1];
    }

    private protected NodeProcess StartWorker() => Start(["worker", "--join", Address, "--threads", "1", .. job.Tls]);

    private protected NodeProcess StartCoordinator(params string[] arguments) =>
        Start(["run", "--listen", Address, "--output", "out.tsv", .. job.Tls, .. arguments]).Follow();

    private protected void AssertResult(NodeProcess coordinator, string expected)
    {
        coordinator.AssertExit(0);
        Assert.Equal(expected, File.ReadAllText(Folder.PathOf("out.tsv")));
        File.Delete(Folder.PathOf("out.tsv"));
    }

    // Below the range from which systems number outgoing connections, so that none takes the port meanwhile.
    private static string FreeAddress()
    {
        while (true)
        {
            using var listener = new TcpListener(IPAddress.Loopback, Random.Shared.Next(20_000, 30_000));
            try
            {
                listener.Start();
                return listener.LocalEndpoint.ToString()!;
            }
            catch (SocketException error) when (error.SocketErrorCode == SocketError.AddressAlreadyInUse)
            {
                // Try another.
            }
        }
    }
}
