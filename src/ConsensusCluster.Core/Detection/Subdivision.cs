namespace ConsensusCluster.Core;

/// <summary>
/// Leiden's second phase (Traag, Waltman and van Eck, 2019, "MergeNodesSubset"): divides each community into connected
/// parts. Each vertex that is still alone joins the best neighbouring part within its community.
/// </summary>
/// <remarks>
/// The choice is greedy, not drawn by exp(gain), whose last bit differs between machines. The paper's tests that the
/// vertex and the part are well connected to their community are left out; docs/methods.md says what is lost.
/// </remarks>
internal sealed class Subdivision(LinkTally tally, int[] order, long[] masses)
{
    private readonly bool[] joined = new bool[masses.Length];

    /// <summary>Writes the part of each vertex to <paramref name="parts"/>.</summary>
    public void Divide(Level level, int[] communities, int[] parts, RunContext run)
    {
        int count = level.VertexCount;
        run.Order.Draw(order.AsSpan(0, count), level.Places);
        joined.AsSpan(0, count).Clear();
        level.Masses.CopyTo(masses, 0);
        for (int vertex = 0; vertex < count; vertex++)
        {
            parts[vertex] = vertex;
        }

        ReadOnlySpan<int> vertices = order.AsSpan(0, count);
        for (int position = 0; position < vertices.Length; position++)
        {
            int vertex = vertices[position];
            ReadAhead.At(position, vertices, level.Blocks);
            run.Cancellation.ThrowIfCancellationRequested();
            if (!joined[vertex])
            {
                Join(level, vertex, communities, parts, run.Penalty);
            }
        }
    }

    private void Join(Level level, int vertex, int[] communities, int[] parts, double penalty)
    {
        tally.Add(level.Blocks, vertex, parts);
        long[] massOf = masses;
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
}
