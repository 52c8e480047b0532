namespace ConsensusCluster.Core;

/// <summary>
/// A few neighbours of each folded vertex, along which the coordinator lets a move pull others with it. On a path or a
/// grid they are all the neighbours. They grow with the vertices alone, and depend neither on the order of a row nor
/// on who holds it.
/// </summary>
/// <param name="Slots">
/// <see cref="Each"/> entries for each vertex; those that it does not need hold the vertex itself.
/// </param>
internal sealed record FollowerLinks(int[] Slots)
{
    public const int Each = 4;

    public ReadOnlySpan<int> this[int vertex] => Slots.AsSpan(vertex * Each, Each);

    /// <summary>
    /// The slots of the vertices whose rows these are: the neighbours with the lowest hashes, lowest first.
    /// </summary>
    public static int[] Sample(AdjacencyRows rows, int firstVertex, Parallelism parallelism)
    {
        int[] slots = GC.AllocateUninitializedArray<int>(checked(rows.RowCount * Each));
        parallelism.ForSlices(rows.RowCount, AdjacencyRows.BlockSize, (start, end) =>
        {
            for (int row = start; row < end; row++)
            {
                SampleRow(firstVertex + row, rows[row], slots.AsSpan(row * Each, Each));
            }
        });
        return slots;
    }

    private static void SampleRow(int vertex, ReadOnlySpan<int> neighbours, Span<int> kept)
    {
        Span<ulong> hashes = stackalloc ulong[Each];
        hashes.Fill(ulong.MaxValue);
        kept.Fill(vertex);
        foreach (int neighbour in neighbours)
        {
            ulong hash = BitHash.Scramble(BitHash.Pack(vertex, neighbour));
            int at = Each - 1;
            if (hash < hashes[at])
            {
                for (; at > 0 && hash < hashes[at - 1]; at--)
                {
                    (hashes[at], kept[at]) = (hashes[at - 1], kept[at - 1]);
                }

                (hashes[at], kept[at]) = (hash, neighbour);
            }
        }
    }
}
