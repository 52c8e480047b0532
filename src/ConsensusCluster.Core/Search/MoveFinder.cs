using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;

namespace ConsensusCluster.Core;

/// <summary>
/// The kernel, for one thread: a vertex's best move against a snapshot (Hussain et al., "Parallel Algorithms for
/// Median Consensus Clustering in Complex Networks"). The paper sums over a community's members; here the same sum
/// comes from counts. Of equal moves, the one to the lowest community number wins.
/// </summary>
internal sealed class MoveFinder(Communities snapshot, Objective objective)
{
    private const int Batch = 64;

    private readonly int[] candidates = new int[Batch];
    private readonly int[] sizes = new int[Batch];
    private readonly SignatureProbe probe = new(snapshot.Vertices.Signatures);
    private readonly SeenSet seen = new();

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
    /// <param name="settledAt">A version of this snapshot at which the vertex had no move, or -1.</param>
    /// <param name="lead">At least how much better staying is than any move, while the neighbours stay too.</param>
    public Proposal AlongEdges(int vertex, ReadOnlySpan<int> neighbours, long settledAt, out long lead)
    {
        int home = snapshot.Membership[vertex];
        long staying = 0, since = -1, rival = long.MinValue;
        seen.Clear();
        for (bool begun = false; !neighbours.IsEmpty; neighbours = neighbours[Math.Min(Batch, neighbours.Length)..])
        {
            int count = GatherCandidates(neighbours[..Math.Min(Batch, neighbours.Length)], home);
            if (count > 0 && !begun)
            {
                (staying, begun) = (Begin(vertex, home, leaving: 1), true);
                since = snapshot.ChangedSince(home, settledAt) ? -1 : settledAt;
            }

            for (int i = 0; i < count; i++)
            {
                // A community is skipped unread if it is too small to win, or lost before and has not changed.
                long most = mostEach * sizes[i];
                long affinity = most < bestAffinity ? most
                    : snapshot.ChangedSince(candidates[i], since) ? Consider(candidates[i])
                    : staying;
                rival = Math.Max(rival, affinity);
            }
        }

        lead = rival == long.MinValue ? long.MaxValue / 2 : staying - rival;
        return rival == long.MinValue ? default : new Proposal(vertex, bestTarget, bestAffinity - staying);
    }

    /// <summary>A refining move of the whole weighted vertex: out alone, or to a community that shares its labels.</summary>
    /// <param name="vertex">The vertex.</param>
    /// <param name="index">The snapshot's majorities.</param>
    /// <param name="lead">At least how much better staying is than any move, listed in the index or not.</param>
    public Proposal ByLabels(int vertex, LabelIndex index, out long lead)
    {
        int home = snapshot.Membership[vertex];
        long staying = Begin(vertex, home, snapshot.Vertices.Weights[vertex]), rival = 0;
        bestAffinity = Math.Max(staying, 0);
        seen.Clear();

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
            foreach (int community in index[id])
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

    // Reading the communities that could come near the best, not only reach it, is what proves a lead.
    private long SmallestWorthReading() => bestAffinity / Math.Max(1, 2 * mostEach);

    // Each look-up has a loop to itself, so that the processor waits for many neighbours' memory at once.
    private int GatherCandidates(ReadOnlySpan<int> neighbours, int home)
    {
        ReadOnlySpan<int> membership = snapshot.Membership;
        Span<int> found = candidates.AsSpan(0, neighbours.Length);
        for (int i = 0; i < neighbours.Length; i++)
        {
            found[i] = membership[neighbours[i]];
        }

        int count = 0;
        for (ulong outside = OtherThan(home, neighbours.Length); outside != 0; outside &= outside - 1)
        {
            int community = found[BitOperations.TrailingZeroCount(outside)];
            if (seen.Add(community))
            {
                found[count++] = community;
            }
        }

        for (int i = 0; i < count; i++)
        {
            sizes[i] = snapshot.Size(found[i]);
        }

        return count;
    }

    // A bit for each of the first candidates that is not this community.
    private ulong OtherThan(int community, int count)
    {
        ReadOnlySpan<Vector128<int>> vectors = MemoryMarshal.Cast<int, Vector128<int>>(candidates);
        ulong equal = 0;
        for (int i = 0; i * Vector128<int>.Count < count; i++)
        {
            ulong lanes = Vector128.Equals(vectors[i], Vector128.Create(community)).ExtractMostSignificantBits();
            equal |= lanes << (i * Vector128<int>.Count);
        }

        return ~equal & (ulong.MaxValue >> (Batch - count));
    }

    private long Begin(int vertex, int home, int leaving)
    {
        probe.Aim(snapshot.Vertices.SignatureOf[vertex]);
        mostEach = objective.Affinity(probe.BestPair);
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
