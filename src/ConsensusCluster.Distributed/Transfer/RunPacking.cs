using ConsensusCluster.Core;
using MessagePack;

namespace ConsensusCluster.Distributed;

/// <summary>
/// A detection run's result as MessagePack: an array of each vertex's community plus one, or 0 where it is absent.
/// Checkpoints hold this too, so a change needs a new version of <see cref="RunCheckpoint"/>.
/// </summary>
internal static class RunPacking
{
    public static Parcel Pack(Partition partition) => Parcel.Pack((ref writer) => Write(ref writer, partition));

    public static Partition Unpack(Parcel parcel, int vertexCount) =>
        parcel.Unpack((ref reader) => Read(ref reader, vertexCount));

    public static void Write(ref MessagePackWriter writer, Partition partition) =>
        writer.WriteIndices(Array.ConvertAll(partition.ToPartialLabels(), label => label + 1));

    public static Partition Read(ref MessagePackReader reader, int vertexCount) => Partition.FromPartialLabels(
        Array.ConvertAll(reader.ReadIndices(vertexCount + 1, vertexCount), code => code - 1));
}
