using System.Numerics;
using System.Runtime.CompilerServices;

namespace ConsensusCluster.Core;

/// <summary>How many members of one community carry each label: a hash table, or a plain array once that is not much larger.</summary>
internal sealed class LabelCounts
{
    private readonly int labelIdCount;

    // Hashed, the cells are pairs of (label id + 1, count).
    private int[] cells = [];
    private bool direct;
    private int shift;
    private int used;

    public LabelCounts(int labelIdCount, int expectedLabels)
    {
        this.labelIdCount = labelIdCount;
        Reserve(expectedLabels);
    }

    public int this[int labelId] => cells[direct ? labelId : Find(labelId) + 1];

    public long Sum(ReadOnlySpan<int> labelIds)
    {
        long sum = 0;
        if (direct)
        {
            int[] counts = cells;
            foreach (int id in labelIds)
            {
                sum += counts[id];
            }
        }
        else
        {
            foreach (int id in labelIds)
            {
                sum += cells[Find(id) + 1];
            }
        }

        return sum;
    }

    public void Add(ReadOnlySpan<int> labelIds, int count)
    {
        if (!direct && (used + labelIds.Length) * 4 > cells.Length)
        {
            Reserve(used + labelIds.Length);
        }

        foreach (int id in labelIds)
        {
            Add(id, count);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Add(int labelId, int count)
    {
        if (direct)
        {
            cells[labelId] += count;
            return;
        }

        int at = Find(labelId);
        used += cells[at] == 0 ? 1 : 0;
        cells[at] = labelId + 1;
        cells[at + 1] += count;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private int Find(int labelId)
    {
        int at = (int)(((uint)labelId * 0x9E3779B1) >> shift) * 2;
        while (cells[at] != labelId + 1 && cells[at] != 0)
        {
            at = (at + 2) & (cells.Length - 1);
        }

        return at;
    }

    private void Reserve(int labels)
    {
        int[] old = cells;
        long pairs = (long)BitOperations.RoundUpToPowerOf2(3UL * (ulong)labels);
        direct = 8 * pairs >= labelIdCount;
        cells = new int[direct ? labelIdCount : 2 * pairs];
        shift = 32 - BitOperations.Log2((ulong)pairs);
        used = 0;
        for (int at = 0; at < old.Length; at += 2)
        {
            if (old[at + 1] != 0)
            {
                Add(old[at] - 1, old[at + 1]);
            }
        }
    }
}
