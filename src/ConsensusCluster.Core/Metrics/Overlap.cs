namespace ConsensusCluster.Core;

/// <summary>The sums over the cells of two partitions' contingency table from which all distances follow.</summary>
/// <param name="JoinedByBoth">The vertex pairs that share a cell.</param>
/// <param name="SplitJoin">The vertices outside the largest cell of their row, plus the same for columns.</param>
/// <param name="SizeLogSize">The sum of n log n over the sizes of the cells.</param>
internal readonly record struct Overlap(long JoinedByBoth, long SplitJoin, double SizeLogSize)
{
    /// <summary>The sum of n log n over the sizes of a partition's communities.</summary>
    public static double SizeLogSizeOf(Partition partition)
    {
        double sum = 0;
        foreach (int size in partition.Sizes[..(partition.Sizes.LastIndexOfAnyExcept(1) + 1)])
        {
            sum += size * Math.Log(size);
        }

        return sum;
    }

    /// <summary>The number of vertices times the entropy of a partition's labels, in nats.</summary>
    public static double InformationOf(Partition partition) =>
        partition.CommunityCount < 2 ? 0 : (partition.VertexCount * Math.Log(partition.VertexCount)) - SizeLogSizeOf(partition);
}
