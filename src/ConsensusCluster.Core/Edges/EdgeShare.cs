namespace ConsensusCluster.Core;

/// <summary>
/// How vertices are dealt among the holders of a graph's edges: in short ranges, one to each holder in turn. An edge
/// goes with its later vertex, so one long range each would leave the last holder with most of them.
/// </summary>
/// <param name="Count">The number of holders.</param>
internal readonly record struct Striping(int Count)
{
    private const int StripeBits = 6;
    private const int StripeMask = (1 << StripeBits) - 1;

    /// <summary>A vertex's holder, and its row there.</summary>
    public (int Holder, int Row) Place(int vertex)
    {
        (uint turn, uint holder) = Math.DivRem((uint)vertex >> StripeBits, (uint)Count);
        return ((int)holder, ((int)turn << StripeBits) | (vertex & StripeMask));
    }

    public int VertexOf(int holder, int row) =>
        ((((row >> StripeBits) * Count) + holder) << StripeBits) | (row & StripeMask);

    public int RowCount(int holder, int vertexCount)
    {
        (int last, int row) = Place(vertexCount);
        return holder == last ? row : (row & ~StripeMask) + (holder < last ? StripeMask + 1 : 0);
    }
}

/// <summary>
/// One holder's part of a graph. Every step that reads edges is a function of one share, summed over all.
/// </summary>
/// <param name="Earlier">For each of its vertices, the neighbours with a smaller number, ascending.</param>
/// <param name="Striping">How the vertices were dealt.</param>
/// <param name="Holder">Which of the shares this is.</param>
internal sealed record EdgeShare(AdjacencyRows Earlier, Striping Striping, int Holder)
{
    public int RowCount => Earlier.RowCount;

    public static EdgeShare Whole(Graph graph) => new(graph.Earlier, new Striping(1), 0);

    /// <summary>A copy of one holder's rows, without weights.</summary>
    public static EdgeShare CutFrom(Graph graph, Striping striping, int holder, Parallelism parallelism)
    {
        int rows = striping.RowCount(holder, graph.VertexCount);
        var blocks = new RowBlock[Parallelism.SliceCount(rows, AdjacencyRows.BlockSize)];
        parallelism.ForSlices(rows, AdjacencyRows.BlockSize, (first, end) =>
        {
            int[] starts = new int[end - first + 1];
            for (int row = first; row < end; row++)
            {
                starts[row - first + 1] = starts[row - first] + graph.Earlier[striping.VertexOf(holder, row)].Length;
            }

            int[] targets = GC.AllocateUninitializedArray<int>(starts[^1]);
            for (int row = first; row < end; row++)
            {
                graph.Earlier[striping.VertexOf(holder, row)].CopyTo(targets.AsSpan(starts[row - first]));
            }

            blocks[first >> AdjacencyRows.BlockBits] = new RowBlock(starts, targets, null);
        });
        return new EdgeShare(new AdjacencyRows(rows, blocks), striping, holder);
    }

    public int VertexOf(int row) => Striping.VertexOf(Holder, row);

    /// <summary>A hash of the edges. Its sum over the shares does not depend on how many there are.</summary>
    public ulong Digest(Parallelism parallelism)
    {
        ulong digest = 0;
        parallelism.ForSlices(RowCount, AdjacencyRows.BlockSize, (start, end) =>
        {
            ulong sum = 0;
            for (int row = start; row < end; row++)
            {
                int vertex = VertexOf(row);
                foreach (int neighbour in Earlier[row])
                {
                    sum += BitHash.Scramble(BitHash.Pack(vertex, neighbour));
                }
            }

            Interlocked.Add(ref digest, sum);
        });
        return digest;
    }
}
