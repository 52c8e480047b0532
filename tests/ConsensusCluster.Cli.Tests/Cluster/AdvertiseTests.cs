using System.Net;
using System.Net.Sockets;

namespace ConsensusCluster.Cli.Tests;

[Collection(nameof(ClusterJob))]
public sealed class AdvertiseTests(ClusterJob job) : ClusterTest(job)
{
    [Fact]
    public void AWorkerIsSentToTheAdvertisedPortAndWorksThroughIt()
    {
        using var published = new PortForwarder(IPEndPoint.Parse(Address));
        NodeProcess coordinator = StartCoordinator([.. Job.Inputs, "--advertise", published.Address]);
        NodeProcess worker = StartWorker().Follow();

        AssertResult(coordinator, Job.Expected);

        Assert.Equal(published.Address, coordinator.WaitFor("listening").GetProperty("address").GetString());
        Assert.Equal(published.Address, worker.WaitFor("redirected").GetProperty("coordinator").GetString());
    }

    [Fact]
    public void AHostAloneKeepsThePort()
    {
        NodeProcess coordinator = StartCoordinator([.. Job.Inputs, "--advertise", "localhost"]);

        string? address = coordinator.WaitFor("listening").GetProperty("address").GetString();

        Assert.Equal($"localhost:{IPEndPoint.Parse(Address).Port}", address);
    }

    /// <summary>Stands for a container's published port.</summary>
    private sealed class PortForwarder : IDisposable
    {
        private readonly TcpListener listener = new(IPAddress.Loopback, 0);

        public PortForwarder(IPEndPoint target)
        {
            listener.Start();
            _ = Task.Run(async () =>
            {
                // Disposing the listener ends this with an exception.
                while (true)
                {
                    _ = ForwardAsync(await listener.AcceptTcpClientAsync(), target);
                }
            });
        }

        public string Address => listener.LocalEndpoint.ToString()!;

        public void Dispose() => listener.Dispose();

        private static async Task ForwardAsync(TcpClient outer, IPEndPoint target)
        {
            using (outer)
            using (var inner = new TcpClient())
            {
                await inner.ConnectAsync(target);
                await Task.WhenAny(
                    outer.GetStream().CopyToAsync(inner.GetStream()), inner.GetStream().CopyToAsync(outer.GetStream()));
            }
        }
    }
}
