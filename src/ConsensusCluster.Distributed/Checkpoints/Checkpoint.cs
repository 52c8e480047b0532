using System.Buffers;

namespace ConsensusCluster.Distributed;

/// <summary>
/// Where one search stood after a round. Its file has the fingerprint, the round, whether it converged, and the
/// membership. Versions 1 and 2 differ only in the <see cref="SearchFingerprint"/>.
/// </summary>
internal sealed record Checkpoint(int Version, byte[] Fingerprint, int Round, bool Converged, int[] Membership)
{
    public static CheckpointFormat Format { get; } = new("consensus checkpoint", 2, "start afresh");

    public static Checkpoint Read(string file) => Format.Read(file, (ref reader, version) => new Checkpoint(
        version, reader.ReadBytes()?.ToArray() ?? [], reader.ReadIndex(), reader.ReadBoolean(),
        reader.ReadIndices(int.MaxValue)));

    public void Write(string file) => Format.Write(file, (ref writer) =>
    {
        writer.Write(Fingerprint);
        writer.Write(Round);
        writer.Write(Converged);
        writer.WriteIndices(Membership);
    });
}
