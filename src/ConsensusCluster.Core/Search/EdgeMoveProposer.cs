using System.Numerics;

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
    private const int MovesAtATime = 512, MarksForEachMove = 256;

    protected override BestMove FinderFor(Communities snapshot)
    {
        var finder = new MoveFinder(snapshot, Objective);
        return (int vertex, long settledAt, out long lead) =>
        {
            bool provesLead = snapshot.Size(snapshot.Membership[vertex]) >= FewestForALastingLead;
            return finder.AlongEdges(vertex, neighbours[vertex - firstRow], provesLead ? -1 : settledAt, out lead);
        };
    }

    // A search of its own rows costs a worker little more for many moves than for few.
    protected override int MostMovesToKeepLeads(Communities snapshot) => HasAllRows(snapshot)
        ? base.MostMovesToKeepLeads(snapshot)
        : Math.Min(neighbours.RowCount, snapshot.Vertices.Count / VerticesForEachMove);

    protected override void ForgetLeadsSince(long version, Communities snapshot, Parallelism parallelism)
    {
        if (!HasAllRows(snapshot))
        {
            SearchOwnRows(version, snapshot, parallelism);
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

    // A worker lacks the rows of most vertices that moved, so it looks for those in its own. Numbers share the marks by
    // their low bits, since forgetting too many leads does no harm.
    private void SearchOwnRows(long version, Communities snapshot, Parallelism parallelism)
    {
        long marks = Math.Min(snapshot.Vertices.Count, MarksForEachMove * (snapshot.Version - version));
        int mask = (int)BitOperations.RoundUpToPowerOf2((uint)marks | 1) - 1;
        bool[] moved = new bool[mask + 1L], wasSmallAndChanged = new bool[mask + 1L];
        while (++version <= snapshot.Version)
        {
            PastMove move = snapshot.MovedAt(version);
            moved[move.Vertex & mask] = true;
            wasSmallAndChanged[move.SmallHome & mask] |= move.SmallHome >= 0;
            wasSmallAndChanged[move.SmallTarget & mask] |= move.SmallTarget >= 0;
        }

        parallelism.ForSlices(neighbours.RowCount, AdjacencyRows.BlockSize, (start, end) =>
        {
            ReadOnlySpan<int> membership = snapshot.Membership;
            for (int vertex = firstRow + start; vertex < firstRow + end; vertex++)
            {
                int home = membership[vertex];
                bool ends = moved[vertex & mask] | wasSmallAndChanged[home & mask];
                foreach (int other in HasLead(vertex, snapshot) ? neighbours[vertex - firstRow] : [])
                {
                    int community = membership[other];
                    ends |= (community != home) & (moved[other & mask] | wasSmallAndChanged[community & mask]);
                }

                if (ends)
                {
                    ForgetLead(vertex);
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
