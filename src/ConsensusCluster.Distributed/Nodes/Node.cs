using System.Net;
using System.Net.Sockets;
using Akka.Actor;
using Akka.Actor.Setup;
using Akka.Cluster.Sharding;
using Akka.Configuration;
using Akka.Event;
using ConsensusCluster.Core;

namespace ConsensusCluster.Distributed;

/// <summary>Starts the actor system of a coordinator or a worker.</summary>
internal static class Node
{
    public const string SystemName = "consensus";
    public const string CoordinatorRole = "coordinator";
    public const string WorkerRole = "worker";

    /// <summary>Starts a node that has no network.</summary>
    public static ActorSystem StartSingle(NodeOptions options) =>
        Start(options, CoordinatorRole, "", "single-node.conf", ActorSystemSetup.Empty);

    /// <summary>
    /// Starts a node on TCP. <paramref name="onDistrust"/> hears of each peer whose certificate was refused.
    /// </summary>
    public static ActorSystem StartListening(NodeOptions options, string role, Action<string> onDistrust)
    {
        HostPort listen = options.Listen!;
        IPAddress bound = CheckExposure(options);
        HostPort advertised =
            options.Advertise ?? new HostPort(listen.IsWildcard ? HostPort.OutwardHost() : listen.Host, 0);
        string dictated = $$"""
            akka.remote.dot-netty.tcp {
              hostname = "{{bound}}"
              port = {{listen.Port}}
              public-hostname = "{{advertised.Host}}"
              public-port = {{advertised.Port}}
              dns-use-ipv6 = {{(bound.AddressFamily == AddressFamily.InterNetworkV6 ? "on" : "off")}}
              enable-ssl = {{(options.Certificates is null ? "off" : "on")}}
            }
            akka.cluster.failure-detector.acceptable-heartbeat-pause =
                {{(long)options.Settings.HeartbeatPause.TotalMilliseconds}}ms
            akka.coordinated-shutdown.terminate-actor-system = {{(role == WorkerRole ? "on" : "off")}}
            """;
        ActorSystemSetup setup = options.Certificates is null
            ? ActorSystemSetup.Empty
            : ActorSystemSetup.Create(options.Certificates.ToSetup(onDistrust));
        try
        {
            return Start(options, role, dictated, "network.conf", setup);
        }
        catch (Exception error) when (RootOf(error) is SocketException cause)
        {
            throw new ClusterSetupException($"cannot listen on {listen}: {cause.Message}", error);
        }
    }

    /// <summary>The address to bind to, once it is clear that the user allows it.</summary>
    public static IPAddress CheckExposure(NodeOptions options)
    {
        IPAddress bound;
        try
        {
            bound = options.Listen!.Resolve();
        }
        catch (SocketException error)
        {
            throw new ClusterSetupException($"cannot listen on {options.Listen}: {error.Message}", error);
        }

        return IPAddress.IsLoopback(bound) || options.Certificates is not null || options.Insecure
            ? bound
            : throw new ClusterSetupException(
                $"listening on {options.Listen.Host} opens this node to other machines: "
                    + "give --tls DIR (see `consensus certs`), or --insecure on a network that you trust");
    }

    /// <summary>Starts this node's shard region, whose entities are <see cref="RangeWorker"/>s.</summary>
    public static IActorRef StartRegion(
        ActorSystem system, NodeOptions options, int shards, bool coordinatorWorks, WholeGraph? whole = null)
    {
        string name = NameOf(((ExtendedActorSystem)system).Provider.DefaultAddress);
        var executor = new ReleasedExecutor(
            system,
            new AssignmentExecutor(options, name, () => ClusterSharding.Get(system).ShardRegion("ranges"), whole));
        return BlamingSettings(options, () =>
        {
            var sharding = ClusterSharding.Get(system);
            return sharding.Start(
                "ranges",
                ActorRecipe.Of(() => new RangeWorker(executor)),
                Workarounds.KeepShardStateLocal(system, sharding.Settings),
                new RangeRouting(shards),
                new ShardPlacement(coordinatorWorks),
                PoisonPill.Instance);
        });
    }

    public static string NameOf(Address address) => address.HasLocalScope ? "local" : HostPort.Of(address).ToString();

    // GetBaseException stops at the first exception inside an AggregateException.
    private static Exception RootOf(Exception error) => error.InnerException is { } inner ? RootOf(inner) : error;

    private static T BlamingSettings<T>(NodeOptions options, Func<T> start)
    {
        try
        {
            return start();
        }
        catch (Exception error) when (options.Settings.Source is { } source && RootOf(error) is not SocketException)
        {
            string cause = RootOf(error).Message.ReplaceLineEndings(" ");
            throw new ClusterSetupException($"{source}: Akka cannot start with these settings: {cause}", error);
        }
    }

    private static ActorSystem Start(
        NodeOptions options, string role, string dictated, string profile, ActorSystemSetup setup)
    {
        Workarounds.ReserveThreads(new Parallelism(options.Threads).ThreadCount);
        string level = options.Verbose ? "akka.loglevel = INFO" : "";
        Config config = options.Settings.ToConfig($"akka.cluster.roles = [{role}]\n{level}\n{dictated}", profile);
        ActorSystem system = BlamingSettings(options, () => Workarounds.StartSystem(SystemName, config, setup));
        if (options.Verbose)
        {
            system.EventStream.Subscribe(
                system.ActorOf(ActorRecipe.Of(() => new AkkaLogRelay(options.Log)), "log"), typeof(LogEvent));
        }

        return system;
    }
}
