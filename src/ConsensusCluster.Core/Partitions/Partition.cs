using System.Runtime.InteropServices;

namespace ConsensusCluster.Core;

/// <summary>
/// An immutable assignment of every vertex to one community. Communities are numbered from 0, largest first and
/// equal sizes by their first vertex, so equal partitions have equal labels.
/// </summary>
public sealed class Partition : IEquatable<Partition>
{
    private readonly int[] labels;
    private readonly int[] sizes;

    // A bit for each vertex, or empty if none is absent.
    private readonly ulong[] absent;

    private Partition(int[] labels, int[] sizes, ulong[]? absent = null, int absentCount = 0)
    {
        this.labels = labels;
        this.sizes = sizes;
        this.absent = absent ?? [];
        AbsentCount = absentCount;
    }

    /// <summary>The number of vertices.</summary>
    public int VertexCount => labels.Length;

    /// <summary>The number of communities.</summary>
    public int CommunityCount => sizes.Length;

    /// <summary>The number of vertices that the partition did not see.</summary>
    public int AbsentCount { get; }

    /// <summary>The community of each vertex. An absent vertex is a community of one.</summary>
    public ReadOnlySpan<int> Labels => labels;

    /// <summary>The size of each community.</summary>
    public ReadOnlySpan<int> Sizes => sizes;

    /// <summary>The number of vertex pairs that share a community.</summary>
    internal long JoinedPairs
    {
        get
        {
            long pairs = 0;
            foreach (int size in sizes)
            {
                pairs += size * (size - 1L) / 2;
            }

            return pairs;
        }
    }

    /// <summary>The community of a vertex.</summary>
    public int this[int vertex] => labels[vertex];

    /// <summary>Makes the partition that joins vertices with equal labels. A negative label leaves its vertex alone.</summary>
    public static Partition FromLabels(ReadOnlySpan<int> labels) => Renumber(labels, GC.AllocateUninitializedArray<int>(labels.Length));

    /// <summary>
    /// Makes the partition of a subsample. A negative label marks a vertex that is absent: the partition neither joins
    /// it with another vertex nor parts it from one.
    /// </summary>
    public static Partition FromPartialLabels(ReadOnlySpan<int> labels)
    {
        ulong[] absent = new ulong[(labels.Length + 63L) / 64];
        int count = 0;
        for (int vertex = 0; vertex < labels.Length; vertex++)
        {
            uint sign = (uint)labels[vertex] >> 31;
            absent[vertex >> 6] |= (ulong)sign << vertex;
            count += (int)sign;
        }

        Partition whole = FromLabels(labels);
        return count == 0 ? whole : new Partition(whole.labels, whole.sizes, absent, count);
    }

    /// <summary>Whether the partition did not see the vertex.</summary>
    public bool IsAbsent(int vertex) => AbsentCount > 0 && ((absent[vertex >> 6] >> vertex) & 1) != 0;

    /// <summary>Like <see cref="FromLabels"/>, but takes the array over instead of copying it.</summary>
    internal static Partition Adopt(int[] labels) => Renumber(labels, labels);

    /// <summary>Makes the partition of vertices that come in sets, ranking the few sets instead of all the vertices.</summary>
    /// <param name="setLabels">The label of each set. Sets are listed in the order of their first vertices.</param>
    /// <param name="setSizes">The size of each set.</param>
    /// <param name="spread">Turns each set's community into each vertex's.</param>
    internal static Partition OfSets(int[] setLabels, int[] setSizes, Func<int[], int[]> spread)
    {
        Partition ofSets = Renumber(setLabels, setLabels, setSizes);
        return new Partition(spread(ofSets.labels), ofSets.sizes);
    }

    /// <inheritdoc/>
    public bool Equals(Partition? other) =>
        other is not null && Labels.SequenceEqual(other.Labels) && absent.AsSpan().SequenceEqual(other.absent);

    /// <inheritdoc/>
    public override bool Equals(object? obj) => Equals(obj as Partition);

    /// <inheritdoc/>
    public override int GetHashCode() => HashCode.Combine(VertexCount, CommunityCount, AbsentCount, JoinedPairs);

    private static Partition Renumber(ReadOnlySpan<int> labels, int[] numbered, int[]? weights = null)
    {
        int largest = -1, signs = 0;
        foreach (int label in labels)
        {
            largest = Math.Max(largest, label);
            signs |= label;
        }

        if (signs < 0 || largest >= labels.Length)
        {
            largest = Compact(labels, numbered) - 1;
            labels = numbered;
        }

        // Labels are listed in the order of their first vertex, which the ranking keeps among equal sizes.
        int[] sizeOfLabel = new int[largest + 1], listed = new int[largest + 1];
        int count = 0;
        for (int vertex = 0; vertex < labels.Length; vertex++)
        {
            ref int size = ref sizeOfLabel[labels[vertex]];
            if (size == 0)
            {
                listed[count++] = labels[vertex];
            }

            size += weights is null ? 1 : weights[vertex];
        }

        int[] sizes = Sequence.Gather(sizeOfLabel, listed.AsSpan(0, count)), rank = RankBySize(sizes);
        int[] rankedSizes = new int[count], rankOfLabel = sizeOfLabel;
        for (int i = 0; i < count; i++)
        {
            (rankedSizes[rank[i]], rankOfLabel[listed[i]]) = (sizes[i], rank[i]);
        }

        for (int vertex = 0; vertex < labels.Length; vertex++)
        {
            numbered[vertex] = rankOfLabel[labels[vertex]];
        }

        return new Partition(numbered, rankedSizes);
    }

    // Numbers any labels from 0, with a new number for each negative one, and returns how many there are.
    private static int Compact(ReadOnlySpan<int> labels, Span<int> numbered)
    {
        // Numbers are stored plus one, so that zero means "not seen".
        int[] ofSmallLabel = new int[labels.Length];
        Dictionary<int, int> ofLargeLabel = [];
        int count = 0;
        for (int vertex = 0; vertex < labels.Length; vertex++)
        {
            int label = labels[vertex], unseen = 0;
            ref int number = ref label < 0 ? ref unseen
                : ref label < ofSmallLabel.Length ? ref ofSmallLabel[label]
                : ref CollectionsMarshal.GetValueRefOrAddDefault(ofLargeLabel, label, out _);
            number = number == 0 ? ++count : number;
            numbered[vertex] = number - 1;
        }

        return count;
    }

    // A counting sort, since a partition can have as many communities as vertices.
    private static int[] RankBySize(int[] sizes)
    {
        int largest = 0;
        foreach (int size in sizes)
        {
            largest = Math.Max(largest, size);
        }

        int[] firstRank = new int[largest + 1];
        foreach (int size in sizes)
        {
            firstRank[size - 1]++;
        }

        for (int size = firstRank.Length - 2; size >= 0; size--)
        {
            firstRank[size] += firstRank[size + 1];
        }

        int[] rank = new int[sizes.Length];
        for (int community = 0; community < sizes.Length; community++)
        {
            rank[community] = firstRank[sizes[community]]++;
        }

        return rank;
    }
}
