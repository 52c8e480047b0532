namespace ConsensusCluster.Core;

/// <summary>
/// Moves single vertices to their best community, from a queue, as in the fast local move of Traag, Waltman and van Eck
/// (2019). Theirs queues the neighbours of every vertex that moves. Here a vertex waits again only once its neighbours'
/// moves may have used up the lead that its community had over the second best.
/// </summary>
internal sealed class LocalMoving(int capacity, LinkTally tally)
{
    // A gain within rounding error is no gain, or vertices could circle for ever.
    private const double Tolerance = 1e-12;

    // Any negative lead marks a vertex that is in the queue.
    private const long Waiting = -1;

    // A ring with a place to spare, so that it is empty when its head meets its tail.
    private readonly int[] queue = new int[capacity + 1];
    private readonly long[] leads = new long[capacity];
    private readonly long[] masses = new long[capacity];
    private readonly int[] unused = new int[capacity];
    private int unusedCount;
    private int tail;

    /// <summary>Moves vertices until none is waiting, and tells whether any moved.</summary>
    public bool Improve(Level level, int[] communities, RunContext run)
    {
        int count = level.VertexCount;
        run.Order.Draw(queue.AsSpan(0, count));
        Reset(level, communities);
        tail = count;
        bool moved = false;
        for (int head = 0; head != tail; head = head == count ? 0 : head + 1)
        {
            run.Cancellation.ThrowIfCancellationRequested();
            int vertex = queue[head], home = communities[vertex];
            if (Move(level, vertex, communities, run.Penalty))
            {
                moved = true;
                Wake(level[vertex], communities, home, communities[vertex], count);
            }
        }

        return moved;
    }

    private bool Move(Level level, int vertex, int[] communities, double penalty)
    {
        long mass = level.Masses[vertex];
        if (mass == 0)
        {
            return false;
        }

        long[] massOf = masses;
        int home = communities[vertex], best = home;
        tally.Add(level[vertex], communities);
        massOf[home] -= mass;
        double price = penalty * mass, links = tally.Take(home), cost = price * massOf[home];
        double bestScore = links - cost + (Tolerance * (links + cost)), secondScore = 0;
        foreach (int community in tally.Finish())
        {
            double score = tally.Take(community) - (price * massOf[community]);
            if (score > bestScore)
            {
                (best, bestScore, score) = (community, score, bestScore);
            }

            secondScore = double.MaxNative(score, secondScore);
        }

        if (bestScore < 0)
        {
            (best, bestScore) = (unused[--unusedCount], 0);
        }

        leads[vertex] = (long)(bestScore - secondScore);
        massOf[best] += mass;
        if (massOf[home] == 0)
        {
            unused[unusedCount++] = home;
        }

        communities[vertex] = best;
        return best != home;
    }

    private void Wake(Row row, int[] communities, int from, int to, int last)
    {
        long[] leadOf = leads;
        ReadOnlySpan<int> neighbours = row.Neighbours;
        ReadOnlySpan<float> weights = row.Weights;
        for (int i = 0; i < neighbours.Length; i++)
        {
            int neighbour = neighbours[i], community = communities[neighbour];
            long weight = weights.IsEmpty ? 1 : float.ConvertToIntegerNative<long>(weights[i]);

            // A rival has gained this edge, and a neighbour left behind has lost it too. Those waiting are masked out.
            long before = leadOf[neighbour], loss = weight * ((community != to ? 1 : 0) + (community == from ? 1 : 0));
            long after = before - (loss & ~(before >> 63));
            leadOf[neighbour] = after;
            if ((before ^ after) < 0)
            {
                queue[tail] = neighbour;
                tail = tail == last ? 0 : tail + 1;
            }
        }
    }

    // Sums the masses, marks all vertices as waiting, and lists the unused community numbers. A vertex without mass
    // has no edges, so it is alone and stays so: its number must not be handed out.
    private void Reset(Level level, int[] communities)
    {
        int count = level.VertexCount;
        masses.AsSpan(0, count).Clear();
        leads.AsSpan(0, count).Fill(Waiting);
        for (int vertex = 0; vertex < count; vertex++)
        {
            masses[communities[vertex]] += Math.Max(1, level.Masses[vertex]);
        }

        unusedCount = 0;
        for (int community = 0; community < count; community++)
        {
            unused[unusedCount] = community;
            unusedCount += masses[community] == 0 ? 1 : 0;
        }
    }
}
