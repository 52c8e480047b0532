namespace ConsensusCluster.Core;

/// <summary>
/// An immutable assignment of every vertex to one community. Communities are numbered from 0, largest first and
/// equal sizes by their first vertex, so equal partitions have equal labels.
/// </summary>
public sealed class Partition : IEquatable<Partition>
{
    // Spelt out on first use. The inputs of a search never need them, and so mostly take a byte a vertex.
    private int[]? labels;
    private int[]? sizes;

    private Partition(PartitionCodes codes) => Codes = codes;

    /// <summary>The number of vertices.</summary>
    public int VertexCount => Codes.OfVertex.Length;

    /// <summary>The number of communities.</summary>
    public int CommunityCount => Codes.Sizes.Length + Codes.AloneCount + AbsentCount;

    /// <summary>The number of vertices that the partition did not see.</summary>
    public int AbsentCount => Codes.AbsentCount;

    /// <summary>The community of each vertex. An absent vertex is a community of one.</summary>
    public ReadOnlySpan<int> Labels => labels ??= Codes.SpellOut(GC.AllocateUninitializedArray<int>(VertexCount));

    /// <summary>The size of each community.</summary>
    public ReadOnlySpan<int> Sizes => sizes ??= AllSizes();

    internal PartitionCodes Codes { get; }

    /// <summary>The number of vertex pairs that share a community.</summary>
    internal long JoinedPairs => Codes.JoinedPairs;

    /// <summary>The community of a vertex.</summary>
    public int this[int vertex] => Labels[vertex];

    /// <summary>
    /// Makes the partition that joins vertices with equal labels. A negative label leaves its vertex alone.
    /// </summary>
    public static Partition FromLabels(ReadOnlySpan<int> labels) => new(new(labels, negativeIsAbsent: false));

    /// <summary>
    /// Makes the partition of a subsample. A negative label marks a vertex that is absent: the partition neither joins
    /// it with another vertex nor parts it from one.
    /// </summary>
    public static Partition FromPartialLabels(ReadOnlySpan<int> labels) => new(new(labels, negativeIsAbsent: true));

    /// <summary>Whether the partition did not see the vertex.</summary>
    public bool IsAbsent(int vertex) => Codes.OfVertex[vertex] == Codes.Absent;

    /// <summary>Like <see cref="FromLabels"/>, but takes the array over for <see cref="Labels"/>.</summary>
    internal static Partition Adopt(int[] labels)
    {
        Partition partition = FromLabels(labels);
        partition.labels = partition.Codes.SpellOut(labels);
        return partition;
    }

    /// <summary>The labels that <see cref="FromPartialLabels"/> turns back into this partition.</summary>
    internal int[] ToPartialLabels()
    {
        int[] partial = Codes.SpellOut(new int[VertexCount]);
        for (int vertex = 0; AbsentCount > 0 && vertex < partial.Length; vertex++)
        {
            partial[vertex] = IsAbsent(vertex) ? -1 : partial[vertex];
        }

        return partial;
    }

    /// <summary>The same communities, with each absent vertex present and alone.</summary>
    internal Partition WithAbsentAlone() => AbsentCount == 0 ? this : Adopt(ToPartialLabels());

    /// <inheritdoc/>
    public bool Equals(Partition? other) =>
        other is not null && VertexCount == other.VertexCount && Codes.CompareTo(other.Codes) == 0;

    /// <inheritdoc/>
    public override bool Equals(object? obj) => Equals(obj as Partition);

    /// <inheritdoc/>
    public override int GetHashCode() => HashCode.Combine(VertexCount, CommunityCount, AbsentCount, JoinedPairs);

    private int[] AllSizes()
    {
        int[] all = new int[CommunityCount];
        Codes.Sizes.CopyTo(all, 0);
        all.AsSpan(Codes.Sizes.Length).Fill(1);
        return all;
    }
}
