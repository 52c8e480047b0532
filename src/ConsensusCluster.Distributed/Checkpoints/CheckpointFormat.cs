using System.Buffers;
using System.IO.Hashing;
using ConsensusCluster.Formats;
using MessagePack;

namespace ConsensusCluster.Distributed;

/// <summary>
/// One kind of checkpoint file. Each is a MessagePack sequence: the format's name, its version, the fields, and last
/// the XXH64 of all before it as a uint64. Every later release must go on reading each version.
/// </summary>
/// <param name="Name">The text that it begins with.</param>
/// <param name="Version">The version that is written.</param>
/// <param name="Remedy">What deleting such a file does, as in "delete it to ...".</param>
internal sealed record CheckpointFormat(string Name, int Version, string Remedy)
{
    private const int HashLength = 9, BlockSize = 1 << 16;

    public delegate T FieldReader<out T>(ref MessagePackReader reader, int version);

    /// <summary>Replaces the file atomically.</summary>
    public void Write(string file, Parcel.Writer fields)
    {
        try
        {
            AtomicFile.Write(file, stream =>
            {
                var output = new HashingOutput(stream);
                var writer = new MessagePackWriter(output);
                writer.Write(Name);
                writer.Write(Version);
                fields(ref writer);
                writer.Flush();
                writer.WriteUInt64(output.Hash.GetCurrentHashAsUInt64());
                writer.Flush();
            });
        }
        catch (Exception error) when (error is InputException or IOException)
        {
            // A full disk is a failure of the job, not a fault in its input.
            throw new ClusterException($"cannot save the checkpoint: {error.Message}", error);
        }
    }

    /// <exception cref="ClusterSetupException">The file cannot be read, or is not a sound one of this kind.</exception>
    public T Read<T>(string file, FieldReader<T> fields)
    {
        int version = 0;
        try
        {
            (Parcel content, bool isSound) = ReadBlocks(file);
            return content.Unpack((ref reader) =>
            {
                version = reader.ReadString() == Name ? reader.ReadInt32() : 0;
                return isSound && version >= 1 && version <= Version
                    ? fields(ref reader, version)
                    : throw new InvalidDataException("its name, version or hash is wrong");
            });
        }
        catch (Exception error) when (error is InvalidDataException or EndOfStreamException)
        {
            string fault = version > Version
                ? $"has format version {version}, from a later release"
                : "is damaged, or was renamed";
            throw Refuse(file, fault);
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            throw Refuse(file, $"cannot be read ({error.Message.ReplaceLineEndings(" ")})");
        }
    }

    public ClusterSetupException Refuse(string file, string fault) =>
        new($"{file}: this checkpoint {fault}; delete it to {Remedy}, or name another folder");

    // In blocks, since a graph can be larger than an array.
    private static (Parcel Content, bool IsSound) ReadBlocks(string file)
    {
        using FileStream stream = File.OpenRead(file);
        var hash = new XxHash64();
        List<byte[]> blocks = [[]];
        for (long left = stream.Length - HashLength; left > 0; left -= BlockSize)
        {
            blocks.Add(new byte[Math.Min(BlockSize, left)]);
            stream.ReadExactly(blocks[^1]);
            hash.Append(blocks[^1]);
        }

        byte[] stored = new byte[HashLength];
        stream.ReadExactly(stored);
        bool isSound = stored[0] == MessagePackCode.UInt64 && stored.AsSpan(1).SequenceEqual(hash.GetCurrentHash());
        return (new Parcel(blocks), isSound);
    }

    private sealed class HashingOutput(Stream stream) : IBufferWriter<byte>
    {
        private byte[] buffer = new byte[BlockSize];

        public XxHash64 Hash { get; } = new();

        public void Advance(int count)
        {
            Hash.Append(buffer.AsSpan(0, count));
            stream.Write(buffer, 0, count);
        }

        public Memory<byte> GetMemory(int sizeHint = 0) =>
            sizeHint > buffer.Length ? buffer = new byte[sizeHint] : buffer;

        public Span<byte> GetSpan(int sizeHint = 0) => GetMemory(sizeHint).Span;
    }
}
