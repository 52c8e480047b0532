using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace ConsensusCluster.Core;

/// <summary>
/// Sums the weight of edges by the label at their far end: the inner loop of every detection step. It is a sparse
/// accumulator: a sum for every label, and a list of those in use.
/// </summary>
/// <remarks>
/// Weights are whole and positive, so a sum of 0 marks a new label. Every label is written to the list and only a new
/// one is kept, since a branch there cannot be predicted. The loops skip bounds checks: callers pass a label for every
/// vertex, and labels are below the tally's capacity.
/// </remarks>
internal sealed class LinkTally(int capacity)
{
    private readonly long[] sums = new long[capacity];
    private readonly int[] seen = new int[capacity + 1];
    private int seenCount;

    public long this[int label] => sums[label];

    /// <summary>Adds the edges of a vertex.</summary>
    [MethodImpl(MethodImplOptions.NoInlining)]
    public void Add(RowBlock[] blocks, int vertex, int[] labels)
    {
        var row = new Row(blocks, vertex);
        ref int labelOf = ref MemoryMarshal.GetArrayDataReference(labels);
        ref long sumOf = ref MemoryMarshal.GetArrayDataReference(sums);
        ref int list = ref MemoryMarshal.GetArrayDataReference(seen);
        uint count = (uint)seenCount;
        if (row.Weights.IsEmpty)
        {
            foreach (int neighbour in row.Neighbours)
            {
                int label = Unsafe.Add(ref labelOf, (uint)neighbour);
                long sum = Unsafe.Add(ref sumOf, (uint)label);
                Unsafe.Add(ref sumOf, (uint)label) = sum + 1;
                Unsafe.Add(ref list, count) = label;
                count += sum == 0 ? 1u : 0u;
            }
        }
        else
        {
            ref float weight = ref MemoryMarshal.GetReference(row.Weights);
            foreach (int neighbour in row.Neighbours)
            {
                int label = Unsafe.Add(ref labelOf, (uint)neighbour);
                long sum = Unsafe.Add(ref sumOf, (uint)label);
                Unsafe.Add(ref sumOf, (uint)label) = sum + float.ConvertToIntegerNative<long>(weight);
                Unsafe.Add(ref list, count) = label;
                count += sum == 0 ? 1u : 0u;
                weight = ref Unsafe.Add(ref weight, 1);
            }
        }

        seenCount = (int)count;
    }

    /// <summary>Ends the tally and lists its labels. The caller must <see cref="Take"/> each before the next.</summary>
    public ReadOnlySpan<int> Finish()
    {
        ReadOnlySpan<int> labels = seen.AsSpan(0, seenCount);
        seenCount = 0;
        return labels;
    }

    /// <summary>Returns a label's sum and resets it.</summary>
    public long Take(int label)
    {
        ref long slot = ref sums[label];
        long sum = slot;
        slot = 0;
        return sum;
    }
}
