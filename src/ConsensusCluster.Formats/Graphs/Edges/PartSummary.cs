using System.IO.Compression;

namespace ConsensusCluster.Formats;

/// <summary>What a worker found in its part of an edge file.</summary>
internal sealed record PartSummary
{
    /// <summary>The hash of the bytes that it read.</summary>
    public ulong Hash { get; init; }

    /// <summary>Whether it stopped at a fault. Nothing else is then set.</summary>
    public bool IsFaulty { get; init; }

    public long Lines { get; init; }

    public EdgeCounts Counts { get; init; }

    /// <summary>The entries of a matrix, zeros included.</summary>
    public long Entries { get; init; }

    /// <summary>The comments that may have been meant as rows.</summary>
    public long Comments { get; init; }

    /// <summary>The line of the first of them, counted within the part.</summary>
    public long FirstComment { get; init; }

    /// <summary>For an edge list, a bit for each vertex that the part mentions.</summary>
    public byte[] Seen { get; init; } = [];

    /// <summary>Reads what <see cref="ToBytes"/> made; null if it is anything else.</summary>
    public static PartSummary? FromBytes(byte[] bytes, int vertexCount)
    {
        try
        {
            using var reader = new BinaryReader(new DeflateStream(new MemoryStream(bytes), CompressionMode.Decompress));
            return new PartSummary
            {
                Hash = reader.ReadUInt64(),
                IsFaulty = reader.ReadBoolean(),
                Lines = reader.ReadInt64(),
                Counts = new EdgeCounts(reader.ReadInt64(), reader.ReadInt64()),
                Entries = reader.ReadInt64(),
                Comments = reader.ReadInt64(),
                FirstComment = reader.ReadInt64(),
                Seen = reader.ReadBytes(reader.ReadCount((vertexCount + 7) / 8)),
            };
        }
        catch (Exception error) when (error is IOException or InvalidDataException)
        {
            return null;
        }
    }

    public byte[] ToBytes()
    {
        var bytes = new MemoryStream();
        using (var writer = new BinaryWriter(new DeflateStream(bytes, CompressionLevel.Fastest)))
        {
            writer.Write(Hash);
            writer.Write(IsFaulty);
            foreach (long number in (long[])[Lines, Counts.Links, Counts.Negative, Entries, Comments, FirstComment])
            {
                writer.Write(number);
            }

            writer.Write(Seen.Length);
            writer.Write(Seen);
        }

        return bytes.ToArray();
    }
}
