namespace ConsensusCluster.Core;

/// <summary>A stretch of a <see cref="DensityProfile"/>, in bins, and the points in it.</summary>
internal readonly record struct Window(int Start, int Width, int Count)
{
    public double Density => (double)Count / Width;

    public bool Contains(int bin) => bin >= Start && bin < Start + Width;
}

/// <summary>A valley, and where its floor and its two peaks lie.</summary>
internal readonly record struct Dip(Valley Valley, Window Before, Window Floor, Window After);

/// <summary>
/// Finds the surest valley among points on a line, on which two clusters have their centres at 0 and 1. A window
/// between the centres is compared with the fullest on either side of it, by the likelihood ratio of two Poisson
/// counts. Windows come in several widths, so that a long gap tells a handful of points from a crowd.
/// </summary>
internal sealed class DensityProfile
{
    private const int BinsBetweenCentres = 40;

    // A peak's window may be centred on a centre, so the line goes on for half of the widest.
    private const int Margin = 12;
    private const int Bins = BinsBetweenCentres + (2 * Margin);

    // Two Gaussians that can just be told apart have a spread of about 12 bins.
    private static readonly int[] Widths = [6, 10, 16, 24];

    // The points before each bin.
    private readonly int[] before = new int[Bins + 1];

    public DensityProfile(ReadOnlySpan<float> places)
    {
        foreach (float place in places)
        {
            int bin = BinOf(place);
            before[bin + 1] += bin < 0 ? 0 : 1;
        }

        for (int bin = 0; bin < Bins; bin++)
        {
            before[bin + 1] += before[bin];
        }
    }

    /// <summary>-1 for a place that is off the line.</summary>
    public static int BinOf(float place) =>
        (place * BinsBetweenCentres) + Margin is >= 0 and < Bins and float bin ? (int)bin : -1;

    /// <summary>The place of a window's middle.</summary>
    public static float MiddleOf(Window window) => (window.Start + (window.Width / 2f) - Margin) / BinsBetweenCentres;

    /// <summary>How the density falls from one window to another.</summary>
    public static Valley Fall(Window peak, Window floor)
    {
        if (peak.Count == 0 || peak.Density <= floor.Density)
        {
            return default;
        }

        double even = (double)(peak.Count + floor.Count) / (peak.Width + floor.Width);
        double deviance = 2 * (Surprise(peak, even) + Surprise(floor, even));
        return new Valley(1 - (floor.Density / peak.Density), Math.Sqrt(Math.Max(0, deviance)));
    }

    /// <summary>The surest dip that is deep enough, or else the surest of any depth.</summary>
    public Dip Surest()
    {
        Dip best = default;
        Window[][] earlier = Array.ConvertAll(Widths, width => Fullest(width, isBefore: true));
        Window[][] later = Array.ConvertAll(Widths, width => Fullest(width, isBefore: false));
        foreach (int width in Widths)
        {
            for (int start = Margin; start + width <= Margin + BinsBetweenCentres; start++)
            {
                Window floor = At(start, width);
                (Window first, Valley rise) = Peak(earlier, start, floor);
                (Window second, Valley fall) = rise.Depth > 0 ? Peak(later, start + width, floor) : default;
                var valley = Valley.Lesser(rise, fall);
                best = IsBetter(valley, best.Valley) ? new Dip(valley, first, floor, second) : best;
            }
        }

        return best;
    }

    private static bool IsBetter(Valley a, Valley b) =>
        (a.Depth >= Valley.LeastDepth) == (b.Depth >= Valley.LeastDepth) ? a.Sureness > b.Sureness : a.Depth > b.Depth;

    private static (Window, Valley) Peak(Window[][] fullest, int edge, Window floor)
    {
        (Window Peak, Valley Valley) best = default;
        foreach (Window[] ofWidth in fullest)
        {
            Valley valley = Fall(ofWidth[edge], floor);
            best = IsBetter(valley, best.Valley) ? (ofWidth[edge], valley) : best;
        }

        return best;
    }

    private static double Surprise(Window window, double density) =>
        window.Count == 0 ? 0 : window.Count * PortableMath.Log(window.Density / density);

    private Window At(int start, int width) => new(start, width, before[start + width] - before[start]);

    // For each edge between bins, the fullest window wholly on one side of it that is centred between the centres.
    private Window[] Fullest(int width, bool isBefore)
    {
        var fullest = new Window[Bins + 1];
        Window best = default;
        for (int step = 0; step <= Bins; step++)
        {
            int edge = isBefore ? step : Bins - step, start = isBefore ? edge - width : edge;
            if (start + (width / 2) - Margin is >= 0 and <= BinsBetweenCentres && At(start, width).Count > best.Count)
            {
                best = At(start, width);
            }

            fullest[edge] = best;
        }

        return fullest;
    }
}
