using System.Collections.Immutable;
using System.Reflection;
using System.Runtime.CompilerServices;
using Akka.Actor;
using Akka.Cluster;
using Akka.Cluster.Sharding;
using Akka.Cluster.Tools.Singleton;
using Akka.Configuration;
using Akka.DistributedData;

namespace ConsensusCluster.Distributed;

/// <summary>
/// A node starts in one long chain of steps, and most of their time goes to loading types and compiling generic code.
/// This does some of that for the later steps on a second core. It has no other effect.
/// </summary>
internal static class Warmup
{
    private static int begun;

    public static void Begin()
    {
        if (Environment.ProcessorCount > 1 && Interlocked.Exchange(ref begun, 1) == 0)
        {
            new Thread(Run) { IsBackground = true }.Start();
        }
    }

    private static void Run()
    {
        ConfigurationFactory.ParseString("time = 1s").GetTimeSpan("time");
        Initialize(typeof(Cluster).Assembly, "Akka.Cluster.", "Reachability", "Member", "Gossip", "MembershipState", "VectorClock", "ClusterEvent+CurrentClusterState");
        var address = new Address("warm", "up", "local", 1);
        var node = new UniqueAddress(address, 1);
        _ = ImmutableDictionary<Address, IImmutableSet<string>>.Empty.Add(address, ImmutableHashSet.Create("a")).SetItem(address, ImmutableHashSet<string>.Empty).RemoveRange([address]).ToList();
        _ = ImmutableSortedSet.Create(node).Add(new UniqueAddress(address, 2)).Union([node]).Except([node]).ToImmutableHashSet().ToImmutableSortedSet();
        _ = ImmutableSortedDictionary<string, long>.Empty.SetItem("a", 1).SetItem("b", 1).ToList();
        _ = new LWWRegister<string>(node, "a").WithValue(node, "b");
        foreach (Type type in (Type[])[typeof(ClusterSingletonManager), typeof(ShardRegion), typeof(ClusterShardingSettings)])
        {
            RuntimeHelpers.RunClassConstructor(type.TypeHandle);
        }
    }

    // By name, since some are internal; one that a later Akka lacks is skipped.
    private static void Initialize(Assembly assembly, string prefix, params string[] names)
    {
        foreach (string name in names)
        {
            if (assembly.GetType(prefix + name) is { } type)
            {
                RuntimeHelpers.RunClassConstructor(type.TypeHandle);
            }
        }
    }
}
