namespace ConsensusCluster.Core;

/// <summary>A worker's step of a round: the best move of every vertex in its range. One call at a time.</summary>
/// <param name="range">The vertices.</param>
/// <param name="objective">What a move is worth.</param>
/// <param name="neighbours">Rows that cover the range, or null in a refinement.</param>
/// <param name="firstRow">The vertex whose neighbours are row 0: 0 for a whole problem's rows, or the range's start for its own.</param>
internal sealed class RangeProposer(VertexRange range, Objective objective, AdjacencyRows? neighbours, int firstRow = 0)
{
    private const int Slice = 512;

    // What the last call learnt, so that the next skips unchanged communities. It never affects a result.
    private readonly bool[] settled = new bool[range.Count];
    private Communities? lastSnapshot;
    private long lastVersion;

    /// <summary>Returns the moves that gain, in vertex order.</summary>
    public Proposal[] Propose(Communities snapshot, Parallelism parallelism)
    {
        long settledAt = ReferenceEquals(snapshot, lastSnapshot) ? lastVersion : -1;
        lastSnapshot = null;
        LabelIndex? index = neighbours is null ? snapshot.MajorityIndex(objective) : null;
        var found = new Proposal[Parallelism.SliceCount(range.Count, Slice)][];
        parallelism.For(found.Length, () => new MoveFinder(snapshot, objective), (slice, finder) =>
            found[slice] = ProposeSlice(range.Start + slice * Slice, finder, index, settledAt));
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

    private Proposal[] ProposeSlice(int start, MoveFinder finder, LabelIndex? index, long settledAt)
    {
        Span<Proposal> proposals = stackalloc Proposal[Slice];
        int count = 0;
        for (int vertex = start, end = start + Math.Min(Slice, range.End - start); vertex < end; vertex++)
        {
            ref bool hasNoMove = ref settled[vertex - range.Start];
            Proposal best = index is null
                ? finder.AlongEdges(vertex, neighbours![vertex - firstRow], hasNoMove ? settledAt : -1)
                : finder.ByLabels(vertex, index);
            hasNoMove = best.Gain <= 0;
            if (!hasNoMove)
            {
                proposals[count++] = best;
            }
        }

        return proposals[..count].ToArray();
    }
}
