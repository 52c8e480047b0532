using System.Numerics;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;

namespace ConsensusCluster.Core;

/// <summary>
/// How a partition is stored. A vertex's code is <see cref="Alone"/>, its community's number plus one, or
/// <see cref="Absent"/>. Communities of one share a code, so even thousands of them leave a byte a vertex.
/// </summary>
internal sealed class PartitionCodes
{
    public const int Alone = 0;

    public PartitionCodes(ReadOnlySpan<int> labels, bool negativeIsAbsent)
    {
        int largest = Largest(labels);
        if (largest >= labels.Length)
        {
            labels = Compact(labels, out largest);
        }

        // Slot 0 stands for all negative labels, and each other label has the slot after its own number.
        int[] sizeOfSlot = new int[largest + 2];
        List<int> slots = CountSizes(labels, sizeOfSlot);
        int negatives = sizeOfSlot[0];
        int[] ranked = RankShared(slots, sizeOfSlot);
        Sizes = Sequence.Gather(sizeOfSlot, ranked);
        AbsentCount = negativeIsAbsent ? negatives : 0;
        AloneCount = labels.Length - AbsentCount;

        int[] codeOfSlot = sizeOfSlot;
        Array.Clear(codeOfSlot);
        codeOfSlot[0] = negativeIsAbsent ? Absent : Alone;
        for (int rank = 0; rank < ranked.Length; rank++)
        {
            codeOfSlot[ranked[rank]] = rank + 1;
            AloneCount -= Sizes[rank];
            JoinedPairs += PairCounts.Among(Sizes[rank]);
        }

        OfVertex = new LabelArray(labels.Length, LabelArray.WidthFor(Absent));
        Encode(labels, codeOfSlot, OfVertex.Bytes);
        Encode(labels, codeOfSlot, OfVertex.Shorts);
        Encode(labels, codeOfSlot, OfVertex.Ints);
    }

    public LabelArray OfVertex { get; }

    /// <summary>The sizes of the communities of two or more.</summary>
    public int[] Sizes { get; }

    /// <summary>The code after the last community's.</summary>
    public int Absent => Sizes.Length + 1;

    public int AloneCount { get; }

    public int AbsentCount { get; }

    public long JoinedPairs { get; }

    /// <summary>
    /// Fills in each vertex's community. Those of one vertex come last, in the order of the vertices.
    /// </summary>
    public int[] SpellOut(int[] labels)
    {
        LabelArray codes = OfVertex;
        for (int vertex = 0, shared = Sizes.Length, next = shared; vertex < labels.Length; vertex++)
        {
            int community = codes[vertex] - 1;
            labels[vertex] = (uint)community < (uint)shared ? community : next++;
        }

        return labels;
    }

    /// <summary>
    /// Orders partitions of the same vertices by their labels, as words are ordered. Absent comes first.
    /// </summary>
    public int CompareTo(PartitionCodes other)
    {
        LabelArray ours = OfVertex, theirs = other.OfVertex;
        if (Absent == other.Absent && ours.CommonPrefixLength(theirs) == ours.Length)
        {
            return 0;
        }

        int ourNext = Sizes.Length, theirNext = other.Sizes.Length, order = 0;
        for (int vertex = 0; order == 0 && vertex < ours.Length; vertex++)
        {
            order = Label(ours[vertex], ref ourNext).CompareTo(other.Label(theirs[vertex], ref theirNext));
        }

        return order;
    }

    private int Label(int code, ref int nextAlone) => code == Alone ? nextAlone++ : code == Absent ? -1 : code - 1;

    private static int SlotOf(int label) => (label | (label >> 31)) + 1;

    private static int Largest(ReadOnlySpan<int> labels)
    {
        ReadOnlySpan<Vector128<int>> vectors = MemoryMarshal.Cast<int, Vector128<int>>(labels);
        Vector128<int> lanes = Vector128.Create(-1);
        foreach (Vector128<int> vector in vectors)
        {
            lanes = Vector128.Max(lanes, vector);
        }

        int largest = Math.Max(Math.Max(lanes[0], lanes[1]), Math.Max(lanes[2], lanes[3]));
        foreach (int label in labels[(vectors.Length * Vector128<int>.Count)..])
        {
            largest = Math.Max(largest, label);
        }

        return largest;
    }

    // Numbers labels of any size from 0. Negative ones stay.
    private static int[] Compact(ReadOnlySpan<int> labels, out int largest)
    {
        // Numbers are stored plus one, so that zero means "not seen".
        int[] numbered = labels.ToArray(), ofSmallLabel = new int[labels.Length];
        Dictionary<int, int> ofLargeLabel = [];
        int count = 0;
        foreach (ref int label in numbered.AsSpan())
        {
            if (label >= 0)
            {
                ref int number = ref label < ofSmallLabel.Length
                    ? ref ofSmallLabel[label]
                    : ref CollectionsMarshal.GetValueRefOrAddDefault(ofLargeLabel, label, out _);
                number = number == 0 ? ++count : number;
                label = number - 1;
            }
        }

        largest = count - 1;
        return numbered;
    }

    // Returns the slots in the order of their first vertices.
    private static List<int> CountSizes(ReadOnlySpan<int> labels, int[] sizeOfSlot)
    {
        List<int> slots = new(sizeOfSlot.Length);
        foreach (int label in labels)
        {
            int slot = SlotOf(label);
            if (sizeOfSlot[slot]++ == 0)
            {
                slots.Add(slot);
            }
        }

        return slots;
    }

    // The slots of two or more vertices, largest first and then in the given order.
    private static int[] RankShared(List<int> slots, int[] sizeOfSlot)
    {
        List<ulong> keys = [];
        for (int place = 0; place < slots.Count; place++)
        {
            if (slots[place] > 0 && sizeOfSlot[slots[place]] > 1)
            {
                keys.Add(BitHash.Pack(~sizeOfSlot[slots[place]], place));
            }
        }

        keys.Sort();
        int[] ranked = new int[keys.Count];
        for (int rank = 0; rank < ranked.Length; rank++)
        {
            ranked[rank] = slots[(int)(uint)keys[rank]];
        }

        return ranked;
    }

    private static void Encode<T>(ReadOnlySpan<int> labels, int[] codeOfSlot, Span<T> codes)
        where T : struct, IBinaryInteger<T>
    {
        labels = labels[..codes.Length];
        for (int vertex = 0; vertex < codes.Length; vertex++)
        {
            codes[vertex] = T.CreateTruncating(codeOfSlot[SlotOf(labels[vertex])]);
        }
    }
}
