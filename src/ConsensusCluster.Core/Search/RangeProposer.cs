namespace ConsensusCluster.Core;

/// <summary>
/// A worker's step of a round: the best move of every vertex in its range. One call at a time.
/// A vertex whose home leads its other choices is left unread until enough has moved to use up that lead, as in
/// Hamerly's k-means ("Making k-means even faster", 2010). That skips no move, so it never affects a result.
/// </summary>
internal abstract class RangeProposer(VertexRange range, Objective objective)
{
    private const int Slice = 512;
    private const long HasMove = -1;

    // For a vertex that had no move in the last call, the snapshot's moved weight below which it still has none.
    private readonly long[] settledUntil = new long[range.Count];
    private Communities? lastSnapshot;
    private long lastVersion;

    /// <summary>A vertex's best move.</summary>
    /// <param name="vertex">The vertex.</param>
    /// <param name="settledAt">A version of the snapshot at which it had none, or -1.</param>
    /// <param name="lead">At least how much better staying is than any of its moves.</param>
    protected delegate Proposal BestMove(int vertex, long settledAt, out long lead);

    protected Objective Objective => objective;

    /// <summary>Returns the moves that gain, in vertex order.</summary>
    public Proposal[] Propose(Communities snapshot, Parallelism parallelism)
    {
        long settledAt = ReferenceEquals(snapshot, lastSnapshot) ? lastVersion : -1;
        lastSnapshot = null;
        ForgetLeads(snapshot, settledAt);
        var found = new Proposal[Parallelism.SliceCount(range.Count, Slice)][];
        parallelism.For(found.Length, () => FinderFor(snapshot), (slice, finder) =>
            found[slice] = ProposeSlice(range.Start + slice * Slice, finder, settledAt, snapshot.MovedWeight));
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

    /// <summary>
    /// Forgets the leads that the moves after a recent version ended, other than by wearing them down.
    /// </summary>
    protected virtual void ForgetLeadsSince(long version, Communities snapshot)
    {
        while (++version <= snapshot.Version)
        {
            ForgetLead(snapshot.MovedAt(version).Vertex);
        }
    }

    protected void ForgetLead(int vertex)
    {
        if ((uint)(vertex - range.Start) < (uint)settledUntil.Length)
        {
            settledUntil[vertex - range.Start] = Math.Min(0, settledUntil[vertex - range.Start]);
        }
    }

    private void ForgetLeads(Communities snapshot, long settledAt)
    {
        // After many moves it is quicker to read every vertex than to find those that they concern.
        if (settledAt >= 0 && snapshot.Version - settledAt <= Math.Min(snapshot.MovesRemembered, 8 + range.Count / 32))
        {
            ForgetLeadsSince(settledAt, snapshot);
            return;
        }

        foreach (ref long until in settledUntil.AsSpan())
        {
            until = settledAt < 0 || until == HasMove ? HasMove : 0;
        }
    }

    private Proposal[] ProposeSlice(int start, BestMove finder, long settledAt, long movedWeight)
    {
        // One of the graph's vertices that moves changes two affinities, each by at most one pair's worth.
        int mostForEachInput = Math.Max(objective.Numerator, objective.Denominator - objective.Numerator);
        long mostLostToAMove = 2L * objective.InputCount * mostForEachInput;
        Span<Proposal> proposals = stackalloc Proposal[Slice];
        int count = 0;
        for (int vertex = start, end = start + Math.Min(Slice, range.End - start); vertex < end; vertex++)
        {
            ref long until = ref settledUntil[vertex - range.Start];
            if (movedWeight < until)
            {
                continue;
            }

            Proposal best = finder(vertex, until == HasMove ? -1 : settledAt, out long lead);
            until = best.Gain > 0 ? HasMove : lead <= 0 ? 0 : movedWeight + lead / mostLostToAMove;
            if (best.Gain > 0)
            {
                proposals[count++] = best;
            }
        }

        return proposals[..count].ToArray();
    }
}
