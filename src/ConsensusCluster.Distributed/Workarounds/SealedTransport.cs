using Akka.Actor;
using Akka.Configuration;
using Akka.Remote.Transport;

namespace ConsensusCluster.Distributed;

/// <summary>
/// Gives a single node the address that a cluster member needs, without a socket. Nothing can connect to it.
/// </summary>
internal sealed class SealedTransport : Transport
{
    public SealedTransport(ActorSystem system, Config config)
    {
        System = system;
        Config = config;
        SchemeIdentifier = "sealed";
    }

    public override Task<(Address, TaskCompletionSource<IAssociationEventListener>)> Listen() =>
        Task.FromResult(
            (new Address(SchemeIdentifier, System.Name, "local", 1),
                new TaskCompletionSource<IAssociationEventListener>()));

    public override bool IsResponsibleFor(Address remote) => true;

    public override Task<AssociationHandle> Associate(Address remoteAddress) =>
        Task.FromException<AssociationHandle>(new InvalidAssociationException("A single node makes no connections."));

    public override Task<bool> Shutdown() => Task.FromResult(true);
}
