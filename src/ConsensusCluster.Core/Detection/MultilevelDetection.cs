namespace ConsensusCluster.Core;

/// <summary>
/// Louvain (Blondel, Guillaume, Lambiotte and Lefebvre, 2008) and Leiden (Traag, Waltman and van Eck, 2019): move
/// vertices, shrink the graph, and repeat on the smaller one. Louvain shrinks each community to a vertex. Leiden
/// shrinks connected parts of communities, which can still leave them later.
/// </summary>
/// <remarks>An instance is the scratch space of one thread, and makes any number of runs in turn.</remarks>
internal sealed class MultilevelDetection
{
    private readonly LocalMoving moving;
    private readonly Subdivision subdivision;
    private readonly Aggregation aggregation;
    private readonly int[] parts;

    /// <param name="capacity">The most vertices of any graph that it is given.</param>
    public MultilevelDetection(int capacity)
    {
        var tally = new LinkTally(capacity);

        // The steps take turns, and each fills these afresh.
        (int[] order, long[] masses) = (new int[capacity + 1], new long[capacity]);
        parts = new int[capacity];
        moving = new LocalMoving(tally, order, masses, unused: parts);
        subdivision = new Subdivision(tally, order, masses);
        aggregation = new Aggregation(tally);
    }

    public int[] FindLabels(Level bottom, DetectionRun run, RunContext context)
    {
        bool isLeiden = run.Algorithm == DetectionAlgorithm.Leiden;
        int[] communities = Sequence.UpTo(bottom.VertexCount);
        for (int iteration = 0; iteration < run.Iterations; iteration++)
        {
            if (run.FirstLevelOnly)
            {
                MoveVertices(bottom, communities, isLeiden, context);
            }
            else
            {
                communities = Climb(bottom, communities, isLeiden, context);
            }
        }

        return run.FirstLevelOnly && isLeiden ? Labelling.ConnectedPieces(bottom, communities) : communities;
    }

    // Louvain can never undo a level, so it goes on until a visit to every vertex moves none.
    private void MoveVertices(Level level, int[] communities, bool isLeiden, RunContext context)
    {
        bool moved;
        do
        {
            moved = moving.Improve(level, communities, context);
        }
        while (moved && !isLeiden);
    }

    // Ends when nothing shrinks, so each community returned is one vertex of the top level.
    private int[] Climb(Level level, int[] communities, bool isLeiden, RunContext context)
    {
        int[] topVertexOf = Sequence.UpTo(level.VertexCount);
        for (int height = 1; ; height++)
        {
            int count = level.VertexCount;
            MoveVertices(level, communities, isLeiden, context);
            if (isLeiden)
            {
                subdivision.Divide(level, communities, parts, context);
            }
            else
            {
                communities.CopyTo(parts, 0);
            }

            int partCount = Labelling.Compact(parts.AsSpan(0, count), count);
            if (partCount == count)
            {
                return topVertexOf;
            }

            foreach (ref int top in topVertexOf.AsSpan())
            {
                top = parts[top];
            }

            int[] communityOfPart = new int[partCount];
            for (int vertex = 0; vertex < count; vertex++)
            {
                communityOfPart[parts[vertex]] = communities[vertex];
            }

            Labelling.Compact(communityOfPart, count);
            communities = communityOfPart;
            level = aggregation.Shrink(level, parts, partCount, height, context.Cancellation);
            Garbage.CollectIfMuch();
        }
    }
}
