namespace ConsensusCluster.Core;

/// <summary>Proposes the moves of Hussain et al.: into the community of a neighbour.</summary>
/// <param name="range">The vertices.</param>
/// <param name="objective">What a move is worth.</param>
/// <param name="neighbours">Rows that cover the range.</param>
/// <param name="firstRow">The vertex whose neighbours are row 0.</param>
internal sealed class EdgeMoveProposer(
    VertexRange range, Objective objective, AdjacencyRows neighbours, int firstRow = 0)
    : RangeProposer(range, objective)
{
    // A lead grows with the home, and any move anywhere wears it down. In a smaller home it is soon gone, and skipping
    // the communities that have not changed saves more.
    private const int FewestForALastingLead = 1024;
    private const int MovesAtATime = 512;

    protected override BestMove FinderFor(Communities snapshot)
    {
        var finder = new MoveFinder(snapshot, Objective);
        if (HasAllRows(snapshot))
        {
            return (int vertex, long settledAt, out long lead) =>
            {
                bool provesLead = snapshot.Size(snapshot.Membership[vertex]) >= FewestForALastingLead;
                return finder.AlongEdges(vertex, neighbours[vertex], provesLead ? -1 : settledAt, out lead);
            };
        }

        // A neighbour whose row is elsewhere would end a lead unnoticed, so only unchanged communities are skipped.
        return (int vertex, long settledAt, out long lead) =>
        {
            lead = 0;
            return finder.AlongEdges(vertex, neighbours[vertex - firstRow], settledAt, out _);
        };
    }

    protected override void ForgetLeadsSince(long version, Communities snapshot, Parallelism parallelism)
    {
        if (!HasAllRows(snapshot))
        {
            return;
        }

        bool[] wasSmallAndChanged = new bool[neighbours.RowCount + 1];
        parallelism.ForSlices((int)(snapshot.Version - version), MovesAtATime, (start, end) =>
        {
            for (int i = start; i < end; i++)
            {
                PastMove move = snapshot.MovedAt(version + 1 + i);
                ForgetLeadsAround(move.Vertex, snapshot.Membership);
                wasSmallAndChanged[move.SmallHome + 1] = wasSmallAndChanged[move.SmallTarget + 1] = true;
            }
        });
        parallelism.ForSlices(neighbours.RowCount, Sequence.Slice, (start, end) =>
        {
            ReadOnlySpan<int> membership = snapshot.Membership;
            for (int vertex = start; vertex < end; vertex++)
            {
                if (wasSmallAndChanged[membership[vertex] + 1])
                {
                    ForgetLeadsAround(vertex, membership);
                }
            }
        });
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
