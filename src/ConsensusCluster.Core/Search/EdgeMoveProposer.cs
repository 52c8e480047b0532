namespace ConsensusCluster.Core;

/// <summary>
/// Proposes the moves of Hussain et al. (2024): into the community of a neighbour.
/// </summary>
/// <param name="range">The vertices.</param>
/// <param name="objective">What a move is worth.</param>
/// <param name="neighbours">Rows that cover the range.</param>
/// <param name="firstRow">The vertex whose neighbours are row 0.</param>
internal sealed class EdgeMoveProposer(
    VertexRange range, Objective objective, AdjacencyRows neighbours, int firstRow = 0)
    : RangeProposer(range, objective)
{
    protected override BestMove FinderFor(Communities snapshot)
    {
        var finder = new MoveFinder(snapshot, Objective);
        if (HasAllRows(snapshot))
        {
            return (int vertex, long _, out long lead) => finder.AlongEdges(vertex, neighbours[vertex], -1, out lead);
        }

        // A neighbour whose row is elsewhere would end a lead unnoticed, so only unchanged communities are skipped.
        return (int vertex, long settledAt, out long lead) =>
        {
            lead = 0;
            return finder.AlongEdges(vertex, neighbours[vertex - firstRow], settledAt, out _);
        };
    }

    protected override void ForgetLeadsSince(long version, Communities snapshot)
    {
        if (!HasAllRows(snapshot))
        {
            return;
        }

        ReadOnlySpan<int> membership = snapshot.Membership;
        bool[] wasSmallAndChanged = new bool[membership.Length + 1];
        while (++version <= snapshot.Version)
        {
            PastMove move = snapshot.MovedAt(version);
            ForgetLeadsAround(move.Vertex, membership);
            wasSmallAndChanged[move.SmallHome + 1] = wasSmallAndChanged[move.SmallTarget + 1] = true;
        }

        for (int vertex = 0; vertex < membership.Length; vertex++)
        {
            if (wasSmallAndChanged[membership[vertex] + 1])
            {
                ForgetLeadsAround(vertex, membership);
            }
        }
    }

    private bool HasAllRows(Communities snapshot) => neighbours.RowCount == snapshot.Vertices.Count;

    private void ForgetLeadsAround(int vertex, ReadOnlySpan<int> membership)
    {
        ForgetLead(vertex);
        foreach (int neighbour in neighbours[vertex])
        {
            if (membership[neighbour] != membership[vertex])
            {
                ForgetLead(neighbour);
            }
        }
    }
}
