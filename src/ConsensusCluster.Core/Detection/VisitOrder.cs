namespace ConsensusCluster.Core;

/// <summary>The random orders in which the steps of one run visit vertices.</summary>
/// <param name="seed">Fixes the orders.</param>
/// <param name="byStretches">
/// Whether a large level, numbered by <see cref="LocalityOrder"/>, is visited a stretch of close vertices at a time.
/// </param>
internal sealed class VisitOrder(long seed, bool byStretches)
{
    // Stretches must be many, or the first few would decide the communities.
    private const int FewestStretches = 256;
    private const int LongestStretch = 4096;

    private readonly SeededRandom random = new(seed);
    private bool isFirst = true;

    /// <summary>Fills the span with its own indices, in a new order.</summary>
    public void Draw(Span<int> vertices)
    {
        if (byStretches && vertices.Length >= LocalityOrder.FewestVertices)
        {
            // From singletons, a stretch taken as it lies soon agrees on few labels, which saves later visits.
            random.Permute(vertices, Math.Min(LongestStretch, vertices.Length / FewestStretches), !isFirst);
        }
        else
        {
            random.Permute(vertices);
        }

        isFirst = false;
    }
}
