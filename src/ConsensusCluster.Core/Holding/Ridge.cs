using System.Runtime.InteropServices;

namespace ConsensusCluster.Core;

/// <summary>
/// Tells a valley from a bend. Seen from the side, a curved band looks thin at its apex and thick where it turns away.
/// Seen from above as well, in the plane of the bend, it is as dense there as anywhere.
/// </summary>
internal static class Ridge
{
    // Fewer points on the floor are no band, and cannot show its width.
    private const int FewestOnFloor = 5;

    // In interquartile ranges of the band's width at the floor. Real types in transition stray from the straight line
    // by less than this bend. The crest holds 70% of the band.
    private const double LeastBend = 1;
    private const double CrestWidth = 1.5;

    // The crest has fewer points than the whole windows, and only has to confirm them.
    private const double LeastSureness = 2.5;

    // A half circle looks thinner at its apex by up to about 0.7.
    private const double DepthOfGap = 0.9;

    /// <summary>The dip's valley, or what is left of it along the crest where the points bend.</summary>
    /// <param name="points">All points.</param>
    /// <param name="chosen">Those of the profile.</param>
    /// <param name="places">Where each of those lies on its line.</param>
    /// <param name="line">The line's direction.</param>
    /// <param name="dip">The profile's dip.</param>
    public static Valley Along(
        PointSet points, ReadOnlySpan<int> chosen, ReadOnlySpan<float> places, float[] line, Dip dip)
    {
        if (!dip.Valley.Holds || dip.Floor.Count < FewestOnFloor)
        {
            return dip.Valley;
        }

        Window[] windows = [dip.Before, dip.Floor, dip.After];
        List<int>[] members = [[], [], []];
        for (int i = 0; i < chosen.Length; i++)
        {
            int bin = DensityProfile.BinOf(places[i]);
            for (int window = 0; window < windows.Length; window++)
            {
                if (windows[window].Contains(bin))
                {
                    members[window].Add(chosen[i]);
                }
            }
        }

        (float[] outwards, double bend) = Bend(points, members, windows, line);
        float[] Heights(int i) => Divider.SortedPlaces(points, CollectionsMarshal.AsSpan(members[i]), outwards);
        float[] floor = Heights(1);
        double quartiles = floor[3 * floor.Length / 4] - floor[floor.Length / 4];
        if (!(bend > LeastBend * quartiles))
        {
            return dip.Valley;
        }

        Window Crest(int i, float[] heights) => windows[i] with { Count = MostWithin(heights, CrestWidth * quartiles) };
        (Window before, Window lowest, Window after) = (Crest(0, Heights(0)), Crest(1, floor), Crest(2, Heights(2)));
        var crest = Valley.Lesser(DensityProfile.Fall(before, lowest), DensityProfile.Fall(after, lowest));

        // A few doublets in a wide gap make a crest so narrow that its counts can prove nothing.
        bool isGap = dip.Valley.Depth >= DepthOfGap && crest.Depth >= Valley.DepthBeyondDoubt;
        return isGap || (crest.Depth >= Valley.LeastDepth && crest.Sureness >= LeastSureness) ? dip.Valley : crest;
    }

    // From the chord between the peaks to the floor, at right angles to the line.
    private static (float[] Direction, double Length) Bend(
        PointSet points, List<int>[] members, Window[] windows, float[] line)
    {
        double[] middles = Array.ConvertAll(windows, window => window.Start + (window.Width / 2.0));
        double along = (middles[1] - middles[0]) / (middles[2] - middles[0]);
        double[] weights = [along - 1, 1, -along], bend = new double[points.Dimensions];
        for (int window = 0; window < windows.Length; window++)
        {
            double weight = weights[window] / members[window].Count;
            ReadOnlySpan<int> inWindow = CollectionsMarshal.AsSpan(members[window]);
            for (int i = 0; i < inWindow.Length; i++)
            {
                points.ReadAhead(i, inWindow);
                ReadOnlySpan<float> point = points[inWindow[i]];
                for (int feature = 0; feature < bend.Length; feature++)
                {
                    bend[feature] += weight * point[feature];
                }
            }
        }

        double lengthwise = bend.Zip(line, (a, b) => a * b).Sum();
        bend = [.. bend.Zip(line, (a, b) => a - (lengthwise * b))];
        double length = Math.Sqrt(bend.Sum(value => value * value));
        return (Array.ConvertAll(bend, value => length > 0 ? (float)(value / length) : 0), length);
    }

    private static int MostWithin(float[] sorted, double span)
    {
        int most = 0;
        for (int first = 0, last = 0; last < sorted.Length; last++)
        {
            while (sorted[last] - sorted[first] > span)
            {
                first++;
            }

            most = Math.Max(most, last - first + 1);
        }

        return most;
    }
}
