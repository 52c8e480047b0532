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
