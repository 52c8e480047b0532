namespace ConsensusCluster.Core;

/// <summary>
/// The random orders in which the steps of one run visit vertices. A level in the <see cref="LocalityOrder"/> is
/// visited one stretch of close vertices at a time, which keeps their labels in the cache.
/// </summary>
/// <remarks>
/// A stretch that is visited early spreads its labels into its surroundings. That saves later visits, but costs
/// modularity unless the stretch is much smaller than a community. These counts cost up to about 0.2% on points
/// without clear groups, and nothing measurable on the graphs of docs/performance.md.
/// </remarks>
internal sealed class VisitOrder
{
    private const int StretchesAtResolution1 = 256;
    private const int ShortStretches = 16_384;
    private const int PiecesOfAStretch = 16;
    private const int LongestStretch = 4096;

    // In a graph's own order, short stretches only save reading memory at random.
    private const int FewestPlainStretches = 4096;
    private const int LongestPlainStretch = 32;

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

    /// <summary>Fills the span with its own indices, in a new order of their places.</summary>
    public void Draw(Span<int> vertices, Places places)
    {
        if (stretches is not double count || places.Count < LocalityOrder.FewestVertices)
        {
            Permute(vertices, places, Math.Clamp(places.Count / FewestPlainStretches, 1, LongestPlainStretch));
            return;
        }

        // From singletons, a piece that is taken as it lies soon agrees on few labels.
        int length = (int)Math.Clamp(places.Count / count, 1, LongestStretch);
        int piece = isFirst ? Math.Max(1, length / PiecesOfAStretch) : 1;
        isFirst = false;
        if (piece == 1)
        {
            Permute(vertices, places, length);
            return;
        }

        int[] pieces = new int[Parallelism.SliceCount(places.Count, piece)];
        Permute(pieces, new Places(pieces.Length), PiecesOfAStretch);
        int filled = 0;
        foreach (int number in pieces)
        {
            int end = places.VerticesBefore((int)Math.Min(places.Count, (number + 1L) * piece));
            for (int vertex = places.VerticesBefore(number * piece); vertex < end; vertex++)
            {
                vertices[filled++] = vertex;
            }
        }
    }

    // Cuts the places into stretches, and shuffles those and each within.
    private void Permute(Span<int> vertices, Places places, int stretchLength)
    {
        int[] order = Sequence.UpTo(Parallelism.SliceCount(places.Count, stretchLength));
        Random.Shuffle(order);
        Span<int> buffer = stackalloc int[stretchLength];
        int filled = 0;
        foreach (int number in order)
        {
            int start = number * stretchLength, length = Math.Min(stretchLength, places.Count - start);
            (int first, int end) = (places.VerticesBefore(start), places.VerticesBefore(start + length));
            if (first == end)
            {
                Random.SkipShuffle(length);
                continue;
            }

            Span<int> stretch = buffer[..length];
            stretch.Fill(-1);
            for (int vertex = first; vertex < end; vertex++)
            {
                stretch[places[vertex] - start] = vertex;
            }

            Random.Shuffle(stretch);
            foreach (int vertex in stretch)
            {
                if (vertex >= 0)
                {
                    vertices[filled++] = vertex;
                }
            }
        }
    }
}
