namespace ConsensusCluster.Core;

/// <summary>The sums over the cells of two partitions' contingency table from which all distances follow.</summary>
/// <param name="JoinedByBoth">The vertex pairs that share a cell.</param>
/// <param name="SplitJoin">The vertices outside the largest cell of their row, plus the same for columns.</param>
/// <param name="SizeLogSize">The sum of n log n over the sizes of the cells.</param>
/// <param name="Vertices">The vertices in the table: those that both partitions saw.</param>
internal readonly record struct Overlap(long JoinedByBoth, long SplitJoin, double SizeLogSize, int Vertices)
{
    /// <summary>The sum of n log n over the sizes of a partition's communities.</summary>
    public static double SizeLogSizeOf(Partition partition) => Margin.Of(partition).SizeLogSize;

    /// <summary>The number of vertices times the entropy of a partition's labels, in nats.</summary>
    public static double InformationOf(Partition partition) => Margin.Of(partition).Information;
}

/// <summary>The sums over one side of a contingency table.</summary>
/// <param name="Vertices">The vertices in the table.</param>
/// <param name="JoinedPairs">Their pairs that share a community.</param>
/// <param name="SizeLogSize">The sum of n log n over the sizes of the communities.</param>
internal readonly record struct Margin(int Vertices, long JoinedPairs, double SizeLogSize)
{
    // Most cells of a table are this small. Their logarithms are kept once they are known.
    private static readonly double[] OfSmallSize = new double[1024];

    /// <summary>The number of vertices times the entropy of their labels, in nats.</summary>
    public double Information =>
        JoinedPairs == PairCounts.Among(Vertices) ? 0 : (Vertices * PortableMath.Log(Vertices)) - SizeLogSize;

    public static double SizeLogSizeOf(int size)
    {
        if (size >= OfSmallSize.Length)
        {
            return size * PortableMath.Log(size);
        }

        ref double known = ref OfSmallSize[size];
        return size > 1 && known == 0 ? known = size * PortableMath.Log(size) : known;
    }

    public static Margin Of(Partition partition) => Of(partition.VertexCount, partition.Codes.Sizes);

    /// <summary>Communities of one may be left out of the sizes.</summary>
    public static Margin Of(int vertices, ReadOnlySpan<int> sizes)
    {
        long joined = 0;
        double sizeLogSize = 0;
        foreach (int size in sizes)
        {
            joined += PairCounts.Among(size);
            sizeLogSize += SizeLogSizeOf(size);
        }

        return new Margin(vertices, joined, sizeLogSize);
    }
}
