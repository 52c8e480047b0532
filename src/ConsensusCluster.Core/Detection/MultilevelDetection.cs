namespace ConsensusCluster.Core;

/// <summary>
/// Louvain and Leiden: move vertices, shrink the graph, and repeat on the smaller one. Louvain shrinks each community
/// to a vertex. Leiden shrinks connected parts of communities, which can still leave them later.
/// </summary>
internal sealed class MultilevelDetection
{
    private readonly Level bottom;
    private readonly DetectionRun run;
    private readonly LinkTally tally;
    private readonly LocalMoving moving;
    private readonly CancellationToken cancellation;

    public MultilevelDetection(Level bottom, double penalty, DetectionRun run, CancellationToken cancellation)
    {
        this.bottom = bottom;
        this.run = run;
        this.cancellation = cancellation;
        tally = new LinkTally(bottom.VertexCount);
        moving = new LocalMoving(bottom.VertexCount, penalty, tally, new SeededRandom(run.Seed), cancellation);
    }

    private bool IsLeiden => run.Algorithm == DetectionAlgorithm.Leiden;

    public int[] FindLabels()
    {
        int[] communities = Sequence.UpTo(bottom.VertexCount);
        for (int iteration = 0; iteration < run.Iterations; iteration++)
        {
            if (run.FirstLevelOnly)
            {
                MoveVertices(bottom, communities);
            }
            else
            {
                communities = Climb(communities);
            }
        }

        return run.FirstLevelOnly && IsLeiden ? Labelling.ConnectedPieces(bottom.Rows, communities) : communities;
    }

    // Louvain can never undo a level, so it goes on until a visit to every vertex moves none.
    private void MoveVertices(Level level, int[] communities)
    {
        bool moved;
        do
        {
            moved = moving.Improve(level, communities);
        }
        while (moved && !IsLeiden);
    }

    // Ends when nothing shrinks, so each community returned is one vertex of the top level.
    private int[] Climb(int[] communities)
    {
        int[] topVertexOf = Sequence.UpTo(bottom.VertexCount);
        for (Level level = bottom; ;)
        {
            MoveVertices(level, communities);
            int[] parts = IsLeiden ? moving.Refine(level, communities) : communities;
            int partCount = Labelling.Compact(parts, level.VertexCount);
            if (partCount == level.VertexCount)
            {
                return topVertexOf;
            }

            foreach (ref int top in topVertexOf.AsSpan())
            {
                top = parts[top];
            }

            int[] communityOfPart = new int[partCount];
            for (int vertex = 0; vertex < parts.Length; vertex++)
            {
                communityOfPart[parts[vertex]] = communities[vertex];
            }

            Labelling.Compact(communityOfPart, level.VertexCount);
            communities = communityOfPart;
            level = level.Aggregate(parts, partCount, tally, cancellation);
        }
    }
}
