using System.Numerics;
using System.Runtime.CompilerServices;

namespace ConsensusCluster.Core;

/// <summary>
/// How many members of one community carry each label, which is its row of every input's contingency table: a hash
/// table with linear probing and Fibonacci hashing, or a plain array once that is not much larger.
/// </summary>
internal sealed class LabelCounts
{
    private readonly int labelIdCount;

    // Hashed, the cells are pairs of (label id + 1, count).
    private int[] cells = [];
    private bool direct;
    private int shift;
    private int used;

    public LabelCounts(SignatureTable signatures)
    {
        labelIdCount = signatures.LabelIdCount;
        Absences = AbsenceCounts.For(signatures);
        Reserve(2 * signatures.InputCount);
    }

    /// <summary>Null where every input saw every vertex.</summary>
    public AbsenceCounts? Absences { get; }

    /// <summary>The places for labels, in use or not.</summary>
    public int Capacity => direct ? cells.Length : cells.Length / 2;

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
            _ = Touch(labelIds);
            foreach (int id in labelIds)
            {
                sum += cells[Find(id) + 1];
            }
        }

        return sum;
    }

    /// <summary>The sum, over the labels, of the product of the two counts.</summary>
    public long Dot(LabelCounts other)
    {
        if (other.Capacity < Capacity)
        {
            return other.Dot(this);
        }

        long sum = 0;
        for (int place = 0; place < Capacity; place++)
        {
            (int id, int count) = At(place);
            sum += count == 0 ? 0 : (long)count * other[id];
        }

        return sum;
    }

    /// <summary>Writes each count under its label id, lists those ids, and returns how many there are.</summary>
    public int CopyTo(Span<int> countOfLabel, Span<int> labelIds)
    {
        int listed = 0;
        for (int place = 0; place < Capacity; place++)
        {
            (int id, int count) = At(place);
            if (count != 0)
            {
                (countOfLabel[id], labelIds[listed++]) = (count, id);
            }
        }

        return listed;
    }

    public void Add(int signature, ReadOnlySpan<int> labelIds, int count)
    {
        Absences?.Add(signature, count);
        if (!direct && (used + labelIds.Length) * 4 > cells.Length)
        {
            Reserve(used + labelIds.Length);
        }

        if (direct)
        {
            int[] counts = cells;
            foreach (int id in labelIds)
            {
                counts[id] += count;
            }
        }
        else
        {
            foreach (int id in labelIds)
            {
                Add(id, count);
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private (int LabelId, int Count) At(int place) =>
        direct ? (place, cells[place]) : (cells[2 * place] - 1, cells[2 * place + 1]);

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
        int at = FirstPlace(labelId);
        while (cells[at] != labelId + 1 && cells[at] != 0)
        {
            at = (at + 2) & (cells.Length - 1);
        }

        return at;
    }

    private int FirstPlace(int labelId) => (int)(((uint)labelId * 0x9E3779B1) >> shift) * 2;

    // Probing branches on each cell, so it would wait for the cache misses in turn. This waits for all at once.
    [MethodImpl(MethodImplOptions.NoInlining)]
    private int Touch(ReadOnlySpan<int> labelIds)
    {
        int sum = 0;
        foreach (int id in labelIds)
        {
            sum += cells[FirstPlace(id)];
        }

        return sum;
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
