namespace ConsensusCluster.Distributed.Tests;

public sealed class SetupTests : IDisposable
{
    private readonly TempFolder folder = new();

    public void Dispose() => folder.Dispose();

    [Theory]
    [InlineData("127.0.0.1:7400", "127.0.0.1:7400")]
    [InlineData("Node-7.lab:0", "node-7.lab:0")]
    [InlineData("[::1]:80", "[::1]:80")]
    [InlineData("::1:80", null)]
    [InlineData("host", null)]
    [InlineData(":80", null)]
    [InlineData("[:80", null)]
    [InlineData("host:65536", null)]
    [InlineData("a\"b:1", null)]
    public void AddressesAreParsed(string text, string? expected) =>
        Assert.Equal(expected, HostPort.TryParse(text)?.ToString());

    [Fact]
    public void ListeningBeyondLoopbackNeedsTlsOrConsent()
    {
        var open = new NodeOptions { Listen = new HostPort("0.0.0.0", 0) };

        Assert.Contains("--tls DIR", Assert.Throws<ClusterSetupException>(() => Node.CheckExposure(open)).Message);
        Assert.Equal("0.0.0.0", Node.CheckExposure(open with { Insecure = true }).ToString());
    }

    [Fact]
    public void TheEnvironmentOverridesTheFileWhichOverridesTheDefaults()
    {
        string file = folder.Write(
            "site.conf", "consensus { worker-wait = 5s, attempts = 7 }\nakka.cluster.gossip-interval = 9s");
        var environment =
            new Dictionary<string, string>
            {
                ["CONSENSUS_WORKER_WAIT"] =
                "2m",
                ["CONSENSUS_HOCON"] = "consensus.chunk-window = 4"
            };

        var settings = NodeSettings.Load(file, environment.GetValueOrDefault);

        Assert.Equal(
            (120, 7, 4, 6),
            (
                settings.WorkerWait.TotalSeconds, settings.Attempts, settings.ChunkWindow,
                settings.HeartbeatPause.TotalSeconds));
        Assert.Equal(
            9, settings.ToConfig("a = b", "network.conf").GetTimeSpan("akka.cluster.gossip-interval").TotalSeconds);
    }

    [Theory]
    [InlineData("consensus.worker-wait = soon", "must be a time")]
    [InlineData("consensus.worker-wait = 0s", "must be a time")]
    [InlineData("consensus.attempts = 0", "must be a whole number")]
    [InlineData("consensus.wroker-wait = 5s", "there is no setting consensus.wroker-wait")]
    [InlineData("a = ${missing}", "missing")]
    public void BadSettingsAreNamed(string hocon, string cause)
    {
        string file = folder.Write("bad.conf", hocon);

        string message = Assert.Throws<ClusterSetupException>(() => NodeSettings.Load(file, _ => null)).Message;

        Assert.StartsWith(file, message);
        Assert.Contains(cause, message);
    }

    [Fact]
    public void PrivateKeysAreTheOwnersAloneAndNeverReplaced()
    {
        CertificateAuthority.Create(folder.Root, DateTimeOffset.UtcNow);
        string key = File.ReadAllText(folder.PathOf("node.key"));

        Assert.Contains(
            "exists already",
            Assert.Throws<ClusterSetupException>(() => CertificateAuthority.Create(folder.Root, DateTimeOffset.UtcNow))
                .Message);
        Assert.Equal(key, File.ReadAllText(folder.PathOf("node.key")));
        if (!OperatingSystem.IsWindows())
        {
            Assert.Equal(
                UnixFileMode.UserRead | UnixFileMode.UserWrite,
                File.GetUnixFileMode(folder.PathOf("node.key")) | File.GetUnixFileMode(folder.PathOf("ca.key")));
        }
    }

    [Theory]
    [InlineData("ca.crt", "node.crt")]
    [InlineData("node.key", "node.key")]
    public void AFileOfAnotherAuthorityIsNamed(string swapped, string named)
    {
        CertificateAuthority.Create(folder.Root, DateTimeOffset.UtcNow);
        CertificateAuthority.Create(folder.PathOf("other"), DateTimeOffset.UtcNow);
        File.Copy(folder.PathOf($"other/{swapped}"), folder.PathOf(swapped), overwrite: true);

        Assert.StartsWith(
            folder.PathOf(named),
            Assert.Throws<ClusterSetupException>(() => NodeCertificates.Load(folder.Root)).Message);
    }

    [Fact]
    public void AnExpiredCertificateIsNamed()
    {
        CertificateAuthority.Create(folder.Root, DateTimeOffset.UtcNow.AddYears(-CertificateAuthority.ValidYears - 1));

        Assert.StartsWith(
            $"{folder.PathOf("node.crt")}: not valid",
            Assert.Throws<ClusterSetupException>(() => NodeCertificates.Load(folder.Root)).Message);
    }
}
