namespace ConsensusCluster.Core;

/// <summary>
/// Proposes the refinement's single moves: out alone, or into a community that shares the vertex's labels.
/// A vertex whose home leads every other community is left unread until enough has moved to use up that lead, as in
/// Hamerly's k-means ("Making k-means even faster", 2010). That skips no move, so it never affects a result.
/// </summary>
internal sealed class LabelMoveProposer(VertexRange range, Objective objective) : RangeProposer(range)
{
    // Where each vertex was when last read, and the snapshot's moved weight up to which it is sure to stay there.
    private readonly (int Home, long Until)[] settled = new (int, long)[range.Count];
    private readonly int firstVertex = range.Start;

    protected override BestMove FinderFor(Communities snapshot)
    {
        var finder = new MoveFinder(snapshot, objective);
        LabelIndex index = snapshot.MajorityIndex(objective);

        // One of the graph's vertices that moves changes two affinities, each by at most one pair's worth.
        int mostForEachInput = Math.Max(objective.Numerator, objective.Denominator - objective.Numerator);
        long mostLostToAMove = 2L * objective.InputCount * mostForEachInput;
        return (vertex, settledAt) =>
        {
            ref (int Home, long Until) last = ref settled[vertex - firstVertex];
            if (settledAt >= 0 && snapshot.MovedWeight < last.Until && snapshot.Membership[vertex] == last.Home)
            {
                return default;
            }

            Proposal best = finder.ByLabels(vertex, index, out long lead);
            last = (snapshot.Membership[vertex], snapshot.MovedWeight + lead / mostLostToAMove);
            return best;
        };
    }
}
