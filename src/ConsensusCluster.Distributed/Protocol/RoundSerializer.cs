using System.Buffers;
using System.Runtime.Serialization;
using Akka.Actor;
using Akka.Serialization;
using MessagePack;

namespace ConsensusCluster.Distributed;

/// <summary>Writes an <see cref="IRoundMessage"/> as its fields in MessagePack. Doing so by hand spares every node the generation of code.</summary>
internal sealed class RoundSerializer(ExtendedActorSystem system) : SerializerWithStringManifest(system)
{
    public override int Identifier => 7102;

    public override string Manifest(object o) => o.GetType().Name;

    public override byte[] ToBinary(object obj)
    {
        var buffer = new ArrayBufferWriter<byte>();
        var writer = new MessagePackWriter(buffer);
        switch (obj)
        {
            case Propose propose:
                writer.Write(propose.Step);
                writer.Write(propose.Index);
                writer.Write(propose.Stage);
                writer.Write(propose.Round);
                writer.Write(propose.Checksum);
                writer.Write(propose.Changes);
                break;
            case Accepted accepted:
                writer.Write(accepted.Step);
                writer.Write(accepted.Index);
                break;
            case Finished finished:
                writer.Write(finished.Step);
                writer.Write(finished.Index);
                writer.Write(finished.Seconds);
                writer.Write(finished.Result);
                break;
            case Fetch fetch:
                writer.Write(fetch.Step);
                writer.Write((int)fetch.Kind);
                writer.Write(fetch.Index);
                writer.Write(fetch.Chunk);
                break;
            case Chunk chunk:
                writer.Write(chunk.Count);
                writer.Write(chunk.Bytes);
                break;
            case Gone:
                writer.WriteNil();
                break;
            default:
                throw new SerializationException($"{obj.GetType().Name} is not a round message.");
        }

        writer.Flush();
        return buffer.WrittenSpan.ToArray();
    }

    public override object FromBinary(byte[] bytes, string manifest)
    {
        var reader = new MessagePackReader(bytes);
        try
        {
            object message = manifest switch
            {
                nameof(Propose) => new Propose(
                    reader.ReadInt64(), reader.ReadIndex(), reader.ReadInt64(), reader.ReadIndex(), reader.ReadUInt64(), ReadChunk(ref reader)),
                nameof(Accepted) => new Accepted(reader.ReadInt64(), reader.ReadIndex()),
                nameof(Finished) => new Finished(reader.ReadInt64(), reader.ReadIndex(), reader.ReadDouble(), ReadChunk(ref reader)),
                nameof(Fetch) => new Fetch(reader.ReadInt64(), (ParcelKind)reader.ReadIndex((int)ParcelKind.Result + 1), reader.ReadIndex(), reader.ReadIndex()),
                nameof(Chunk) => new Chunk(
                    reader.ReadIndex(Parcel.MostChunks + 1), ReadChunk(ref reader) ?? throw new InvalidDataException("a chunk has no bytes")),
                nameof(Gone) when reader.TryReadNil() => new Gone(),
                _ => throw new InvalidDataException("there is no such message"),
            };
            return reader.End ? message : throw new InvalidDataException("bytes are left over");
        }
        catch (Exception error) when (PackedValues.IsDamage(error))
        {
            // Akka drops a message that fails with this exception, and keeps the connection.
            throw new SerializationException($"Bad {manifest} message: {error.Message}", error);
        }
    }

    private static byte[]? ReadChunk(ref MessagePackReader reader)
    {
        ReadOnlySequence<byte>? bytes = reader.ReadBytes();
        return bytes?.Length > Parcel.ChunkSize ? throw new InvalidDataException("a chunk is too long") : bytes?.ToArray();
    }
}
