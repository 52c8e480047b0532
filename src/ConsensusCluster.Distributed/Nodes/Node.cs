using System.Net;
using System.Net.Sockets;
using Akka.Actor;
using Akka.Actor.Internal;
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

    /// <summary>Starts a node on TCP. <paramref name="onDistrust"/> hears of each peer whose certificate was refused.</summary>
    public static ActorSystem StartListening(NodeOptions options, string role, Action<string> onDistrust)
    {
        HostPort listen = options.Listen!;
        IPAddress bound = CheckExposure(options);
        HostPort advertised = options.Advertise ?? new HostPort(listen.IsWildcard ? HostPort.OutwardHost() : listen.Host, 0);
        string dictated = $$"""
            akka.remote.dot-netty.tcp {
              hostname = "{{bound}}"
              port = {{listen.Port}}
              public-hostname = "{{advertised.Host}}"
              public-port = {{advertised.Port}}
              dns-use-ipv6 = {{(bound.AddressFamily == AddressFamily.InterNetworkV6 ? "on" : "off")}}
              enable-ssl = {{(options.Certificates is null ? "off" : "on")}}
            }
            akka.cluster.failure-detector.acceptable-heartbeat-pause = {{(long)options.Settings.HeartbeatPause.TotalMilliseconds}}ms
            akka.coordinated-shutdown.terminate-actor-system = {{(role == WorkerRole ? "on" : "off")}}
            """;
        ActorSystemSetup setup = options.Certificates is null ? ActorSystemSetup.Empty : ActorSystemSetup.Create(options.Certificates.ToSetup(onDistrust));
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
                $"listening on {options.Listen.Host} opens this node to other machines: give --tls DIR (see `consensus certs`), or --insecure on a network that you trust");
    }

    /// <summary>Starts this node's shard region, whose entities are <see cref="RangeWorker"/>s.</summary>
    public static IActorRef StartRegion(ActorSystem system, NodeOptions options, int shards, bool coordinatorWorks)
    {
        var executor = new DetectionExecutor(options, new AssignmentExecutor(options));
        var sharding = ClusterSharding.Get(system);
        return sharding.Start(
            "ranges", ActorRecipe.Of(() => new RangeWorker(executor)), sharding.Settings, new RangeRouting(shards), new ShardPlacement(coordinatorWorks), PoisonPill.Instance);
    }

    public static string NameOf(Address address) => address.HasLocalScope ? "local" : HostPort.Of(address).ToString();

    // GetBaseException stops at the first exception inside an AggregateException.
    private static Exception RootOf(Exception error) => error.InnerException is { } inner ? RootOf(inner) : error;

    private static ActorSystemImpl Start(NodeOptions options, string role, string dictated, string profile, ActorSystemSetup setup)
    {
        // Actors and heartbeats share the thread pool with Parallel.For, and must find a thread while every core computes.
        ThreadPool.GetMinThreads(out int threads, out int completionThreads);
        ThreadPool.SetMinThreads(Math.Max(threads, (2 * new Parallelism(options.Threads).ThreadCount) + 8), completionThreads);

        string level = options.Verbose ? "akka.loglevel = INFO" : "";
        Config config = options.Settings.ToConfig($"akka.cluster.roles = [{role}]\n{level}\n{dictated}", profile);
        ActorSystemImpl system;
        try
        {
            // ActorSystem.Create would first load System.Configuration, to look for an app.config.
            system = new ActorSystemImpl(SystemName, config, setup);
            system.Start();
        }
        catch (Exception error) when (options.Settings.Source is { } source && RootOf(error) is not SocketException)
        {
            throw new ClusterSetupException($"{source}: Akka cannot start with these settings: {RootOf(error).Message.ReplaceLineEndings(" ")}", error);
        }

        if (options.Verbose)
        {
            system.EventStream.Subscribe(system.ActorOf(ActorRecipe.Of(() => new AkkaLogRelay(options.Log)), "log"), typeof(LogEvent));
        }

        return system;
    }
}
