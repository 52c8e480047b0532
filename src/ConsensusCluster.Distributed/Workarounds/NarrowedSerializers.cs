using System.Runtime.Serialization;
using Akka.Actor;
using Akka.Dispatch.SysMsg;
using Akka.Remote.Serialization;
using Akka.Serialization;
using Akka.Util;

namespace ConsensusCluster.Distributed;

// Two of the serializers that Akka cannot do without also read exceptions, by building whatever type the sender names.
// These take their places in config/common.conf, and pass on only the messages that membership and sharding use.

/// <summary>Akka's serializer of miscellaneous messages, without Status.Failure, routers and configurations.</summary>
internal sealed class NarrowedMiscSerializer(ExtendedActorSystem owner) : SerializerWithStringManifest(owner)
{
    private MiscMessageSerializer? inner;

    public override int Identifier => 16;

    private MiscMessageSerializer Inner => inner ??= new MiscMessageSerializer(system);

    public override string Manifest(object o) => Inner.Manifest(o);

    public override byte[] ToBinary(object obj) => Inner.ToBinary(obj);

    // Identify and its answer, an actor's reference, and the remote watcher's heartbeat and its answer.
    public override object FromBinary(byte[] bytes, string manifest) =>
        manifest is "ID" or "AID" or "AR" or "RWHB" or "RWHR"
        ? Inner.FromBinary(bytes, manifest)
        : throw new SerializationException($"Messages of the kind '{manifest}' are not accepted.");
}

/// <summary>Akka's serializer of system messages, for watching alone: no actor here has a parent elsewhere.</summary>
internal sealed class NarrowedSystemSerializer(ExtendedActorSystem owner) : SerializerWithStringManifest(owner)
{
    private static readonly Type[] Accepted = [typeof(Watch), typeof(Unwatch), typeof(DeathWatchNotification)];

    private SystemMessageSerializer? inner;

    public override int Identifier => 22;

    private SystemMessageSerializer Inner => inner ??= new SystemMessageSerializer(system);

    public override string Manifest(object o) => o.GetType().TypeQualifiedName();

    public override byte[] ToBinary(object obj) => Inner.ToBinary(obj);

    public override object FromBinary(byte[] bytes, string manifest) => Inner.FromBinary(
        bytes,
        Array.Find(Accepted, type => type.TypeQualifiedName() == manifest)
            ?? throw new SerializationException($"Messages of the kind '{manifest}' are not accepted."));
}
