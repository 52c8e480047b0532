using System.Runtime.CompilerServices;

namespace ConsensusCluster.Core;

/// <summary>The edges of one vertex, found with one look at its block.</summary>
internal readonly ref struct Row
{
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Row(RowBlock[] blocks, int vertex)
    {
        RowBlock block = blocks[vertex >> AdjacencyRows.BlockBits];
        int local = vertex & (AdjacencyRows.BlockSize - 1);
        int start = block.Starts[local], length = block.Starts[local + 1] - start;
        Neighbours = new ReadOnlySpan<int>(block.Targets, start, length);
        Weights = block.Weights is null ? default : new ReadOnlySpan<float>(block.Weights, start, length);
    }

    public ReadOnlySpan<int> Neighbours { get; }

    /// <summary>Whole and positive; empty when all are 1.</summary>
    public ReadOnlySpan<float> Weights { get; }
}
