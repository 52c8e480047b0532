namespace ConsensusCluster.Core;

/// <summary>
/// Pairs the pieces that lie side by side although no path of edges joins them. Their gap must be tested too: a
/// population of few distinct points, such as counts of two genes, falls into a component for each.
/// </summary>
internal static class Bridges
{
    // They fix a mean to a tenth of the piece's spread.
    private const double PointsForCentre = 100;

    // With the piece itself; about those that touch it on a grid.
    private const int Neighbours = 7;

    public static List<(int, int)> Of(
        PointSet points, Pieces pieces, CommunityWeights weights, CancellationToken cancellation)
    {
        int[] componentOf = weights.Components();
        long[] volumes = weights.Volumes();
        int[] linked = Array.FindAll(Sequence.UpTo(weights.Count), piece => volumes[piece] > 0);
        if (linked.All(piece => componentOf[piece] == componentOf[linked[0]]))
        {
            return [];
        }

        var centres = new PointSet(
            linked.SelectMany(piece => Centre(points, pieces, piece)).ToArray(), points.Features);
        NeighbourResult near = NeighbourSearch.Run(
            centres, new NeighbourOptions { Neighbours = Neighbours, Threads = 1 }, null, cancellation);
        return
        [
            .. linked.SelectMany((piece, i) => near.NeighboursOf(i).ToArray().Select(other => (piece, linked[other])))
                .Where(pair => componentOf[pair.Item1] != componentOf[pair.Item2]),
        ];
    }

    private static float[] Centre(PointSet points, Pieces pieces, int piece)
    {
        int[] sample = pieces.Sample([piece], PointsForCentre / pieces.SizeOf([piece]));
        return Array.ConvertAll(Divider.Moments(points, sample).Mean, mean => (float)mean);
    }
}
