using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace ConsensusCluster.Core;

/// <summary>
/// Moves single vertices to their best community, from a queue, as in the fast local move of Traag, Waltman and van Eck
/// (2019). Theirs queues the neighbours of every vertex that moves. Here a vertex waits again only once its neighbours'
/// moves may have used up the lead that its community had over the second best.
/// </summary>
/// <param name="tally">Sums a vertex's edges.</param>
/// <param name="queue">A ring with a place to spare, so that it is empty when its head meets its tail.</param>
/// <param name="masses">Room for the mass of each community.</param>
/// <param name="unused">Room for the numbers of the empty ones.</param>
internal sealed class LocalMoving(LinkTally tally, int[] queue, long[] masses, int[] unused)
{
    // A gain within rounding error is no gain, or vertices could circle for ever.
    private const double Tolerance = 1e-12;

    // Any negative lead marks a vertex that is in the queue.
    private const long Waiting = -1;

    private readonly long[] leads = new long[masses.Length];
    private readonly int[] woken = GC.AllocateUninitializedArray<int>(masses.Length);
    private int unusedCount;

    /// <summary>Moves vertices until none is waiting, and tells whether any moved.</summary>
    public bool Improve(Level level, int[] communities, RunContext run)
    {
        int count = level.VertexCount;
        run.Order.Draw(queue.AsSpan(0, count), level.Places);
        Reset(level, communities);
        bool moved = false;
        for (int head = 0, tail = count; head != tail; head = head == count ? 0 : head + 1)
        {
            run.Cancellation.ThrowIfCancellationRequested();
            ReadAhead.At(head, queue.AsSpan(0, tail > head ? tail : count + 1), level.Blocks);
            int vertex = queue[head], home = communities[vertex];
            if (Move(level, vertex, communities, run.Penalty))
            {
                moved = true;
                foreach (int neighbour in Wake(level, vertex, home, communities))
                {
                    queue[tail] = neighbour;
                    tail = tail == count ? 0 : tail + 1;
                }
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
        tally.Add(level.Blocks, vertex, communities);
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

    /// <summary>Lowers the leads around a vertex that has moved, and lists the neighbours that now have none.</summary>
    private ReadOnlySpan<int> Wake(Level level, int vertex, int from, int[] communities)
    {
        // Neighbours are distinct vertices of the level, so the loops need no bounds checks.
        var row = new Row(level.Blocks, vertex);
        ref long leadOf = ref MemoryMarshal.GetArrayDataReference(leads);
        ref int communityOf = ref MemoryMarshal.GetArrayDataReference(communities);
        ref int list = ref MemoryMarshal.GetArrayDataReference(woken);
        int to = communities[vertex];
        uint count = 0;
        if (row.Weights.IsEmpty)
        {
            foreach (int neighbour in row.Neighbours)
            {
                long loss = Losses(Unsafe.Add(ref communityOf, (uint)neighbour), from, to);
                Unsafe.Add(ref list, count) = neighbour;
                count += Lower(ref Unsafe.Add(ref leadOf, (uint)neighbour), loss);
            }
        }
        else
        {
            ref float weight = ref MemoryMarshal.GetReference(row.Weights);
            foreach (int neighbour in row.Neighbours)
            {
                long loss = Losses(Unsafe.Add(ref communityOf, (uint)neighbour), from, to)
                    * float.ConvertToIntegerNative<long>(weight);
                Unsafe.Add(ref list, count) = neighbour;
                count += Lower(ref Unsafe.Add(ref leadOf, (uint)neighbour), loss);
                weight = ref Unsafe.Add(ref weight, 1);
            }
        }

        return woken.AsSpan(0, (int)count);
    }

    // A rival has gained the edge, and a neighbour that is left behind has lost it too.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static long Losses(int community, int from, int to) =>
        (community != to ? 1 : 0) + (community == from ? 1 : 0);

    // Returns 1 if the lead is now used up. That of a waiting vertex is masked out, in place of a branch.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static uint Lower(ref long lead, long loss)
    {
        long before = lead;
        lead = before - (loss & ~(before >> 63));
        return (uint)((before ^ lead) >>> 63);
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
