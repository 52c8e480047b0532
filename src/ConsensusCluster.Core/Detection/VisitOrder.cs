namespace ConsensusCluster.Core;

/// <summary>
/// The random orders in which the steps of one run visit vertices. A level in the <see cref="LocalityOrder"/> is
/// visited one stretch of close vertices at a time, which keeps their labels in the cache.
/// </summary>
/// <remarks>
/// A stretch that is visited early spreads its labels into its surroundings. That saves later visits, but costs
/// modularity unless the stretch is much smaller than a community. These counts cost up to about 0.2% on points
/// without clear groups, and nothing measurable on the graphs of docs/detection.md.
/// </remarks>
internal sealed class VisitOrder
{
    private const int StretchesAtResolution1 = 256;
    private const int ShortStretches = 16_384;
    private const int PiecesOfAStretch = 16;
    private const int LongestStretch = 4096;

    private readonly double? stretches;
    private bool isFirst = true;

    private VisitOrder(long seed, double? stretches) => (Random, this.stretches) = (new SeededRandom(seed), stretches);

    /// <summary>The run's only source of chance.</summary>
    public SeededRandom Random { get; }

    /// <summary>For a graph that keeps its own numbers.</summary>
    public static VisitOrder Plain(long seed) => new(seed, null);

    /// <summary>For methods that cannot take a community apart once its first level has made it.</summary>
    public static VisitOrder InShortStretches(long seed) => new(seed, ShortStretches);

    /// <summary>For Leiden. Its communities shrink as modularity's resolution grows, so the stretches do too.</summary>
    public static VisitOrder InLongStretches(long seed, double resolution)
    {
        double count = StretchesAtResolution1 * resolution * Math.Sqrt(resolution);
        return new VisitOrder(seed, Math.Clamp(count, StretchesAtResolution1, ShortStretches));
    }

    /// <summary>Fills the span with its own indices, in a new order.</summary>
    public void Draw(Span<int> vertices)
    {
        if (stretches is not double count || vertices.Length < LocalityOrder.FewestVertices)
        {
            Random.Permute(vertices);
            return;
        }

        // From singletons, a piece that is taken as it lies soon agrees on few labels.
        int length = (int)Math.Clamp(vertices.Length / count, 1, LongestStretch);
        int piece = isFirst ? Math.Max(1, length / PiecesOfAStretch) : 1;
        isFirst = false;
        if (piece == 1)
        {
            Random.Permute(vertices, length);
            return;
        }

        int[] pieces = new int[Parallelism.SliceCount(vertices.Length, piece)];
        Random.Permute(pieces, PiecesOfAStretch);
        int filled = 0;
        foreach (int number in pieces)
        {
            for (int vertex = number * piece; vertex < Math.Min(vertices.Length, (number + 1L) * piece); vertex++)
            {
                vertices[filled++] = vertex;
            }
        }
    }
}
