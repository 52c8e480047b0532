using System.Runtime.CompilerServices;
using System.Runtime.Serialization;
using Akka.Actor;
using Akka.Actor.Setup;
using Akka.Cluster;
using Akka.Cluster.Sharding;
using Akka.Configuration;
using Akka.Dispatch.SysMsg;
using Akka.Remote.Serialization;
using Akka.Serialization;
using ConsensusCluster.Core;

namespace ConsensusCluster.Distributed.Tests;

/// <summary>
/// One test for each trick in the folder Workarounds. The switches of the whole process need one of their own: see
/// <see cref="ProcessSwitches"/>, and the command's SetupTests, which check that no code is generated.
/// </summary>
public sealed class WorkaroundTests : IDisposable
{
    private static readonly TimeSpan Limit = TimeSpan.FromMinutes(1);
    private static readonly NodeOptions Listening = new() { Listen = new HostPort("127.0.0.1", 0) };

    private readonly List<ActorSystem> systems = [];

    public void Dispose() => systems.ForEach(Workarounds.Abort);

    [Fact]
    public void RoomIsMadeByAFullCollectionWhenTheHeapMayBeNearItsCap()
    {
        long before = GC.GetGCMemoryInfo(GCKind.FullBlocking).Index;

        Garbage.MakeRoomFor(bytes: 60_000_000, limit: 100_000_000);

        Assert.True(GC.GetGCMemoryInfo(GCKind.FullBlocking).Index > before);
    }

    [Fact]
    public async Task ASystemStartedByHandRunsActorsFromARecipeAndAborts()
    {
        ActorSystem system = Workarounds.StartSystem("test", "akka.loglevel = OFF", ActorSystemSetup.Empty);
        IActorRef echo = system.ActorOf(ActorRecipe.Of(() => new Echo()));

        Assert.Equal("hello", await echo.Ask<string>("hello", Limit));

        Workarounds.Abort(system);
        await system.WhenTerminated.WaitAsync(Limit);
    }

    [Fact]
    public void FlattenedLayersKeepTheirOrder()
    {
        Config flat =
            Workarounds.Flatten(ConfigurationFactory.ParseString("a.b = 1").WithFallback("a { b = 2, c = 3 }"));

        Assert.Null(flat.Fallback);
        Assert.Equal((1, 3), (flat.GetInt("a.b"), flat.GetInt("a.c")));
    }

    [Fact]
    public void ASealedNodeIsAMemberWithoutASocket() =>
        Assert.Equal(
            "akka.sealed://consensus@local:1",
            Cluster.Get(Keep(Node.StartSingle(new NodeOptions()))).SelfAddress.ToString());

    [Fact]
    public async Task ASpentShutdownLeavesTheCoordinatorRunning()
    {
        ActorSystem system = Keep(Node.StartListening(Listening, Node.CoordinatorRole, _ => { }));
        var cluster = Cluster.Get(system);
        await cluster.JoinAsync(cluster.SelfAddress);

        Workarounds.SurviveFailedHandshakes(system);
        await CoordinatedShutdown.Get(system).Run(CoordinatedShutdown.UnknownReason.Instance).WaitAsync(Limit);

        Assert.False(cluster.IsTerminated || system.WhenTerminated.IsCompleted);
        Assert.Equal(MemberStatus.Up, cluster.SelfMember.Status);
    }

    [Fact]
    public void TheMostShardsFindHomesSinceTheirStateStaysOnTheCoordinator()
    {
        using var host = new ClusterHost(Listening, workers: 1, ClusterHost.MostShards);
        using var worker = new RunningWorker(host.Address);
        using var deadline = new CancellationTokenSource(2 * Limit);
        var once = new PipelineOptions { Search = new ConsensusOptions { MaxRounds = 1 } };
        NamedInput[] inputs = [.. Sample.Small.Ensemble.Partitions.Select((input, i) => new NamedInput($"{i}", input))];

        PipelineResult result = ConsensusPipeline.Run(Sample.Small.Graph, inputs, once, host, null, deadline.Token);

        Assert.Equal(ConsensusPipeline.Run(Sample.Small.Graph, inputs, once).Main.Partition, result.Main.Partition);
    }

