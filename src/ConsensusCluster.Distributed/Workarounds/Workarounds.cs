using Akka.Actor;
using Akka.Actor.Internal;
using Akka.Actor.Setup;
using Akka.Cluster;
using Akka.Cluster.Sharding;
using Akka.Configuration;
using Akka.Configuration.Hocon;

namespace ConsensusCluster.Distributed;

/// <summary>
/// This folder holds all that rests on the internals of Akka 1.5 or of the runtime. After an upgrade of either, start
/// here: WorkaroundTests checks each. (Two more are FileStatus in Formats, and Garbage in Core.)
/// </summary>
internal static class Workarounds
{
    public const string SpinLimit = "System.Threading.ThreadPool.UnfairSemaphoreSpinLimit";
    public const string PoolOrder = "io.netty.allocator.maxOrder";
    public const string LeakDetection = "io.netty.leakDetection.level";

    private const string HandshakeTimeout = "akka.remote.handshake-timeout";

    /// <summary>ActorSystem.Create would first load System.Configuration, to look for an app.config.</summary>
    public static ActorSystem StartSystem(string name, Config config, ActorSystemSetup setup)
    {
        var system = new ActorSystemImpl(name, config, setup);
        system.Start();
        return system;
    }

    /// <summary>Makes one layer of several, since Akka merges them anew each time that it looks up a section.</summary>
    public static Config Flatten(Config layers) => new(new HoconRoot(layers.Root));

    /// <summary>
    /// Under DotNetty, Akka limits the handshake by the transport's connection-timeout and never reads
    /// handshake-timeout. This makes the user's handshake-timeout stand for the other, unless both are given.
    /// </summary>
    public static Config HonourHandshakeTimeout(Config user) => user.HasPath(HandshakeTimeout)
        ? user.WithFallback($"akka.remote.dot-netty.tcp.connection-timeout = \"{user.GetString(HandshakeTimeout)}\"")
        : user;

    /// <summary>Stops a node at once. Terminate would wait to flush connections whose peers may be gone.</summary>
    public static void Abort(ActorSystem system) => ((ExtendedActorSystem)system).Abort();

    /// <summary>
    /// Akka shuts a node down when one outgoing TLS handshake fails, as it does if the peer dies during it. That
    /// shutdown runs only once, so this spends it on its last phase, which is set to do nothing on a coordinator.
    /// </summary>
    public static void SurviveFailedHandshakes(ActorSystem system) => CoordinatedShutdown.Get(system)
        .Run(CoordinatedShutdown.ClrExitReason.Instance, CoordinatedShutdown.PhaseActorSystemTerminate);

    /// <summary>
    /// Sharding writes its whole state to a majority of the nodes with its role, each time that it places a shard.
    /// Past 1,600 shards that outgrows a frame, and a dead worker delays it. No worker could take the state over, so
    /// the coordinator names a role that it alone has. Workers name none, or they would host no shards.
    /// </summary>
    public static ClusterShardingSettings KeepShardStateLocal(ActorSystem system, ClusterShardingSettings settings) =>
        Cluster.Get(system).SelfRoles.Contains(Node.CoordinatorRole)
            ? settings.WithRole(Node.CoordinatorRole)
            : settings;

    /// <summary>
    /// Actors and heartbeats share the thread pool with Parallel.For, and must find a thread while every core computes.
    /// The pool's minimum is only ever raised.
    /// </summary>
    public static void ReserveThreads(int computing)
    {
        ThreadPool.GetMinThreads(out int threads, out int completionThreads);
        ThreadPool.SetMinThreads(Math.Max(threads, (2 * computing) + 8), completionThreads);
    }

    /// <summary>
    /// Akka and Hyperion would compile regular expressions, message matchers and serializers that a node hardly uses.
    /// The runtime reads this switch once, and for the whole process, so only the program's owner may set it.
    /// </summary>
    public static void DisableDynamicCode() =>
        AppContext.SetSwitch("System.Runtime.CompilerServices.RuntimeFeature.IsDynamicCodeSupported", false);

    /// <summary>
    /// A pool thread spins after each piece of work, and an idle node's timers and heartbeats keep that going. The
    /// runtime reads this once, for the whole process, before the pool's first thread starts.
    /// </summary>
    public static void DisablePoolSpinning() => AppContext.SetData(SpinLimit, 0);

    /// <summary>
    /// DotNetty pools its buffers in blocks of 16 MB, one or two for each of its threads, and never frees them. That
    /// is a large part of a capped heap, and blocks of 1 MB hold any frame. It reads only the environment, once.
    /// </summary>
    public static void ShrinkNetworkBuffers() => SetUnlessGiven(PoolOrder, "7");

    /// <summary>DotNetty takes a stack trace for a sample of its buffers, in case one leaks.</summary>
    public static void DisableLeakDetection() => SetUnlessGiven(LeakDetection, "Disabled");

    private static void SetUnlessGiven(string variable, string value) =>
        Environment.SetEnvironmentVariable(variable, Environment.GetEnvironmentVariable(variable) ?? value);
}
