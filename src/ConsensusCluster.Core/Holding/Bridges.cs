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
        List<(int First, int Second)> bridges =
            [.. Nearest(centres, cancellation).Where(pair => Component(pair.First) != Component(pair.Second))];

        // Counts of zero lie further from the rest than from each other, so their pieces may all find only their like.
        while (BetweenGroups() is [_, ..] further)
        {
            bridges.AddRange(further);
        }

        return bridges.ConvertAll(bridge => (linked[bridge.First], linked[bridge.Second]));

        int Component(int centre) => componentOf[linked[centre]];

        (int, int)[] BetweenGroups()
        {
            var joined = new DisjointSets(weights.Count);
            bridges.ForEach(bridge => joined.Join(Component(bridge.First), Component(bridge.Second)));
            int[] groupOf = joined.Labels();
            int[][] groups =
                [.. Sequence.UpTo(linked.Length).GroupBy(at => groupOf[Component(at)], (_, all) => all.ToArray())];
            var means = new PointSet(groups.SelectMany(group => Mean(centres, group)).ToArray(), points.Features);

            // A component whose pieces found only each other is whole, and reaches out no further.
            return
            [
                .. Nearest(means, cancellation)
                    .Where(pair => groups[pair.First].DistinctBy(Component).Skip(1).Any())
                    .Select(pair => Across(centres, groups[pair.First], groups[pair.Second], means[pair.First])),
            ];
        }
    }

    private static IEnumerable<(int First, int Second)> Nearest(PointSet places, CancellationToken cancellation)
    {
        NeighbourResult near = NeighbourSearch.Run(
            places, new NeighbourOptions { Neighbours = Neighbours, Threads = 1 }, null, cancellation);
        return Enumerable.Range(0, places.Count)
            .SelectMany(place => near.NeighboursOf(place).ToArray().Select(other => (place, other)));
    }

    // About the two nearest centres of two groups.
    private static (int, int) Across(PointSet centres, int[] ours, int[] theirs, ReadOnlySpan<float> ourMean)
    {
        float[] mean = ourMean.ToArray();
        int far = theirs.MinBy(centre => SquaredDistance(centres[centre], mean));
        return (ours.MinBy(centre => SquaredDistance(centres[centre], centres[far])), far);
    }

    private static float SquaredDistance(ReadOnlySpan<float> a, ReadOnlySpan<float> b)
    {
        float sum = 0;
        for (int i = 0; i < a.Length; i++)
        {
            sum += (a[i] - b[i]) * (a[i] - b[i]);
        }

        return sum;
    }

    private static float[] Centre(PointSet points, Pieces pieces, int piece) =>
        Mean(points, pieces.Sample([piece], PointsForCentre / pieces.SizeOf([piece])));

    private static float[] Mean(PointSet points, int[] chosen) =>
        Array.ConvertAll(Divider.Moments(points, chosen).Mean, mean => (float)mean);
}
