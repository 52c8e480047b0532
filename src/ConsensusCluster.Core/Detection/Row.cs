using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace ConsensusCluster.Core;

/// <summary>The edges of one vertex, found with one look at its block. Passing it to a method costs a copy.</summary>
internal readonly ref struct Row
{
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Row(RowBlock[] blocks, int vertex)
    {
        RowBlock block = blocks[vertex >> AdjacencyRows.BlockBits];
        int local = vertex & (AdjacencyRows.BlockSize - 1);
        int[] starts = block.Starts;
        int start = starts[local], length = starts[local + 1] - start;
        Neighbours = Slice(block.Targets, start, length);
        Weights = block.Weights is { } weights ? Slice(weights, start, length) : default;
    }

    public ReadOnlySpan<int> Neighbours { get; }

    /// <summary>Whole and positive; empty when all are 1.</summary>
    public ReadOnlySpan<float> Weights { get; }

    // A block's starts lie within its arrays, so they need no check.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static ReadOnlySpan<T> Slice<T>(T[] items, int start, int length) =>
        MemoryMarshal.CreateReadOnlySpan(ref Unsafe.Add(ref MemoryMarshal.GetArrayDataReference(items), start), length);
}
