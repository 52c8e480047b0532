using ConsensusCluster.Core;

namespace ConsensusCluster.Distributed;

/// <summary>
/// The edges that an entity has gathered in a shuffle. They stay packed, at about half the size, until its turn to
/// sort them, so that a node has only one entity's edges unpacked at a time.
/// </summary>
internal sealed class Inbox
{
    private readonly List<byte[]> chunks = [];

    /// <summary>The waves that are in.</summary>
    public int Waves { get; set; }

    public long Bytes { get; private set; }

    /// <summary>Takes a source's parcel, from any thread.</summary>
    public void Add(Parcel parcel)
    {
        lock (chunks)
        {
            chunks.AddRange(parcel.Chunks);
            Bytes += parcel.Length;
        }
    }

    /// <summary>Empties the inbox into a collector for each thread, in the order of arrival.</summary>
    /// <exception cref="InvalidDataException">An entry is cut short or out of range.</exception>
    public RowCollector[] Unpack(int rowCount, int targetBound, Parallelism parallelism)
    {
        int each = Math.Max(1, Parallelism.SliceCount(chunks.Count, parallelism.ThreadCount));
        var collectors = new RowCollector[Parallelism.SliceCount(chunks.Count, each)];
        parallelism.ForSlices(chunks.Count, each, (start, end) =>
        {
            RowCollector rows = collectors[start / each] = new RowCollector(weighted: false);
            for (int chunk = start; chunk < end; chunk++)
            {
                ArcWriter.Read(chunks[chunk], rowCount, targetBound, rows);
                chunks[chunk] = [];
            }
        });
        return collectors;
    }
}
