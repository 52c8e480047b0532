namespace ConsensusCluster.Core;

/// <summary>
/// Scratch counts of the labels of one group of vertices: a sparse accumulator, cleared in time proportional to what it
/// holds.
/// </summary>
internal sealed class LabelTally(SignatureTable signatures)
{
    private readonly int[] counts = new int[signatures.LabelIdCount];
    private readonly int[] buffer = new int[signatures.IdBufferLength];
    private int[] held = new int[2 * signatures.IdBufferLength];
    private int heldCount;

    /// <summary>The number of vertices in the group.</summary>
    public int Size { get; private set; }

    /// <summary>Null where every input saw every vertex.</summary>
    public AbsenceCounts? Absences { get; } = AbsenceCounts.For(signatures);

    /// <summary>The ids of the labels that the group holds, or held before members were taken out.</summary>
    public ReadOnlySpan<int> LabelIds => held.AsSpan(0, heldCount);

    public int this[int labelId] => counts[labelId];

    /// <summary>The members that an input saw.</summary>
    public int Seen(int column) => Absences?.Seen(column) ?? Size;

    /// <summary>Whether more than the objective's share of the members that its input saw carry a label.</summary>
    public bool IsMajority(int labelId, Objective objective) =>
        objective.IsMajority(counts[labelId], Absences?.Seen(signatures.ColumnOf(labelId)) ?? Size);

    /// <summary>Adds members. A negative count takes some out, and then no more may be added.</summary>
    public void Add(int signature, int count)
    {
        if (heldCount + buffer.Length > held.Length)
        {
            Array.Resize(ref held, held.Length * 2);
        }

        Size += count;
        Absences?.Add(signature, count);
        int[] tallied = counts;
        foreach (int id in signatures.LabelIds(signature, buffer))
        {
            int before = tallied[id];
            tallied[id] = before + count;
            if (before == 0)
            {
                held[heldCount++] = id;
            }
        }
    }

    /// <summary>Makes the tally hold a community's counts.</summary>
    public void CopyFrom(LabelCounts community, int size)
    {
        Clear();
        Size = size;
        Absences?.CopyFrom(community.Absences!);
        if (community.Capacity + buffer.Length > held.Length)
        {
            held = new int[community.Capacity + buffer.Length];
        }

        heldCount = community.CopyTo(counts, held);
    }

    /// <summary>The pairs of one vertex and a member.</summary>
    public PairCounts PairsWith(int signature)
    {
        long agreed = 0;
        int[] tallied = counts;
        foreach (int id in signatures.LabelIds(signature, buffer))
        {
            agreed += tallied[id];
        }

        return new PairCounts(Absences?.JudgedWith(signature) ?? (long)signatures.InputCount * Size, agreed);
    }

    /// <summary>The ordered pairs of members, each member with itself included.</summary>
    public PairCounts PairsWithItself()
    {
        long agreed = 0;
        foreach (int id in LabelIds)
        {
            agreed += (long)counts[id] * counts[id];
        }

        return new PairCounts(Absences?.JudgedWith(Absences) ?? (long)signatures.InputCount * Size * Size, agreed);
    }

    /// <summary>The pairs of two different members.</summary>
    public PairCounts PairsWithin()
    {
        long judged = Absences?.JudgedWithin() ?? checked(signatures.InputCount * PairCounts.Among(Size)), agreed = 0;
        foreach (int id in LabelIds)
        {
            agreed += PairCounts.Among(counts[id]);
        }

        return new PairCounts(judged, agreed);
    }

    /// <summary>Puts the ids in ascending order. Those of labels that no member carries may be dropped.</summary>
    public void SortLabelIds()
    {
        if (heldCount < counts.Length / 32)
        {
            held.AsSpan(0, heldCount).Sort();
            return;
        }

        heldCount = 0;
        for (int id = 0; id < counts.Length; id++)
        {
            if (counts[id] != 0)
            {
                held[heldCount++] = id;
            }
        }
    }

    public void Clear()
    {
        foreach (int id in LabelIds)
        {
            counts[id] = 0;
        }

        heldCount = Size = 0;
        Absences?.Clear();
    }
}
