using System.Buffers;
using System.IO.Hashing;
using MessagePack;

namespace ConsensusCluster.Distributed;

/// <summary>
/// Where one search stood after a round. Its file is a MessagePack sequence: the format's name, its version, the
/// fingerprint, the round, whether it converged, the membership, and last the XXH64 of all before it as a uint64.
/// Versions 1 and 2 differ only in the <see cref="SearchFingerprint"/>. Every later release must go on reading each.
/// </summary>
internal sealed record Checkpoint(int Version, byte[] Fingerprint, int Round, bool Converged, int[] Membership)
{
    public const int CurrentVersion = 2;

    private const string FormatName = "consensus checkpoint";
    private const int HashLength = 9;

    /// <exception cref="InvalidDataException">The bytes are not a sound checkpoint; the message says why.</exception>
    public static Checkpoint Read(byte[] bytes)
    {
        var reader = new MessagePackReader(bytes);
        int version = 0;
        try
        {
            version = reader.ReadString() == FormatName ? reader.ReadInt32() : 0;
            if (version is >= 1 and <= CurrentVersion
                && new MessagePackReader(bytes.AsMemory(^HashLength..))
                    .ReadUInt64() == XxHash64.HashToUInt64(bytes.AsSpan(..^HashLength)))
            {
                return new Checkpoint(
                    version, reader.ReadBytes()?.ToArray() ?? [], reader.ReadIndex(), reader.ReadBoolean(),
                    reader.ReadIndices(int.MaxValue));
            }
        }
        catch (Exception error) when (PackedValues.IsDamage(error))
        {
            // Reported below, like a wrong hash.
        }

        throw new InvalidDataException(version > CurrentVersion
            ? $"has format version {version}, from a later release"
            : "is damaged, or is not a checkpoint");
    }

    public void WriteTo(Stream stream)
    {
        var buffer = new ArrayBufferWriter<byte>();
        var writer = new MessagePackWriter(buffer);
        writer.Write(FormatName);
        writer.Write(Version);
        writer.Write(Fingerprint);
        writer.Write(Round);
        writer.Write(Converged);
        writer.WriteIndices(Membership);
        writer.Flush();
        writer.WriteUInt64(XxHash64.HashToUInt64(buffer.WrittenSpan));
        writer.Flush();
        stream.Write(buffer.WrittenSpan);
    }
}
