namespace ConsensusCluster.Core;

/// <summary>A worker's step of a round: the best move of every vertex in its range. One call at a time.</summary>
internal abstract class RangeProposer(VertexRange range)
{
    private const int Slice = 512;

    // What the last call learnt, so that the next skips unchanged communities. It never affects a result.
    private readonly bool[] settled = new bool[range.Count];
    private Communities? lastSnapshot;
    private long lastVersion;

    /// <summary>A vertex's best move, given a version of the snapshot at which it had none, or -1.</summary>
    protected delegate Proposal BestMove(int vertex, long settledAt);

    /// <summary>Returns the moves that gain, in vertex order.</summary>
    public Proposal[] Propose(Communities snapshot, Parallelism parallelism)
    {
        long settledAt = ReferenceEquals(snapshot, lastSnapshot) ? lastVersion : -1;
        lastSnapshot = null;
        var found = new Proposal[Parallelism.SliceCount(range.Count, Slice)][];
        parallelism.For(found.Length, () => FinderFor(snapshot), (slice, finder) =>
            found[slice] = ProposeSlice(range.Start + slice * Slice, finder, settledAt));
        (lastSnapshot, lastVersion) = (snapshot, snapshot.Version);
        return Concatenate(found);
    }

    /// <summary>Joins the proposals of consecutive ranges.</summary>
    public static Proposal[] Concatenate(IReadOnlyList<Proposal[]> parts)
    {
        if (parts.Count == 1)
        {
            return parts[0];
        }

        Proposal[] all = GC.AllocateUninitializedArray<Proposal>(parts.Sum(part => part.Length));
        int at = 0;
        foreach (Proposal[] part in parts)
        {
            part.CopyTo(all, at);
            at += part.Length;
        }

        return all;
    }

    /// <summary>One thread's way to find moves against this snapshot.</summary>
    protected abstract BestMove FinderFor(Communities snapshot);

    private Proposal[] ProposeSlice(int start, BestMove finder, long settledAt)
    {
        Span<Proposal> proposals = stackalloc Proposal[Slice];
        int count = 0;
        for (int vertex = start, end = start + Math.Min(Slice, range.End - start); vertex < end; vertex++)
        {
            ref bool hasNoMove = ref settled[vertex - range.Start];
            Proposal best = finder(vertex, hasNoMove ? settledAt : -1);
            hasNoMove = best.Gain <= 0;
            if (!hasNoMove)
            {
                proposals[count++] = best;
            }
        }

        return proposals[..count].ToArray();
    }
}
