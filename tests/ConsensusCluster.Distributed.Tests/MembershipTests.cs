using System.Net;
using System.Net.Sockets;
using ConsensusCluster.Core;

namespace ConsensusCluster.Distributed.Tests;

/// <summary>Real nodes in the test process, over loopback.</summary>
public sealed class MembershipTests
{
    private static readonly NodeOptions Listening = new() { Listen = new HostPort("127.0.0.1", 0) };

    // More than are searched exactly.
    private static readonly SamplePoints Points = new(12_000);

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

    // As when gossip is too slow for the time that a stopping worker waits.
    [Fact]
    public void AWorkerThatStopsBeforeAkkaHasLetItGoHasLeftAndIsNotLost()
    {
        var log = new EventRecorder();
        NodeSettings hasty = NodeSettings.Default.With(
            """
            consensus { heartbeat-pause = 3s, down-after = 100ms }
            akka.coordinated-shutdown.phases { cluster-leave.enabled = off, cluster-exiting.enabled = off }
            akka.coordinated-shutdown.phases.cluster-exiting-done.enabled = off
            """,
            "test");
        using var host = new ClusterHost(Listening with { Log = log.Write, Settings = hasty });
        using (var worker = new RunningWorker(host.Address, new() { Settings = hasty }))
        {
            worker.Log.WaitFor("member", "joined", times: 2);
        }

        log.WaitFor("member", times: 3);
        Assert.Equal(["joined", "joined", "left"], log.Field<string>("member", "status"));
    }

    [Fact]
    public void AWorkerWhoseLogCannotBeWrittenStillWorks()
    {
        using var host = new ClusterHost(Listening with { Log = Fail });
        using var worker = new RunningWorker(host.Address, new() { Log = Fail });

        Sample.Small.AssertSolvedBy(host);

        static void Fail(string name, string message, (string, object)[] fields) => throw new IOException("disk full");
    }

    [Fact]
    public void WorkersAreJudgedBeforeTheyMakeRunsAndOneThatComesLaterIsKeptOut()
    {
        var log = new EventRecorder();
        var tiny = new NodeOptions { Memory = 1_000_000 };
        using var host = new ClusterHost(Listening with { Log = log.Write });
        using (var first = new RunningWorker(host.Address, tiny))
        {
            Assert.All<Action>(
                [() => ConsensusPipeline.Run(Sample.Small.Graph, [], host: host), () => Points.AssertJoinedBy(host)],
                job => Assert.Contains("but has 1 MB", Assert.Throws<ClusterSetupException>(job).Message));
            Assert.Empty(log.Named("placed"));
        }

        log.WaitFor("member", "left");
        using RunningWorker late = new(host.Address, tiny), large = new(host.Address);
        late.Log.WaitFor("kept_out", "but has 1 MB");
        Points.AssertJoinedBy(host);

        Assert.Empty(late.Log.Named("member"));
        Assert.Equal([true, false], large.Log.Field<bool>("searched", "sample").Distinct());
    }

    [Fact]
    public void AWorkerMakesAsManyRunsAtOnceAsItsMemoryHolds()
    {
        var sizes = new MemoryEstimate(1_000_000, 10_000_000, 16);
        var needs = new WorkerNeeds(sizes, Holders: 4) { MakesRuns = true };
        long forThree = (long)sizes.Worker(0.5, runThreads: 3) + 1;

        Assert.Null(needs.Objection("a", forThree, workers: 2));
        Assert.Equal((3, 2), (needs.RunsAtOnce(forThree, 2, threads: 32), needs.RunsAtOnce(forThree, 2, threads: 2)));
    }

    [Fact]
    public async Task AWorkerFetchesAGraphOnceForRunsAndSearchesSideBySideAndAgainForAnother()
    {
        var log = new EventRecorder();
        using var host = new ClusterHost(Listening with { Log = log.Write });
        using var worker = new RunningWorker(host.Address);
        using var deadline = new CancellationTokenSource(TimeSpan.FromMinutes(2));
        void AssertDetected(Graph graph, long seed)
        {
            var run = new DetectionRun(DetectionAlgorithm.Leiden, seed) { Sample = 0.8 };
            Partition[] found = host.Detection(0).Detect(graph, [run], (_, _) => { }, deadline.Token);
            Assert.Equal([new CommunityDetector(graph).Detect(run)], found);
        }

        AssertDetected(Sample.Small.Graph, 1);
        await Task.WhenAll(
            Task.Run(() => Sample.Small.AssertSolvedBy(host)), Task.Run(() => AssertDetected(Sample.Small.Graph, 2)));
        Assert.Single(worker.Log.Named("fetched"), message => message.Contains("the graph", StringComparison.Ordinal));
        Assert.Empty(log.Named("loading"));

        AssertDetected(new Sample(600, seed: 2).Graph, 2);
    }

    private static Socket BoundOnly()
    {
        var socket = new Socket(AddressFamily.InterNetwork, SocketType.Stream, ProtocolType.Tcp);
        socket.Bind(new IPEndPoint(IPAddress.Loopback, 0));
        return socket;
    }
}
