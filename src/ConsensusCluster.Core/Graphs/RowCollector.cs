using System.Runtime.CompilerServices;

namespace ConsensusCluster.Core;

/// <summary>Gathers (row, target) entries from one thread, filed by the block of rows that they belong to.</summary>
internal sealed class RowCollector(bool weighted)
{
    private const int FirstChunk = 64;
    private const int LargestChunk = 1 << 14;

    private Chunk?[] newest = [];

    public bool IsWeighted => weighted;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Add(int row, int target, float weight = 1)
    {
        int block = row >> AdjacencyRows.BlockBits;
        Chunk?[] chunks = newest;
        Chunk? chunk = (uint)block < (uint)chunks.Length ? chunks[block] : null;
        if (chunk is null || chunk.Count == chunk.Targets.Length)
        {
            chunk = Grow(block);
        }

        int at = chunk.Count++;
        chunk.Rows[at] = (ushort)(row & (AdjacencyRows.BlockSize - 1));
        chunk.Targets[at] = target;
        if (chunk.Weights is { } weights)
        {
            weights[at] = weight;
        }
    }

    /// <summary>Hands over a block's entries, oldest first, and forgets them.</summary>
    public void MoveTo(List<Chunk> taken, int block)
    {
        if (block >= newest.Length)
        {
            return;
        }

        int first = taken.Count;
        for (Chunk? chunk = newest[block]; chunk is not null; chunk = chunk.Older)
        {
            taken.Add(chunk);
        }

        taken.Reverse(first, taken.Count - first);
        newest[block] = null;
    }

    private Chunk Grow(int block)
    {
        if (block >= newest.Length)
        {
            Array.Resize(ref newest, Math.Max(block + 1, newest.Length * 2));
        }

        Chunk? older = newest[block];
        int capacity = older is null ? FirstChunk : Math.Min(LargestChunk, older.Count * 2);
        return newest[block] = new Chunk(capacity, weighted, older);
    }

    internal sealed class Chunk(int capacity, bool weighted, Chunk? older)
    {
        public ushort[] Rows { get; } = Allocate<ushort>(capacity);

        public int[] Targets { get; } = Allocate<int>(capacity);

        public float[]? Weights { get; } = weighted ? Allocate<float>(capacity) : null;

        public Chunk? Older { get; } = older;

        public int Count { get; set; }

        // Large chunks are pinned so that collections never copy the bulk of a graph.
        private static T[] Allocate<T>(int length) =>
            GC.AllocateUninitializedArray<T>(length, pinned: length >= LargestChunk / 4);
    }
}