    [Fact]
    public void AWorkerLetsGoOfTheGraphWhenItsJobEnds()
    {
        const int Vertices = 3000;
        var host = new ClusterHost(Listening);
        using var worker = new RunningWorker(host.Address);
        var complete = Graph.FromEdges(
            Vertices, Enumerable.Range(0, Vertices).SelectMany(v => Enumerable.Range(0, v).Select(u => (u, v))));
        DetectionRun[] runs = [new(DetectionAlgorithm.LabelPropagation, 1)];
        host.Detection(1).Detect(complete, runs, (_, _) => { }, default);
        long working = GC.GetTotalMemory(forceFullCollection: true);

        host.Dispose();
        worker.Log.WaitFor("job_ended");

        // The worker held each edge in both directions. Its old threads may outlive the event by a moment.
        long Freed() => working - GC.GetTotalMemory(forceFullCollection: true);
        Assert.True(SpinWait.SpinUntil(() => Freed() >= 1.5 * sizeof(int) * complete.EdgeCount, Limit));
    }

    [Fact]
    public void ThePoolsMinimumIsRaisedAndNeverLowered()
    {
        Workarounds.ReserveThreads(20);
        Workarounds.ReserveThreads(1);

        ThreadPool.GetMinThreads(out int threads, out _);
        Assert.InRange(threads, 2 * 20, int.MaxValue);
    }

    [Fact]
    public void TheSwitchesOfTheProcessTakeEffect()
    {
        ProcessSwitches plain = ProcessSwitches.OfNewProcess(tuned: false);

        Assert.Equal(new ProcessSwitches(0, 1 << 20, "Disabled"), ProcessSwitches.OfNewProcess(tuned: true));
        Assert.True(plain is { PoolSpins: > 0, BufferBlockBytes: > 1 << 20, LeakDetection: not "Disabled" });
    }

    [Fact]
    public void AHostLeavesItsProgramsSwitchesAlone()
    {
        using var host = new ClusterHost();
        Sample.Small.AssertSolvedBy(host);

        Assert.True(RuntimeFeature.IsDynamicCodeSupported);
        Assert.Null(AppContext.GetData(Workarounds.SpinLimit));
    }

    [Fact]
    public void NoSerializerIsLeftThatBuildsNamedTypes()
    {
        ActorSystem system = Keep(Node.StartListening(Listening, Node.WorkerRole, _ => { }));
        ClusterSharding.Get(system);

        IEnumerable<string> loaded = system.Settings.Config.GetConfig("akka.actor.serializers").AsEnumerable()
            .Select(entry => Type.GetType(entry.Value.GetString(), throwOnError: true)!.Name);

        // Read the source of any that an upgrade adds, before listing it here.
        Assert.Equal(
            [
                "ByteArraySerializer", "ClusterMessageSerializer", "ClusterShardingMessageSerializer",
                "ClusterSingletonMessageSerializer", "ControlSerializer", "MessageContainerSerializer",
                "NarrowedMiscSerializer", "NarrowedSystemSerializer", "PrimitiveSerializers", "RoundSerializer",
            ],
            loaded.Distinct().Order(StringComparer.Ordinal));
    }

    [Fact]
    public void ExceptionsFromAPeerAreNotBuilt()
    {
        var system = (ExtendedActorSystem)Keep(Node.StartListening(Listening, Node.WorkerRole, _ => { }));
        object Receive(Serializer akkas, object message) => system.Serialization.Deserialize(
            akkas.ToBinary(message), akkas.Identifier, Serialization.ManifestFor(akkas, message));
        (Serializer misc, Serializer systemMessages) =
            (new MiscMessageSerializer(system), new SystemMessageSerializer(system));
        var error = new InvalidOperationException();

        Assert.IsType<Identify>(Receive(misc, new Identify(null)));
        Assert.IsType<Unwatch>(Receive(systemMessages, new Unwatch(system.Guardian, system.Guardian)));
        Assert.Contains(
            "not accepted",
            Assert.Throws<SerializationException>(() => Receive(misc, new Status.Failure(error))).Message);
        Assert.Contains(
            "not accepted",
            Assert.Throws<SerializationException>(() => Receive(systemMessages, new Recreate(error))).Message);
    }

    [Theory]
    [InlineData("", 5)]
    [InlineData("akka.remote.handshake-timeout = 40s", 40)]
    [InlineData("akka.remote.dot-netty.tcp.connection-timeout = 7s", 7)]
    public void TheHandshakeTimeoutTakesEffect(string hocon, int seconds)
    {
        NodeOptions options = Listening with { Settings = NodeSettings.Default.With(hocon, "test") };

        ActorSystem system = Keep(Node.StartListening(options, Node.WorkerRole, _ => { }));

        Assert.Equal(
            seconds, new Akka.Remote.AkkaProtocolSettings(system.Settings.Config).HandshakeTimeout.TotalSeconds);
    }

    private ActorSystem Keep(ActorSystem system)
    {
        systems.Add(system);
        return system;
    }

    private sealed class Echo : UntypedActor
    {
        protected override void OnReceive(object message) => Sender.Tell(message);
    }
}
