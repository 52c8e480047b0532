using System.Net;
using System.Net.Sockets;
using ConsensusCluster.Core;

namespace ConsensusCluster.Distributed.Tests;

/// <summary>Real nodes in the test process, over loopback.</summary>
public sealed class MembershipTests
{
    private static readonly NodeOptions Listening = new() { Listen = new HostPort("127.0.0.1", 0) };

    [Theory]
    [InlineData("a: | b:", null)]
    [InlineData("a: dead | b: dead", null)]
    [InlineData("a: b | b: a", "b: a")]
    [InlineData("a: b | b:", "b: a")]
    [InlineData("a: | b: a | c: a", "a: b c")]
    public void TheWorkerOnTheMostBrokenLinksGoesOrElseTheYoungest(string reports, string? expected)
    {
        var worst = BrokenLinks.Worst(
            [.. reports.Split(" | ").Select(report => report.Split(':'))
                .Select(parts => (parts[0], parts[1].Split(' ')))]);

        Assert.Equal(expected, worst is var (worker, peers) ? $"{worker}: {string.Join(' ', peers)}" : null);
    }

    [Fact]
    public void OfTwoWorkersThatCannotReachEachOtherOneIsKeptUntilItLeaves()
    {
        // Each advertises a port that takes no calls. The coordinator answers on the connections that they made.
        using Socket deaf = BoundOnly(), alsoDeaf = BoundOnly();
        var log = new EventRecorder();
        NodeSettings hasty = NodeSettings.Default.With("consensus { heartbeat-pause = 3s, down-after = 1s }", "test");
        NodeOptions Advertising(Socket socket) =>
            new() { Advertise = HostPort.TryParse(socket.LocalEndPoint!.ToString()!), Settings = hasty };
        using var host = new ClusterHost(Listening with { Log = log.Write, Settings = hasty });
        var older = new RunningWorker(host.Address, Advertising(deaf));
        log.WaitFor("member", $"{deaf.LocalEndPoint} joined");
        using var younger = new RunningWorker(host.Address, Advertising(alsoDeaf));

        younger.Log.WaitFor("kept_out", $"{alsoDeaf.LocalEndPoint} and {deaf.LocalEndPoint} cannot reach each other");
        Sample.Small.AssertSolvedBy(host, round => Assert.Equal(1, round.Nodes));

        Assert.Single(log.Named("kept_out"));
        Assert.Empty(older.Log.Named("cut_off"));
        older.Dispose();
        Sample.Small.AssertSolvedBy(host);
        Assert.NotEmpty(younger.Log.Named("proposed"));
    }

    [Fact]
    public void AWorkerFetchesAGraphOnceForManyCallsAndAgainForAnother()
    {
        using var host = new ClusterHost(Listening);
        using var worker = new RunningWorker(host.Address);
        using var deadline = new CancellationTokenSource(TimeSpan.FromMinutes(2));
        void AssertDetected(Graph graph, long seed)
        {
            var run = new DetectionRun(DetectionAlgorithm.Leiden, seed) { Sample = 0.8 };
            Partition[] found = host.Detection(0).Detect(graph, [run], (_, _) => { }, deadline.Token);
            Assert.Equal([new CommunityDetector(graph).Detect(run)], found);
        }

        AssertDetected(Sample.Small.Graph, 1);
        Sample.Small.AssertSolvedBy(host);
        AssertDetected(Sample.Small.Graph, 2);
        Assert.Single(worker.Log.Named("fetched"), message => message.Contains("the graph", StringComparison.Ordinal));

        AssertDetected(new Sample(600, seed: 2).Graph, 2);
    }

    private static Socket BoundOnly()
    {
        var socket = new Socket(AddressFamily.InterNetwork, SocketType.Stream, ProtocolType.Tcp);
        socket.Bind(new IPEndPoint(IPAddress.Loopback, 0));
        return socket;
    }
}
