using System.Numerics;
using System.Runtime.CompilerServices;

namespace ConsensusCluster.Core;

/// <summary>
/// The kernel, for one thread: a vertex's best move against a snapshot (Hussain et al., "Parallel Algorithms for
/// Median Consensus Clustering in Complex Networks"). The paper sums over a community's members; here the same sum
/// comes from counts. Of equal moves, the one to the lowest community number wins.
/// </summary>
internal sealed class MoveFinder(Communities snapshot, Objective objective)
{
    private const long Unassailable = long.MaxValue / 4;
    private const int Batch = 64;

    private readonly SignatureProbe probe = new(snapshot.Vertices.Signatures);
    private readonly SeenSet seen = new();
    private readonly int[] batch = new int[Batch];
    private readonly bool prefetches = snapshot.OutgrowsCache;

    // The most that one member can add to a community's affinity.
    private long mostEach;
    private long bestAffinity;
    private int bestTarget;

    /// <summary>
    /// The paper's move, into a neighbour's community. The gain is that of the first of the folded vertices to move;
    /// the others follow it along edges, and each gains more.
    /// </summary>
    /// <param name="vertex">The vertex.</param>
    /// <param name="neighbours">Its neighbours.</param>
    /// <param name="settledAt">
    /// A version of this snapshot at which the vertex had no move, or -1 to prove a lead.
    /// </param>
    /// <param name="lead">
    /// At least how much better staying is than any move, while no neighbour moves and no small community changes.
    /// </param>
    public Proposal AlongEdges(int vertex, ReadOnlySpan<int> neighbours, long settledAt, out long lead)
    {
        ReadOnlySpan<int> membership = snapshot.Membership;
        int home = membership[vertex], first = 0;
        while (first < neighbours.Length && membership[neighbours[first]] == home)
        {
            first++;
        }

        if (first == neighbours.Length)
        {
            lead = Unassailable;
            return default;
        }

        long since = snapshot.ChangedSince(home, settledAt) ? -1 : settledAt;
        if (since >= 0 && !AnyChanged(neighbours[first..], since))
        {
            lead = 0;
            return default;
        }

        long staying = Begin(vertex, home, leaving: 1), rival = staying - Unassailable;
        bool homeIsSmall = snapshot.Size(home) <= Communities.SmallSize;
        for (; first < neighbours.Length; first += Batch)
        {
            ReadOnlySpan<int> some = neighbours.Slice(first, Math.Min(Batch, neighbours.Length - first));
            foreach (int community in NewCommunities(some, home))
            {
                if (snapshot.ChangedSince(community, since))
                {
                    // A community that is too small to beat the best so far is left unread.
                    int size = snapshot.Size(community);
                    long affinity = mostEach * size < bestAffinity ? mostEach * size : Consider(community);
                    rival = homeIsSmall && size <= Communities.SmallSize ? rival : Math.Max(rival, affinity);
                }
            }
        }

        lead = since < 0 ? staying - rival : 0;
        return new Proposal(vertex, bestTarget, bestAffinity - staying);
    }

    /// <summary>
    /// A refining move of the whole weighted vertex: out alone, or to a community that shares its labels.
    /// </summary>
    /// <param name="vertex">The vertex.</param>
    /// <param name="index">The snapshot's majorities.</param>
    /// <param name="lead">At least how much better staying is than any move, listed in the index or not.</param>
    public Proposal ByLabels(int vertex, LabelIndex index, out long lead)
    {
        int home = snapshot.Membership[vertex];
        long staying = Begin(vertex, home, snapshot.Vertices.Weights[vertex]), rival = 0;
        bestAffinity = Math.Max(staying, 0);

        long smallestRead = SmallestWorthReading();
        LabelIndex.Listing listed = index.Union(probe.LabelIds);
        int largestUnread = listed.LargestUnlisted;
        for (ulong bits = listed.Leaders; bits != 0; bits &= bits - 1)
        {
            Read(index.Leaders[BitOperations.TrailingZeroCount(bits)]);
        }

        smallestRead = SmallestWorthReading();
        bool readsOthers = listed.LargestOther >= Math.Max(1, smallestRead);
        largestUnread = readsOthers ? largestUnread : Math.Max(largestUnread, listed.LargestOther);
        foreach (int id in readsOthers ? probe.LabelIds : [])
        {
            foreach (int community in index.ListsOthers(id) ? index[id] : [])
            {
                Read(community);
            }
        }

        lead = staying - Math.Max(rival, mostEach * largestUnread);
        return new Proposal(vertex, bestTarget, bestAffinity - staying);

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        void Read(int community)
        {
            if (seen.Add(community) && community != home)
            {
                int size = snapshot.Size(community);
                rival = size < smallestRead ? rival : Math.Max(rival, Consider(community));
                largestUnread = size < smallestRead ? Math.Max(largestUnread, size) : largestUnread;
            }
        }
    }

    private bool AnyChanged(ReadOnlySpan<int> neighbours, long since)
    {
        ReadOnlySpan<int> membership = snapshot.Membership;
        bool changed = false;
        foreach (int neighbour in neighbours)
        {
            changed |= snapshot.ChangedSince(membership[neighbour], since);
        }

        return changed;
    }

    // Each step is a loop of its own without branches, so that the processor waits for many reads at once.
    private ReadOnlySpan<int> NewCommunities(ReadOnlySpan<int> neighbours, int home)
    {
        ReadOnlySpan<int> membership = snapshot.Membership;
        Span<int> found = batch;
        int others = 0, count = 0;
        foreach (int neighbour in neighbours)
        {
            int community = found[others] = membership[neighbour];
            others += community != home ? 1 : 0;
        }

        foreach (int community in found[..others])
        {
            found[count] = community;
            count += seen.Add(community) ? 1 : 0;
        }

        if (prefetches && count > 2)
        {
            snapshot.Prefetch(found[..count]);
        }

        return found[..count];
    }

    // Reading the communities that could come near the best, not only reach it, is what proves a lead.
    private long SmallestWorthReading() => bestAffinity / Math.Max(1, 2 * mostEach);

    private long Begin(int vertex, int home, int leaving)
    {
        probe.Aim(snapshot.Vertices.SignatureOf[vertex]);
        mostEach = objective.Affinity(probe.BestPair);
        seen.Clear();
        bestTarget = Proposal.Alone;
        return bestAffinity = objective.Affinity(snapshot.PairsWith(probe, home) - leaving * probe.TwinPair);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private long Consider(int community)
    {
        long affinity = objective.Affinity(snapshot.PairsWith(probe, community));
        if (affinity > bestAffinity || (affinity == bestAffinity && community < bestTarget))
        {
            (bestAffinity, bestTarget) = (affinity, community);
        }

        return affinity;
    }
}
