namespace ConsensusCluster.Core;

/// <summary>
/// A worker's step of a round: the best move of every vertex in its range. One call at a time.
/// A vertex whose home leads its other choices is left unread until enough has moved to use up that lead, as in
/// Hamerly's k-means ("Making k-means even faster", 2010). That skips no move, so it never affects a result.
/// </summary>
internal abstract class RangeProposer(VertexRange range, Objective objective)
{
    protected const int VerticesForEachMove = 32;

    private const int Slice = 512;
    private const int PartsCopiedAtATime = 64;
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
        bool keepsLeads = KeepLeads(snapshot, settledAt, parallelism);
        var found = new Proposal[Parallelism.SliceCount(range.Count, Slice)][];
        parallelism.ForSlices(range.Count, Slice, () => FinderFor(snapshot), (start, end, finder) =>
        {
            foreach (ref long until in keepsLeads ? [] : settledUntil.AsSpan(start..end))
            {
                until = settledAt < 0 || until == HasMove ? HasMove : 0;
            }

            found[start / Slice] =
                ProposeSlice(range.Start + start, range.Start + end, finder, settledAt, snapshot.MovedWeight);
        });
        (lastSnapshot, lastVersion) = (snapshot, snapshot.Version);
        return Concatenate(found, parallelism);
    }

    /// <summary>Joins the proposals of consecutive ranges, on one thread unless given more.</summary>
    public static Proposal[] Concatenate(IReadOnlyList<Proposal[]> parts, Parallelism? parallelism = null)
    {
        if (parts.Count == 1)
        {
            return parts[0];
        }

        int[] starts = new int[parts.Count + 1];
        for (int part = 0; part < parts.Count; part++)
        {
            starts[part + 1] = starts[part] + parts[part].Length;
        }

        Proposal[] all = GC.AllocateUninitializedArray<Proposal>(starts[^1]);
        (parallelism ?? new Parallelism(1)).ForSlices(parts.Count, PartsCopiedAtATime, (start, end) =>
        {
            for (int part = start; part < end; part++)
            {
                parts[part].CopyTo(all, starts[part]);
            }
        });
        return all;
    }

    /// <summary>One thread's way to find moves against this snapshot.</summary>
    protected abstract BestMove FinderFor(Communities snapshot);

    /// <summary>
    /// Forgets the leads that the moves after a recent version ended, other than by wearing them down.
    /// </summary>
    protected virtual void ForgetLeadsSince(long version, Communities snapshot, Parallelism parallelism)
    {
        while (++version <= snapshot.Version)
        {
            ForgetLead(snapshot.MovedAt(version).Vertex);
        }
    }

    /// <summary>Threads may call it at once, since all that change a vertex write the same.</summary>
    protected void ForgetLead(int vertex)
    {
        if ((uint)(vertex - range.Start) < (uint)settledUntil.Length)
        {
            settledUntil[vertex - range.Start] = Math.Min(0, settledUntil[vertex - range.Start]);
        }
    }

    /// <summary>Whether a vertex of the range would be left unread.</summary>
    protected bool HasLead(int vertex, Communities snapshot) =>
        snapshot.MovedWeight < settledUntil[vertex - range.Start];

    /// <summary>After more moves it is quicker to read every vertex than to find those that they concern.</summary>
    protected virtual int MostMovesToKeepLeads(Communities snapshot) => range.Count / VerticesForEachMove;

    private bool KeepLeads(Communities snapshot, long settledAt, Parallelism parallelism)
    {
        int most = Math.Min(snapshot.MovesRemembered, 8 + MostMovesToKeepLeads(snapshot));
        if (settledAt < 0 || snapshot.Version - settledAt > most)
        {
            return false;
        }

        ForgetLeadsSince(settledAt, snapshot, parallelism);
        return true;
    }

    private Proposal[] ProposeSlice(int start, int end, BestMove finder, long settledAt, long movedWeight)
    {
        // One of the graph's vertices that moves changes two affinities, each by at most one pair's worth.
        long mostLostToAMove = 2 * objective.MostForAPair;
        Span<Proposal> proposals = stackalloc Proposal[Slice];
        int count = 0;
        for (int vertex = start; vertex < end; vertex++)
        {
            ref long until = ref settledUntil[vertex - range.Start];
            if (movedWeight < until)
            {
                continue;
            }

            Proposal best = finder(vertex, until == HasMove ? -1 : settledAt, out long lead);
            until = best.Gain > 0 ? HasMove : movedWeight + (Math.Max(0, lead) / mostLostToAMove);
            if (best.Gain > 0)
            {
                proposals[count++] = best;
            }
        }

        return proposals[..count].ToArray();
    }
}
