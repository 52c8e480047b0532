using ConsensusCluster.Core;

namespace ConsensusCluster.Distributed.Tests;

public sealed class SingleNodeTests
{
    [Theory]
    [InlineData(1, 1)]
    [InlineData(7, 2)]
    [InlineData(0, 0)]
    public void ShardsAndThreadsDoNotChangeTheResult(int shards, int threads)
    {
        using var host = new ClusterHost(new NodeOptions { Threads = threads }, shards: shards);

        Sample.Large.AssertSolvedBy(host, round => Assert.Equal(1, round.Nodes));
        new Sample(3).AssertSolvedBy(host);
    }

    [Fact]
    public void TwoNodesInOneProcessDoNotCollide() => Parallel.For(0, 2, seed =>
    {
        using var host = new ClusterHost(new NodeOptions());
        new Sample(600, seed).AssertSolvedBy(host);
    });

    [Fact]
    public void AHostOutlivesACancelledOrFailedSearch()
    {
        using var host = new ClusterHost(new NodeOptions());
        using var interrupt = new CancellationTokenSource();

        Assert.Throws<OperationCanceledException>(() =>
            Sample.Large.Solve(host, _ => interrupt.Cancel(), interrupt.Token));
        Assert.Throws<IOException>(() => Sample.Small.Solve(host, _ => throw new IOException("the disk is full")));

        Sample.Small.AssertSolvedBy(host);
    }

    [Theory]
    [InlineData("akka.cluster.gossip-interval = often")]
    [InlineData("akka.cluster.sharding.retry-interval = often")]
    public void SettingsThatAkkaRejectsAreNamedBeforeAnyJob(string hocon)
    {
        var options = new NodeOptions { Settings = NodeSettings.Default.With(hocon, "site.conf") };

        var error = Assert.Throws<ClusterSetupException>(() => new ClusterHost(options));

        Assert.StartsWith("site.conf: Akka cannot start", error.Message);
    }

    [Fact]
    public void DetectionGivesTheLocalPartition()
    {
        using var host = new ClusterHost(new NodeOptions());
        var run = new DetectionRun(DetectionAlgorithm.Leiden, 1);

        Assert.Equal(
            [new CommunityDetector(Sample.Small.Graph).Detect(run)],
            host.Detection(0).Detect(Sample.Small.Graph, [run], (_, _) => { }, default));
    }
}
