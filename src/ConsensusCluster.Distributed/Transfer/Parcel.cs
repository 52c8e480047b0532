using System.Buffers;
using MessagePack;

namespace ConsensusCluster.Distributed;

/// <summary>Data of any size, mostly MessagePack, held as chunks that each fit in a message.</summary>
internal sealed class Parcel(IReadOnlyList<byte[]> chunks)
{
    public const int ChunkSize = 60_000;

    /// <summary>About a terabyte.</summary>
    public const int MostChunks = 1 << 24;

    // Changes ride along to every range, so only small ones are worth the round trip that this saves.
    private const int InlineSize = 8_000;

    public delegate void Writer(ref MessagePackWriter writer);

    public delegate T Reader<out T>(ref MessagePackReader reader);

    public long Length { get; } = chunks.Sum(chunk => (long)chunk.Length);

    public IReadOnlyList<byte[]> Chunks => chunks;

    /// <summary>The bytes, if they are few enough to ride in another message.</summary>
    public byte[]? Inline => Length <= InlineSize ? chunks[0] : null;

    public static Parcel Pack(Writer write)
    {
        var cutter = new Cutter();
        var writer = new MessagePackWriter(cutter);
        write(ref writer);
        writer.Flush();
        return new Parcel(cutter.Finish());
    }

    /// <summary>One of so many runs of its chunks. End to end, they are the parcel again.</summary>
    public Parcel Stripe(int index, int count)
    {
        (int start, int end) = ((int)((long)chunks.Count * index / count), (int)(chunks.Count * (index + 1L) / count));
        return new Parcel(start == end ? [[]] : [.. chunks.Skip(start).Take(end - start)]);
    }

    /// <summary>The answer to a <see cref="Fetch"/>.</summary>
    public IRoundMessage Answer(Fetch fetch) =>
        (uint)fetch.Chunk < (uint)chunks.Count ? new Chunk(chunks.Count, chunks[fetch.Chunk]) : new Gone();

    /// <exception cref="InvalidDataException">
    /// The parcel does not hold exactly what <paramref name="read"/> expects.
    /// </exception>
    public T Unpack<T>(Reader<T> read)
    {
        var first = new Segment(chunks[0], null);
        Segment last = first;
        for (int i = 1; i < chunks.Count; i++)
        {
            last = new Segment(chunks[i], last);
        }

        var reader = new MessagePackReader(new ReadOnlySequence<byte>(first, 0, last, last.Memory.Length));
        try
        {
            T value = read(ref reader);
            return reader.End ? value : throw new InvalidDataException("bytes are left over");
        }
        catch (Exception error) when (PackedValues.IsDamage(error))
        {
            throw new InvalidDataException($"received damaged data: {error.Message}", error);
        }
    }

    private sealed class Segment : ReadOnlySequenceSegment<byte>
    {
        public Segment(byte[] bytes, Segment? previous)
        {
            Memory = bytes;
            if (previous is not null)
            {
                RunningIndex = previous.RunningIndex + previous.Memory.Length;
                previous.Next = this;
            }
        }
    }

    private sealed class Cutter : IBufferWriter<byte>
    {
        private readonly List<byte[]> chunks = [];
        private byte[] buffer = new byte[1024];
        private int used;

        public void Advance(int count) => used += count;

        public Span<byte> GetSpan(int sizeHint = 0) => GetMemory(sizeHint).Span;

        public Memory<byte> GetMemory(int sizeHint = 0)
        {
            if (buffer.Length - used < Math.Max(sizeHint, 1))
            {
                Cut(keep: ChunkSize - 1);
                if (buffer.Length - used < Math.Max(sizeHint, ChunkSize))
                {
                    Array.Resize(ref buffer, ChunkSize + Math.Max(sizeHint, ChunkSize));
                }
            }

            return buffer.AsMemory(used);
        }

        public List<byte[]> Finish()
        {
            Cut(keep: ChunkSize);
            chunks.Add(buffer[..used]);
            return chunks;
        }

        private void Cut(int keep)
        {
            int start = 0;
            for (; used - start > keep; start += ChunkSize)
            {
                chunks.Add(buffer[start..(start + ChunkSize)]);
            }

            buffer.AsSpan(start..used).CopyTo(buffer);
            used -= start;
        }
    }
}
