using System.Runtime.CompilerServices;

namespace ConsensusCluster.Core;

/// <summary>
/// The kernel, for one thread: a vertex's best move against a snapshot (Hussain et al., "Parallel Algorithms for
/// Median Consensus Clustering in Complex Networks"). The paper sums over a community's members; here the same sum
/// comes from counts. Of equal moves, the one to the lowest community number wins.
/// </summary>
internal sealed class MoveFinder(Communities snapshot, Objective objective)
{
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
    public Proposal AlongEdges(int vertex, ReadOnlySpan<int> neighbours, long settledAt)
    {
        ReadOnlySpan<int> membership = snapshot.Membership;
        int home = membership[vertex], first = 0;
        while (first < neighbours.Length && membership[neighbours[first]] == home)
        {
            first++;
        }

        if (first == neighbours.Length)
        {
            return default;
        }

        long staying = Begin(vertex, home, leaving: 1);
        long since = snapshot.ChangedSince(home, settledAt) ? -1 : settledAt;
        foreach (int neighbour in neighbours[first..])
        {
            // A community that is too small to beat the best so far is skipped unread.
            int community = membership[neighbour];
            if (seen.Add(community) && community != home && snapshot.ChangedSince(community, since)
                && mostEach * snapshot.Size(community) >= bestAffinity)
            {
                Consider(community);
            }
        }

        return new Proposal(vertex, bestTarget, bestAffinity - staying);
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

        // Reading communities that could come near the best, not only reach it, is what proves a lead.
        long smallestRead = (bestAffinity - bestAffinity / 2) / Math.Max(1, mostEach);
        int largestUnread = 0;
        foreach (int id in probe.LabelIds)
        {
            ReadOnlySpan<int> communities = index[id], largestFrom = index.LargestFrom(id);
            int place = 0;
            for (; place < communities.Length && largestFrom[place] >= smallestRead; place++)
            {
                if (communities[place] != home && seen.Add(communities[place]))
                {
                    rival = Math.Max(rival, Consider(communities[place]));
                }
            }

            largestUnread = Math.Max(largestUnread, largestFrom[place]);
        }

        lead = staying - Math.Max(rival, mostEach * largestUnread);
        return new Proposal(vertex, bestTarget, bestAffinity - staying);
    }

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
