using System.Runtime.CompilerServices;

namespace ConsensusCluster.Core;

/// <summary>
/// The kernel, for one thread: a vertex's best move against a snapshot. The paper sums over a community's members;
/// here the same sum comes from counts. Of equal moves, the one to the lowest community number wins.
/// </summary>
internal sealed class MoveFinder(Communities snapshot, Objective objective)
{
    private readonly SignatureProbe probe = new(snapshot.Vertices.Signatures);
    private readonly SeenSet seen = new();
    private long twinAffinity;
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
            int community = membership[neighbour];
            if (seen.Add(community) && snapshot.ChangedSince(community, since))
            {
                Consider(community, home);
            }
        }

        return new Proposal(vertex, bestTarget, bestAffinity - staying);
    }

    /// <summary>A refining move of the whole weighted vertex: out alone, or to a community that shares its labels.</summary>
    public Proposal ByLabels(int vertex, LabelIndex index)
    {
        int home = snapshot.Membership[vertex];
        long staying = Begin(vertex, home, snapshot.Vertices.Weights[vertex]);
        bestAffinity = Math.Max(staying, 0);
        foreach (int id in probe.LabelIds)
        {
            foreach (int community in index[id])
            {
                if (seen.Add(community))
                {
                    Consider(community, home);
                }
            }
        }

        return new Proposal(vertex, bestTarget, bestAffinity - staying);
    }

    private long Begin(int vertex, int home, int leaving)
    {
        probe.Aim(snapshot.Vertices.SignatureOf[vertex]);
        twinAffinity = objective.Affinity(probe.SelfAgreement, 1);
        seen.Clear();
        bestTarget = Proposal.Alone;
        return bestAffinity = objective.Affinity(snapshot.Agreement(probe, home), snapshot.Size(home)) - leaving * twinAffinity;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Consider(int community, int home)
    {
        // Not even a community made of twins would beat the best so far: skip it unread.
        int size = snapshot.Size(community);
        if (community == home || twinAffinity * size < bestAffinity)
        {
            return;
        }

        long affinity = objective.Affinity(snapshot.Agreement(probe, community), size);
        if (affinity > bestAffinity || (affinity == bestAffinity && community < bestTarget))
        {
            (bestAffinity, bestTarget) = (affinity, community);
        }
    }
}
