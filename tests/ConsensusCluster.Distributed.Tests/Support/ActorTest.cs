using Akka.Actor;
using Akka.Configuration;
using Akka.Serialization;
using Akka.TestKit.Xunit2;

[assembly: CollectionBehavior(DisableTestParallelization = true)]

namespace ConsensusCluster.Distributed.Tests;

/// <summary>A test with a local actor system that has the product's serializers and bindings.</summary>
public abstract class ActorTest() : TestKit(Configuration)
{
    private static Config Configuration => NodeSettings.Default.ToConfig(
        "akka.actor.provider = local, akka.test.single-expect-default = 30s", "single-node.conf");

    private protected static NodeOptions OptionsWith(string settings) =>
        new() { Settings = NodeSettings.Default.With($"consensus {{ {settings} }}", "test") };

    /// <summary>The message as another process would get it.</summary>
    protected object OverTheWire(object message)
    {
        Serializer serializer = Sys.Serialization.FindSerializerFor(message);
        return Sys.Serialization.Deserialize(
            serializer.ToBinary(message), serializer.Identifier, Serialization.ManifestFor(serializer, message));
    }

    private protected IActorRef Spawn<TActor>(Func<TActor> create)
        where TActor : ActorBase => Sys.ActorOf(ActorRecipe.Of(create));
}
