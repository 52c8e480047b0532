using System.Buffers;
using System.Globalization;
using System.Runtime.Serialization;
using Akka.Actor;
using Akka.Serialization;
using ConsensusCluster.Core;
using MessagePack;

namespace ConsensusCluster.Distributed;

/// <summary>
/// Writes an <see cref="IRoundMessage"/> as its fields in MessagePack. Doing so by hand spares every node the
/// generation of code.
/// </summary>
internal sealed class RoundSerializer(ExtendedActorSystem system) : SerializerWithStringManifest(system)
{
    // A chunk's count goes in the manifest, so that its bytes, which are the bulk of all traffic, need no copy.
    private const string ChunkPrefix = "Chunk ";

    public override int Identifier => 7102;

    public override string Manifest(object o) =>
        o is Chunk chunk
            ? string.Create(CultureInfo.InvariantCulture, $"{ChunkPrefix}{chunk.Count}")
            : o.GetType().Name;

    public override byte[] ToBinary(object obj)
    {
        if (obj is Chunk chunk)
        {
            return chunk.Bytes;
        }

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
                writer.Write((int)propose.Question);
                writer.Write(propose.Range.Start);
                writer.Write(propose.Range.Count);
                WriteLayout(ref writer, propose.Layout);
                break;
            case EdgeTask task:
                writer.Write(task.Step);
                writer.Write(task.Index);
                writer.Write((int)task.Kind);
                WriteLayout(ref writer, task.Layout);
                writer.Write(task.Pass);
                writer.Write(task.Wave);
                break;
            case FindNeighbours find:
                writer.Write(find.Step);
                writer.Write(find.Index);
                writer.Write(find.Search);
                writer.Write(find.Stripes);
                writer.Write(find.First.Part);
                writer.Write(find.First.Parts);
                writer.Write(find.First.Effort);
                writer.Write(find.Count);
                break;
            case HoldStripe hold:
                writer.Write(hold.Step);
                writer.Write(hold.Index);
                writer.Write(hold.Name);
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
                writer.Write(finished.Effort.Work.Ticks);
                writer.Write(finished.Effort.Serial.Ticks);
                writer.Write(finished.Effort.Chain.Ticks);
                break;
            case Fetch fetch:
                writer.Write(fetch.Step);
                writer.Write((int)fetch.Kind);
                writer.Write(fetch.Index);
                writer.Write(fetch.Chunk);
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
        if (manifest.StartsWith(ChunkPrefix, StringComparison.Ordinal))
        {
            bool counted = int.TryParse(
                manifest.AsSpan(ChunkPrefix.Length), NumberStyles.None, CultureInfo.InvariantCulture, out int count);
            return counted && count <= Parcel.MostChunks && bytes.Length <= Parcel.ChunkSize
                ? new Chunk(count, bytes)
                : throw new SerializationException("Bad Chunk message: its count or its length is too large");
        }

        var reader = new MessagePackReader(bytes);
        try
        {
            object message = manifest switch
            {
                nameof(Propose) => new Propose(
                    reader.ReadInt64(), reader.ReadIndex(), reader.ReadInt64(), reader.ReadIndex(), reader.ReadUInt64(),
                    ReadChunk(ref reader))
                {
                    Question = (RoundQuestion)reader.ReadIndex((int)RoundQuestion.MergeEvidence + 1),
                    Range = ReadRange(ref reader),
                    Layout = reader.TryReadNil() ? null : ReadLayout(ref reader),
                },
                nameof(EdgeTask) => new EdgeTask(
                    reader.ReadInt64(), reader.ReadIndex(), (EdgeStep)reader.ReadIndex((int)EdgeStep.LinksOfSmall + 1),
                    ReadLayout(ref reader), reader.ReadInt64(), reader.ReadIndex()),
                nameof(Accepted) => new Accepted(reader.ReadInt64(), reader.ReadIndex()),
                nameof(HoldStripe) => new HoldStripe(reader.ReadInt64(), reader.ReadIndex(), reader.ReadInt64()),
                nameof(FindNeighbours) => ReadFindNeighbours(ref reader),
                nameof(Finished) => new Finished(
                    reader.ReadInt64(), reader.ReadIndex(), reader.ReadDouble(), ReadChunk(ref reader),
                    new Effort(new(reader.ReadInt64()), new(reader.ReadInt64()), new(reader.ReadInt64()))),
                nameof(Fetch) => new Fetch(
                    reader.ReadInt64(), (ParcelKind)reader.ReadIndex((int)ParcelKind.Result + 1), reader.ReadIndex(),
                    reader.ReadIndex()),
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

    private static void WriteLayout(ref MessagePackWriter writer, EdgeLayout? layout)
    {
        if (layout is null)
        {
            writer.WriteNil();
            return;
        }

        writer.Write(layout.Graph);
        writer.Write(layout.Vertices);
        writer.Write(layout.Holders - 1);
        writer.Write(layout.Ranges - 1);
        writer.Write(layout.Folding);
        writer.Write(layout.FoldedVertices);
    }

    private static EdgeLayout ReadLayout(ref MessagePackReader reader) => new(
        reader.ReadInt64(), reader.ReadIndex(), reader.ReadIndex(ClusterHost.MostShards) + 1,
        reader.ReadIndex(ClusterHost.MostShards) + 1,
        reader.ReadInt64(), reader.ReadIndex());

    private static FindNeighbours ReadFindNeighbours(ref MessagePackReader reader)
    {
        var find = new FindNeighbours(
            reader.ReadInt64(), reader.ReadIndex(), reader.ReadInt64(), reader.ReadIndex(ClusterHost.MostShards + 1),
            new NeighbourTask(reader.ReadIndex(), reader.ReadIndex(), reader.ReadInt32()), reader.ReadIndex());
        return find.Count <= find.First.Parts - find.First.Part
            ? find
            : throw new InvalidDataException("there are not so many parts");
    }

    private static VertexRange ReadRange(ref MessagePackReader reader)
    {
        int start = reader.ReadIndex();
        return new VertexRange(start, checked(start + reader.ReadIndex()));
    }

    private static byte[]? ReadChunk(ref MessagePackReader reader)
    {
        ReadOnlySequence<byte>? bytes = reader.ReadBytes();
        return bytes?.Length > Parcel.ChunkSize
            ? throw new InvalidDataException("a chunk is too long")
            : bytes?.ToArray();
    }
}
