using System.Runtime.Serialization;
using Akka.Actor;
using Akka.Serialization;
using ConsensusCluster.Core;

namespace ConsensusCluster.Distributed.Tests;

public sealed class SerializerTests : ActorTest
{
    private static readonly object[] RoundMessages =
    [
        new Propose(long.MaxValue, 3, 7, 2, ulong.MaxValue, [1, 2, 3]), new Propose(1, 0, 1, 0, 0, null),
        new Accepted(5, 6), new FindNeighbours(1, 2, 3, 8, new NeighbourTask(4, 9, NeighbourTask.Sample), 5),
        new Finished(5, 6, 0.25, [9], new Effort(new(7), new(2), new(3))),
        new Finished(5, 6, 0, null), new Fetch(8, ParcelKind.Result, 2, 70_000),
        new Chunk(3, new byte[Parcel.ChunkSize]), new Gone(), new HoldStripe(1, 2, 3),
        new EdgeTask(4, 3, EdgeStep.LinksOfSmall, new EdgeLayout(9, 100, 2, 4096, 10, 50), 11, 7),
        new Propose(
            2, 1, 1, 1, 5,
            null) { Question = RoundQuestion.MergeEvidence, Range = new(3, 8), Layout = new(1, 9, 1, 1) },
    ];

    private static readonly object[] ControlMessages =
    [
        new Hello(1), new Welcome(-5, 8), new Refused("why"), new KnownAs("host", 7400), new JobEnded(),
        new Failed(4, 2, "because"), new Farewell(), new JoinPieces(1, 2, 3, 4, 5),
        new Offer(2, -7, 4, "a:1 b:2", 1L << 40), new KeptOut("why"), new Collected(3, 4),
        new Detect(
            1, 2, 3, 4, new DetectionRun(DetectionAlgorithm.Louvain, -3, QualityFunction.ConstantPotts, 0.1, 5, true)),
    ];

    [Fact]
    public void EveryRoundMessageSurvivesMessagePack()
    {
        Assert.Equal(
            typeof(IRoundMessage).Assembly.GetTypes()
                .Where(type => type.IsClass && type.IsAssignableTo(typeof(IRoundMessage))).ToHashSet(),
            RoundMessages.Select(message => message.GetType()).ToHashSet());
        Assert.All(RoundMessages, AssertSurvives<RoundSerializer>);
    }

    [Fact]
    public void EveryControlMessageSurvivesHyperion() => Assert.All(ControlMessages, AssertSurvives<ControlSerializer>);

    [Fact]
    public void SharedDataStaysInItsProcess() =>
        Assert.Null(((Finished)OverTheWire(new Finished(1, 1, 1, null) { Shared = "here" })).Shared);

    [Fact]
    public void HyperionRefusesAnUnlistedTypeOnReceipt()
    {
        var unfiltered = new HyperionSerializer((ExtendedActorSystem)Sys);
        Serializer control = Sys.Serialization.FindSerializerForType(typeof(Hello));

        Assert.Equal(new Hello(1), control.FromBinary<object>(unfiltered.ToBinary(new Hello(1))));
        Assert.All<object>([new HostPort("unlisted", 1), new List<Hello>(), new Version(1, 2)], unlisted =>
            Assert.Contains(
                "Unsafe Type",
                Assert.Throws<SerializationException>(() => control.FromBinary<object>(unfiltered.ToBinary(unlisted)))
                    .Message));
    }

    [Fact]
    public void ImpossibleFieldsAreRefused() => Assert.All<object>(
        [
            new Accepted(1, -1), new Fetch(1, (ParcelKind)99, 0, 0), new Fetch(1, ParcelKind.Edges, 0, -1),
            new Chunk(int.MaxValue, []), new Chunk(1, new byte[Parcel.ChunkSize + 1])],
        message => Assert.Throws<SerializationException>(() => OverTheWire(message)));

    // A chunk is bare bytes, which the reader of its parcel checks.
    [Fact]
    public void CutOrPaddedMessagesAreRefused() => Assert.All(RoundMessages.Where(message =>
        message is not Chunk), message =>
    {
        var serializer = (RoundSerializer)Sys.Serialization.FindSerializerFor(message);
        byte[] bytes = serializer.ToBinary(message);
        Assert.Throws<SerializationException>(() => serializer.FromBinary(bytes[..^1], serializer.Manifest(message)));
        Assert.Throws<SerializationException>(() => serializer.FromBinary([.. bytes, 0], serializer.Manifest(message)));
    });

    private void AssertSurvives<TSerializer>(object message)
    {
        Assert.IsType<TSerializer>(Sys.Serialization.FindSerializerFor(message));
        object copy = OverTheWire(message);
        Assert.IsType(message.GetType(), copy);
        Assert.All(
            message.GetType().GetProperties(),
            property => Assert.Equal(property.GetValue(message), property.GetValue(copy)));
    }
}
