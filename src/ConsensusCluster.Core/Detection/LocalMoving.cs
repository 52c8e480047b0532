namespace ConsensusCluster.Core;

/// <summary>The two steps that move single vertices of a <see cref="Level"/>, with scratch space for all levels of a run.</summary>
internal sealed class LocalMoving(int capacity, double penalty, LinkTally tally, SeededRandom random, CancellationToken cancellation)
{
    // A gain within rounding error is no gain, or vertices could circle for ever.
    private const double Tolerance = 1e-12;

    // Any negative lead marks a vertex that is in the queue.
    private const long Waiting = -1;

    private readonly int[] queue = new int[capacity];
    private readonly bool[] settled = new bool[capacity];
    private readonly long[] leads = new long[capacity];
    private readonly long[] masses = new long[capacity];
    private readonly int[] unused = new int[capacity];

    /// <summary>
    /// Moves vertices to their best community until none is waiting. A vertex waits again once its neighbours' moves
    /// may have used up the lead that its community had over the second best.
    /// </summary>
    /// <returns>Whether any vertex moved.</returns>
    public bool Improve(Level level, int[] communities)
    {
        int count = level.VertexCount;
        Span<int> ring = queue.AsSpan(0, count);
        Span<long> leadOf = leads.AsSpan(0, count), massOf = masses.AsSpan(0, count);
        random.Permute(ring);
        int unusedCount = Reset(level, communities);
        bool moved = false;

        for (int head = 0, tail = 0, waiting = count; waiting > 0; waiting--)
        {
            cancellation.ThrowIfCancellationRequested();
            int vertex = ring[head], home = communities[vertex];
            head = head + 1 == count ? 0 : head + 1;
            long mass = level.Masses[vertex];
            if (mass == 0)
            {
                continue;
            }

            tally.Add(level.Rows, vertex, communities);
            massOf[home] -= mass;
            double price = penalty * mass, links = tally.Take(home), cost = price * massOf[home];
            double bestScore = links - cost + (Tolerance * (links + cost)), secondScore = 0;
            int best = home;
            foreach (int community in tally.Finish())
            {
                double score = tally.Take(community) - (price * massOf[community]);
                if (score > bestScore)
                {
                    (best, bestScore, score) = (community, score, bestScore);
                }

                secondScore = score > secondScore ? score : secondScore;
            }

            if (bestScore < 0)
            {
                (best, bestScore) = (unused[--unusedCount], 0);
            }

            leadOf[vertex] = (long)(bestScore - secondScore);
            massOf[best] += mass;
            if (best == home)
            {
                continue;
            }

            if (massOf[home] == 0)
            {
                unused[unusedCount++] = home;
            }

            (communities[vertex], moved) = (best, true);
            ReadOnlySpan<int> row = level.Rows[vertex];
            ReadOnlySpan<float> weights = level.Rows.WeightsOf(vertex);
            for (int i = 0; i < row.Length; i++)
            {
                int neighbour = row[i], community = communities[neighbour];
                long weight = weights.IsEmpty ? 1 : (long)weights[i];

                // A rival has gained this edge, and a neighbour left behind has lost it too. Those waiting are masked out.
                long before = leadOf[neighbour], loss = weight * ((community != best ? 1 : 0) + (community == home ? 1 : 0));
                long after = before - (loss & ~(before >> 63));
                leadOf[neighbour] = after;
                if ((before ^ after) < 0)
                {
                    ring[tail] = neighbour;
                    tail = tail + 1 == count ? 0 : tail + 1;
                    waiting++;
                }
            }
        }

        return moved;
    }

    /// <summary>
    /// Leiden's refinement: each vertex that is still alone joins the best neighbouring part within its community, so
    /// parts are connected. The choice is greedy, not drawn by exp(gain), whose last bit differs between machines.
    /// </summary>
    public int[] Refine(Level level, int[] communities)
    {
        int count = level.VertexCount;
        int[] parts = Sequence.UpTo(count);
        Span<int> order = queue.AsSpan(0, count);
        Span<bool> joined = settled.AsSpan(0, count);
        Span<long> massOf = masses.AsSpan(0, count);
        random.Permute(order);
        joined.Clear();
        level.Masses.CopyTo(massOf);

        foreach (int vertex in order)
        {
            cancellation.ThrowIfCancellationRequested();
            if (joined[vertex])
            {
                continue;
            }

            tally.Add(level.Rows, vertex, parts);
            double price = penalty * level.Masses[vertex], bestScore = 0;
            int best = vertex, community = communities[vertex];
            foreach (int part in tally.Finish())
            {
                // A part bears the number of its first member.
                double score = tally.Take(part) - (price * massOf[part]);
                if (score >= bestScore && communities[part] == community)
                {
                    (best, bestScore) = (part, score);
                }
            }

            if (best != vertex)
            {
                parts[vertex] = best;
                massOf[best] += level.Masses[vertex];
                joined[best] = true;
            }
        }

        return parts;
    }

    // Sums the masses, marks all vertices as waiting, and lists the unused community numbers. A vertex without mass
    // has no edges, so it is alone and stays so: its number must not be handed out.
    private int Reset(Level level, int[] communities)
    {
        masses.AsSpan(0, communities.Length).Clear();
        for (int vertex = 0; vertex < communities.Length; vertex++)
        {
            masses[communities[vertex]] += Math.Max(1, level.Masses[vertex]);
            leads[vertex] = Waiting;
        }

        int unusedCount = 0;
        for (int community = 0; community < communities.Length; community++)
        {
            if (masses[community] == 0)
            {
                unused[unusedCount++] = community;
            }
        }

        return unusedCount;
    }
}
