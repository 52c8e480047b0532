using System.Buffers;
using System.IO.Hashing;
using System.Runtime.InteropServices;
using System.Text;
using ConsensusCluster.Core;
using MessagePack;

namespace ConsensusCluster.Distributed;

/// <summary>
/// The file of one finished detection run. It is a MessagePack sequence: the format's name, its version, the key, the
/// partition (see <see cref="RunPacking"/>), and last the XXH64 of all before it as a uint64. Every later release must
/// go on reading each version, and find it under the same key.
/// </summary>
internal static class RunCheckpoint
{
    private const string FormatName = "consensus run";
    private const int Version = 1;
    private const int HashLength = 9;

    /// <summary>A hash of a graph's vertices, edges and weights.</summary>
    public static byte[] Fingerprint(Graph graph)
    {
        var hash = new XxHash128();
        for (int vertex = 0; vertex < graph.VertexCount; vertex++)
        {
            ReadOnlySpan<int> neighbours = graph.EarlierNeighbours(vertex);
            hash.Append(MemoryMarshal.AsBytes<int>([neighbours.Length]));
            hash.Append(MemoryMarshal.AsBytes(neighbours));
            hash.Append(MemoryMarshal.AsBytes(graph.EarlierWeights(vertex)));
        }

        return hash.GetCurrentHash();
    }

    /// <summary>A hash of all that decides a run, in hexadecimal.</summary>
    public static string Key(byte[] graph, DetectionRun run)
    {
        string settings =
            FormattableString.Invariant($"{run.Algorithm} {run.Seed} {run.Quality} {run.Resolution} ")
            + FormattableString.Invariant($"{run.Iterations} {run.FirstLevelOnly} {run.Sample}");
        return Convert.ToHexStringLower(XxHash128.Hash([.. graph, .. Encoding.UTF8.GetBytes(settings)]));
    }

    /// <exception cref="InvalidDataException">The bytes are not this run's; the message says why.</exception>
    public static Partition Read(byte[] bytes, string key, int vertexCount)
    {
        var reader = new MessagePackReader(bytes);
        int version = 0;
        try
        {
            version = reader.ReadString() == FormatName ? reader.ReadInt32() : 0;
            if (version == Version && HasSoundHash(bytes) && reader.ReadString() == key)
            {
                return RunPacking.Read(ref reader, vertexCount);
            }
        }
        catch (Exception error) when (PackedValues.IsDamage(error))
        {
            // Reported below, like a wrong hash.
        }

        throw new InvalidDataException(
            version > Version ? $"has format version {version}, from a later release" : "is damaged, or was renamed");
    }

    public static void Write(Stream stream, string key, Partition partition)
    {
        var buffer = new ArrayBufferWriter<byte>();
        var writer = new MessagePackWriter(buffer);
        writer.Write(FormatName);
        writer.Write(Version);
        writer.Write(key);
        RunPacking.Write(ref writer, partition);
        writer.Flush();
        writer.WriteUInt64(XxHash64.HashToUInt64(buffer.WrittenSpan));
        writer.Flush();
        stream.Write(buffer.WrittenSpan);
    }

    private static bool HasSoundHash(byte[] bytes) =>
        new MessagePackReader(bytes.AsMemory(^HashLength..)).ReadUInt64()
            == XxHash64.HashToUInt64(bytes.AsSpan(..^HashLength));
}
