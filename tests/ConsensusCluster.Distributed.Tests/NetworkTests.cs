using System.Net.Security;
using System.Net.Sockets;
using System.Security.Authentication;
using Akka.Actor;
using Akka.Serialization;

namespace ConsensusCluster.Distributed.Tests;

/// <summary>Real nodes in the test process, over loopback with TLS.</summary>
public sealed class NetworkTests : IDisposable
{
    private readonly TempFolder folder = new();
    private readonly EventRecorder log = new();
    private readonly NodeOptions member;
    private readonly ClusterHost host;

    public NetworkTests()
    {
        member = new NodeOptions { Certificates = MakeCertificates("ours") };
        host = new ClusterHost(
            member with { Listen = new HostPort("127.0.0.1", 0), Log = log.Write, Verbose = true }, workers: 1);
    }

    public void Dispose()
    {
        host.Dispose();
        folder.Dispose();
    }

    [Fact]
    public void AWorkerThatJoinsTakesRangesAndOneThatLeavesHandsThemBack()
    {
        var first = new RunningWorker(host.Address, member);
        Sample.Small.AssertSolvedBy(host);

        // Under another name for the same address, which Akka alone would not accept.
        using var second = new RunningWorker(host.Address with { Host = "localhost" }, member);
        log.WaitFor("member", "joined", times: 3);
        for (int tries = 0; tries < 200 && second.Log.Named("proposed").Length == 0; tries++)
        {
            Thread.Sleep(200);
            Sample.Small.AssertSolvedBy(host);
        }

        Assert.NotEmpty(second.Log.Named("proposed"));
        first.Dispose();
        Sample.Large.AssertSolvedBy(host, round => Assert.Equal(1, round.Nodes));
        log.WaitFor("member", " left");
        Assert.DoesNotContain("lost", log.Field<string>("member", "status"));
    }

    [Fact]
    public void AnotherProtocolVersionIsTurnedAwayWithAMessage()
    {
        using var worker = new RunningWorker(host.Address, member with { ProtocolVersion = 99 });

        Assert.Contains(
            $"protocol version 99 and the coordinator {Hello.CurrentVersion}",
            Assert.Throws<ClusterException>(worker.Ended.GetAwaiter().GetResult).Message);
        log.WaitFor("refused", "protocol version 99");
    }

    [Fact]
    public void StrangersNeitherJoinNorDisturbTheJob()
    {
        // This one trusts our authority, so it is the coordinator that has to refuse.
        using var foreign =
            new RunningWorker(
                host.Address,
                new NodeOptions
                {
                    Certificates =
                    new NodeCertificates(member.Certificates!.Authority, MakeCertificates("theirs").Own)
                });
        using var plain = new RunningWorker(host.Address);
        using var worker = new RunningWorker(host.Address, member);
        log.WaitFor("refused", "certificate is not from this cluster's authority");
        plain.Log.WaitFor("waiting");

        Sample.Small.AssertSolvedBy(host, _ => AssertRefusedWithoutCertificate());

        Assert.Single(log.Named("member"), message => message.StartsWith("worker", StringComparison.Ordinal)
            && message.EndsWith("joined", StringComparison.Ordinal));
        Assert.Empty(foreign.Log.Named("member").Concat(plain.Log.Named("member")));
    }

    [Fact]
    public async Task HyperionRefusesAnUnlistedTypeFromATrustedNode()
    {
        ActorSystem peer =
            Node.StartListening(member with { Listen = new HostPort("127.0.0.1", 0) }, Node.WorkerRole, _ => { });
        try
        {
            peer.Serialization.AddSerializationMap(typeof(HostPort), new UnfilteredHyperion((ExtendedActorSystem)peer));
            ActorSelection memberManager =
                peer.ActorSelection($"akka.ssl.tcp://{Node.SystemName}@{host.Address}/user/{MemberManager.Name}");

            memberManager.Tell(new HostPort("unlisted", 1));

            log.WaitFor("akka", $"Unsafe Type Deserialization Detected! [type: {typeof(HostPort).FullName}");
            Assert.Equal(
                4,
                (await memberManager.Ask<Welcome>(
                    new Offer(Hello.CurrentVersion, 1, 1, "", 1L << 30), TimeSpan.FromMinutes(1))).Shards);
        }
        finally
        {
            await peer.Terminate();
        }
    }

    [Fact]
    public void WaitingForWorkersHasALimit()
    {
        using var lonely = new ClusterHost(
            new NodeOptions
            {
                Listen = new HostPort("127.0.0.1", 0),
                Settings =
                NodeSettings.Default.With("consensus.worker-wait = 200ms", "test")
            }, workers: 2);

        Assert.StartsWith(
            "waited 0.2 s for 2 worker(s), and none has joined",
            Assert.Throws<ClusterException>(() => Sample.Small.Solve(lonely)).Message);
    }

    [Fact]
    public void APortInUseIsNamed() =>
        Assert.StartsWith(
            $"cannot listen on {host.Address}: ",
            Assert.Throws<ClusterSetupException>(() => new ClusterHost(member with { Listen = host.Address })).Message);

    private NodeCertificates MakeCertificates(string name)
    {
        CertificateAuthority.Create(folder.PathOf(name), DateTimeOffset.UtcNow);
        return NodeCertificates.Load(folder.PathOf(name));
    }

    // A connection that was accepted would stay open until the read times out.
    private void AssertRefusedWithoutCertificate()
    {
        using var client = new TcpClient(host.Address.Host, host.Address.Port) { ReceiveTimeout = 8000 };
        using var tls = new SslStream(
            client.GetStream(), false, (_, certificate, _, _) => member.Certificates!.Own.Equals(certificate));
        try
        {
            tls.AuthenticateAsClient(host.Address.Host);
            Assert.Equal(-1, tls.ReadByte());
        }
        catch (Exception error) when (error is AuthenticationException or IOException)
        {
            Assert.False(error.InnerException is SocketException { SocketErrorCode: SocketError.TimedOut });
        }
    }

    private sealed class UnfilteredHyperion(ExtendedActorSystem owner) : HyperionSerializer(owner)
    {
        public override int Identifier => new ControlSerializer(system).Identifier;
    }
}
