namespace ConsensusCluster.Core;

/// <summary>Takes the edges between folded vertices, one direction at a time.</summary>
internal interface IArcSink
{
    void Add(int from, int to);
}

/// <summary>A share of the graph's edges, seen through the folding.</summary>
/// <param name="Share">The edges.</param>
/// <param name="FoldedVertexOf">The folded vertex of each of the graph's.</param>
/// <param name="OnBoundary">Which rows may have an edge between folded vertices; null if that is not known.</param>
internal sealed record FoldedShare(EdgeShare Share, int[] FoldedVertexOf, bool[]? OnBoundary)
{
    /// <summary>How many neighbours to give to <see cref="LookUp"/> at a time.</summary>
    public const int Batch = 128;

    private const int RecentBits = 15;

    /// <summary>Scratch space for one thread's calls of <see cref="Collect"/>.</summary>
    public static ulong[] NoRecentPairs() => new ulong[1 << RecentBits];

    /// <summary>A row's neighbours, or none if they all fold into its own vertex.</summary>
    public ReadOnlySpan<int> BoundaryRow(int row) => OnBoundary is null || OnBoundary[row] ? Share.Earlier[row] : [];

    /// <summary>
    /// The table's entries for the first keys, as many as the buffer holds; it may be the keys' own. A loop that only
    /// reads waits for many cache misses at once, where one that branches on each value waits for them in turn.
    /// </summary>
    public static Span<int> LookUp(ReadOnlySpan<int> table, ReadOnlySpan<int> keys, Span<int> buffer)
    {
        Span<int> values = buffer[..Math.Min(buffer.Length, keys.Length)];
        for (int i = 0; i < values.Length; i++)
        {
            values[i] = table[keys[i]];
        }

        return values;
    }

    /// <summary>The rows of the folded graph, if this share is the whole graph.</summary>
    public AdjacencyRows Rows(int foldedCount, Parallelism parallelism)
    {
        // Later vertices have more earlier neighbours, so many slices are needed to balance the threads.
        int rows = Share.RowCount;
        int slice = Math.Max(AdjacencyRows.BlockSize, Parallelism.SliceCount(rows, 16 * parallelism.ThreadCount));
        var collectors = new RowCollector[Parallelism.SliceCount(rows, slice)];
        parallelism.For(collectors.Length, NoRecentPairs, (item, recent) =>
        {
            var sink = new CollectorSink(collectors[item] = new RowCollector(weighted: false));
            Collect(item * slice, (int)Math.Min(rows, (item + 1L) * slice), recent, sink);
        });
        return RowSorter.InArrivalOrder(foldedCount, foldedCount, collectors, parallelism);
    }

    /// <summary>
    /// Step 4 of folding: the edges between folded vertices in some rows, in both directions. Large sets meet along
    /// many edges, and remembering recent pairs drops most repeats, but never a pair's first arrival.
    /// </summary>
    public void Collect<TSink>(int start, int end, ulong[] recent, TSink sink)
        where TSink : IArcSink
    {
        int[] sets = FoldedVertexOf;
        Span<int> buffer = stackalloc int[Batch];
        for (int row = start; row < end; row++)
        {
            int set = sets[Share.VertexOf(row)];
            ReadOnlySpan<int> neighbours = BoundaryRow(row);
            for (int first = 0; first < neighbours.Length; first += Batch)
            {
                foreach (int other in LookUp(sets, neighbours[first..], buffer))
                {
                    ulong pair = BitHash.Pack(Math.Max(set, other), Math.Min(set, other));
                    ref ulong remembered = ref recent[(pair * BitHash.Golden) >> (64 - RecentBits)];
                    if (remembered != pair)
                    {
                        remembered = pair;
                        if (other != set)
                        {
                            sink.Add(set, other);
                            sink.Add(other, set);
                        }
                    }
                }
            }
        }
    }

    private readonly struct CollectorSink(RowCollector collector) : IArcSink
    {
        public void Add(int from, int to) => collector.Add(from, to);
    }
}
