namespace ConsensusCluster.Core;

/// <summary>
/// A row of neighbours for each vertex. Rows lie in blocks of consecutive vertices, so a block is built
/// within the cache and the whole is not bound by the 2^31 elements of one array.
/// </summary>
internal sealed class AdjacencyRows
{
    public const int BlockBits = 12;
    public const int BlockSize = 1 << BlockBits;

    private readonly RowBlock[] blocks;

    public AdjacencyRows(int rowCount, RowBlock[] blocks)
    {
        RowCount = rowCount;
        this.blocks = blocks;
        foreach (RowBlock block in blocks)
        {
            EntryCount += block.Starts[^1];
            IsWeighted |= block.Weights is not null;
        }
    }

    public int RowCount { get; }

    public long EntryCount { get; }

    public bool IsWeighted { get; }

    public IReadOnlyList<RowBlock> Blocks => blocks;

    public ReadOnlySpan<int> this[int row]
    {
        get
        {
            RowBlock block = blocks[row >> BlockBits];
            int local = row & (BlockSize - 1);
            return new ReadOnlySpan<int>(
                block.Targets, block.Starts[local], block.Starts[local + 1] - block.Starts[local]);
        }
    }

    /// <summary>The weights beside a row's neighbours; empty when there are none.</summary>
    public ReadOnlySpan<float> WeightsOf(int row)
    {
        RowBlock block = blocks[row >> BlockBits];
        int local = row & (BlockSize - 1);
        return block.Weights is null ? [] : block.Weights.AsSpan(block.Starts[local]..block.Starts[local + 1]);
    }
}

/// <summary>Compressed rows of up to <see cref="AdjacencyRows.BlockSize"/> vertices.</summary>
/// <param name="Starts">Where each row begins in the targets, and last where the final row ends.</param>
/// <param name="Targets">The rows, end to end. The array may be longer than they are.</param>
/// <param name="Weights">A weight for each target, or null.</param>
internal sealed record RowBlock(int[] Starts, int[] Targets, float[]? Weights);
