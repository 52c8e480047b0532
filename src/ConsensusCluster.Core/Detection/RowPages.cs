namespace ConsensusCluster.Core;

/// <summary>
/// Holds the rows of the levels above the bottom, block after block. A level is read from its front while the next is
/// written, so its pages pass on to that one. Where levels hardly shrink, they then take the room of one and not two.
/// </summary>
internal sealed class RowPages
{
    // A block cannot span pages, so small pages waste their ends. Large ones come free too late.
    private const int MostPagesForBottom = 32, FewestPagesForBottom = 8, EntriesForSeveralBlocks = 1 << 20;

    // The first rows of a block say little about the rest, so it is expected to grow by a factor within these bounds.
    private const double LeastGrowth = 1.1, MostGrowth = 8;

    // Oldest first.
    private readonly List<Page> used = [];
    private readonly List<Page> free = [];
    private Page page = new(0);
    private int pageSize;
    private int[] starts = [0];
    private int row;

    /// <summary>Room for the neighbours of the next row.</summary>
    public Span<int> Targets => page.Targets.AsSpan(starts[row]);

    /// <summary>Room for their weights.</summary>
    public Span<float> Weights => page.Weights.AsSpan(starts[row]);

    /// <summary>Gives up all rows, to start again above a bottom level of so many entries.</summary>
    public void Clear(long bottomEntries)
    {
        free.AddRange(used);
        used.Clear();
        (page, starts, row) = (new Page(0), [0], 0);
        long small = Math.Min(bottomEntries / FewestPagesForBottom, EntriesForSeveralBlocks);
        pageSize = (int)Math.Min(Array.MaxLength, Math.Max(bottomEntries / MostPagesForBottom, small));
    }

    public void BeginBlock(int rows)
    {
        int filled = starts[row];
        (starts, row) = (new int[rows + 1], 0);
        starts[0] = filled;
    }

    public void EndRow(int entries) => starts[++row] = starts[row - 1] + entries;

    /// <summary>The rows since <see cref="BeginBlock"/>. Unlike a graph's, they need not start at 0.</summary>
    public RowBlock EndBlock() => new(starts, page.Targets, page.Weights);

    /// <summary>Moves the open block to a page with room for a row of so many entries.</summary>
    /// <param name="entries">The row's length.</param>
    /// <param name="mostEntries">The most that the block can come to.</param>
    /// <param name="oldestNeeded">No block that was written before this one will be read again.</param>
    public void Turn(int entries, long mostEntries, RowBlock oldestNeeded)
    {
        int done = Math.Max(0, used.FindIndex(each => each.Targets == oldestNeeded.Targets));
        free.AddRange(used[..done]);
        used.RemoveRange(0, done);

        int first = starts[0], length = starts[row] - first;
        double growth = Math.Min(MostGrowth, LeastGrowth * (starts.Length - 1) / (row + 1));
        double expected = Math.Min(growth * (length + entries), mostEntries);
        Page next = Take((int)Math.Clamp(expected, checked(length + entries), Array.MaxLength));
        page.Targets.AsSpan(first, length).CopyTo(next.Targets);
        page.Weights.AsSpan(first, length).CopyTo(next.Weights);
        foreach (ref int start in starts.AsSpan(0, row + 1))
        {
            start -= first;
        }

        // A page that one block outgrew is too small to keep.
        if (first == 0)
        {
            used.Remove(page);
        }

        used.Add(page = next);
    }

    // A page for one large block is not kept. It takes the place of the free ones, which such a level cannot use.
    private Page Take(int entries)
    {
        free.RemoveAll(each => entries > pageSize || each.Targets.Length != pageSize);
        if (free is not [.., Page last])
        {
            return new Page(Math.Max(entries, pageSize));
        }

        free.RemoveAt(free.Count - 1);
        return last;
    }

    private sealed class Page(int size)
    {
        public int[] Targets { get; } = GC.AllocateUninitializedArray<int>(size);

        public float[] Weights { get; } = GC.AllocateUninitializedArray<float>(size);
    }
}
