namespace ConsensusCluster.Core;

/// <summary>
/// Measures the valley between two groups of pieces. Half of their points give the direction across the boundary, the
/// other half are counted along it, and then the halves swap; so no point is judged on a line that it helped to draw.
/// </summary>
/// <remarks>An instance is the scratch space of one thread.</remarks>
internal sealed class ValleyTest(PointSet points, Pieces pieces)
{
    // No gap can be proved with fewer.
    private const int FewestPoints = 4;

    // Of each side. More hardly turn the line.
    private const int PointsForDirection = 512;

    // The first look, at both sides together, settles most boundaries between large clusters.
    private const int PointsAtFirst = 2048;

    // With these of the smaller side, a valley of the least depth is about sure enough.
    private const int PointsOfSmaller = 4096;

    private readonly Divider divider = new(points);

    public Crossing Between(IReadOnlyList<int> first, IReadOnlyList<int> second)
    {
        (double firstSize, double secondSize) = (pieces.SizeOf(first), pieces.SizeOf(second));
        double smaller = Math.Min(firstSize, secondSize);
        if (smaller < FewestPoints)
        {
            return default;
        }

        int[] ours = pieces.Sample(first, PointsForDirection / firstSize);
        int[] theirs = pieces.Sample(second, PointsForDirection / secondSize);
        Line[] lines = [Draw(ours, theirs, 0), Draw(ours, theirs, 1)];
        double enough = Math.Min(1, PointsOfSmaller / smaller);
        for (double share = PointsAtFirst / (firstSize + secondSize); ; share *= 4)
        {
            int[] chosen = pieces.Sample(first.Concat(second), Math.Min(share, enough));
            bool[] bySecond = LinesFor([first, second], Math.Min(share, enough), chosen.Length);
            float[] places = new float[chosen.Length];
            for (int i = 0; i < places.Length; i++)
            {
                points.ReadAhead(i, chosen);
                places[i] = lines[bySecond[i] ? 1 : 0].PlaceOf(points[chosen[i]]);
            }

            Dip dip = new DensityProfile(places).Surest();
            Valley valley = Ridge.Along(points, chosen, places, lines[0].Direction, dip);
            if (share >= enough || valley.IsBeyondDoubt)
            {
                return new Crossing(valley, lines, DensityProfile.MiddleOf(dip.Floor));
            }
        }
    }

    private static int[] Half(int[] sample, int half) => [.. sample.Where((_, i) => i % 2 == half)];

    // Whether each point of a sample is judged on the second line. One that drew a line takes the other.
    private bool[] LinesFor(IReadOnlyList<int>[] sides, double share, int count)
    {
        bool[] bySecond = new bool[count];
        int at = 0;
        foreach (IReadOnlyList<int> side in sides)
        {
            double drawingShare = (double)PointsForDirection / pieces.SizeOf(side);
            int earlier = 0;
            foreach (int piece in side)
            {
                (int sampled, int drawing) = (pieces.Sampled(piece, share), pieces.Sampled(piece, drawingShare));
                for (int i = 0; i < sampled; i++, at++)
                {
                    bySecond[at] = (i < drawing ? earlier + i : at) % 2 == 0;
                }

                earlier += drawing;
            }
        }

        return bySecond;
    }

    private Line Draw(int[] first, int[] second, int half)
    {
        float[] direction = divider.Direction(Half(first, half), Half(second, half));
        float from = Median(first), to = Median(second);
        return new Line(direction, from, to > from ? 1 / (to - from) : float.NaN);

        float Median(int[] sample) => Divider.SortedPlaces(points, sample, direction)[sample.Length / 2];
    }
}

/// <summary>A line on which one side's centre lies at 0, and the other's at 1.</summary>
internal readonly record struct Line(float[] Direction, float Origin, float Scale)
{
    public float PlaceOf(ReadOnlySpan<float> point) => (Divider.Dot(point, Direction) - Origin) * Scale;
}

/// <summary>The way from one cluster to another.</summary>
/// <param name="Valley">How the density falls on it.</param>
/// <param name="Lines">The way as each half of the points drew it.</param>
/// <param name="Floor">The place of the valley's floor.</param>
internal readonly record struct Crossing(Valley Valley, Line[] Lines, float Floor)
{
    /// <summary>How far a point lies past the floor: above 0 on the second cluster's side.</summary>
    public float Past(ReadOnlySpan<float> point) => ((Lines[0].PlaceOf(point) + Lines[1].PlaceOf(point)) / 2) - Floor;
}
