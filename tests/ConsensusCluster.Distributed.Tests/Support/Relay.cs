using Akka.Actor;

namespace ConsensusCluster.Distributed.Tests;

/// <summary>Stands in for an actor, and hands each message and its sender to the test.</summary>
internal sealed class Relay(ActorSystem system, Action<object, IActorRef> onMessage) : MinimalActorRef
{
    public override IActorRefProvider Provider => ((ExtendedActorSystem)system).Provider;

    public override ActorPath Path { get; } = ((ExtendedActorSystem)system).Provider.TempPath();

    /// <summary>The entity that the shard region would give a message to.</summary>
    public static int EntityOf(object message) => (message as IAssignment)?.Index ?? ((Fetch)message).Source!.Value;

    protected override void TellInternal(object message, IActorRef sender) => onMessage(message, sender);
}
