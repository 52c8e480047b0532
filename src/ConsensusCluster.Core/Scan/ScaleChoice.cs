namespace ConsensusCluster.Core;

/// <summary>
/// Scores the scales and picks the offers. A scale's score is its merit, as a share of the best, times its support: its
/// mean adjusted Rand index to all scales, weighted by their merit. So a scale that lasts over a range of resolutions
/// beats a lucky step, and one noisy figure moves the choice little.
/// </summary>
internal sealed class ScaleChoice
{
    private const int MostOffers = 3;

    // Runs that agree more than they disagree.
    private const double Stable = 0.5;

    // Arbitrary cuts of a lattice or a cloud of points stay below this.
    private const double ClearlyStable = 0.6;
    private const double Alike = 0.8;
    private const double LeastMeritOfOffer = 0.2;

    private readonly Measurement[] scales;
    private readonly double[] merits;
    private readonly PartitionDistances[][] between;

    public ScaleChoice(Measurement[] scales, Parallelism parallelism)
    {
        this.scales = scales;
        between = PartitionDistances.Table(new Ensemble(scales.Select(scale => scale.Partition), parallelism.Threads), parallelism);
        double best = scales.Max(scale => scale.Merit);
        merits = [.. scales.Select(scale => best > 0 ? scale.Merit / best : 0)];
        double[] weights = [.. merits.Select((merit, scale) => merit * Width(scale))];
        double total = weights.Sum();
        Scores = [.. merits.Select((merit, scale) => merit > 0 ? merit * Support(scale, weights) / total : 0)];
        Verdict = scales.All(scale => scale.Evidence == 0) ? ScanVerdict.NoStructure
            : Candidates().Any() ? ScanVerdict.Clear
            : ScanVerdict.NoClearScale;
    }

    public double[] Scores { get; }

    public ScanVerdict Verdict { get; }

    /// <summary>Resolution 1, or the nearest that was tried.</summary>
    public Measurement Fallback => scales.MinBy(scale => Math.Max(scale.Resolution, 1 / scale.Resolution))!;

    /// <summary>Whether most vertices lie in main communities.</summary>
    public static bool IsWhole(Measurement scale) => 2L * scale.Fragments.Vertices < scale.Partition.VertexCount;

    /// <summary>The stable scale whose main communities are nearest in number; of equals, that of most merit.</summary>
    public static Measurement? Nearest(Measurement[] scales, int clusters) => scales
        .Where(scale => scale.Stability > Stable && IsWhole(scale) && scale.Fragments.MainCommunities >= Math.Min(2, clusters))
        .OrderBy(scale => Math.Abs(scale.Fragments.MainCommunities - clusters))
        .ThenByDescending(scale => scale.Merit)
        .ThenByDescending(scale => scale.Stability)
        .FirstOrDefault();

    /// <summary>The resolutions to offer, the recommended one first.</summary>
    /// <param name="first">The scale to recommend, if that is settled.</param>
    public List<double> Offers(Measurement? first)
    {
        List<int> offers = first is null ? [] : [Array.IndexOf(scales, first)];
        foreach (int candidate in Candidates())
        {
            if (offers.Count < MostOffers && offers.All(offer => Differ(offer, candidate)))
            {
                offers.Add(candidate);
            }
        }

        return offers.Count == 0 ? [Fallback.Resolution] : offers.ConvertAll(offer => scales[offer].Resolution);
    }

    private IEnumerable<int> Candidates() => Enumerable.Range(0, scales.Length)
        .Where(scale => scales[scale].Stability >= ClearlyStable && merits[scale] >= LeastMeritOfOffer)
        .OrderByDescending(scale => Scores[scale]);

    private bool Differ(int a, int b) => between[a][b].AdjustedRand < Alike
        && scales[a].Fragments.MainCommunities != scales[b].Fragments.MainCommunities;

    private double Support(int scale, double[] weights) =>
        weights.Select((weight, other) => weight * Math.Max(0, between[scale][other].AdjustedRand)).Sum();

    // The stretch of the ladder that a scale stands for, so that trying more resolutions somewhere favours none.
    private double Width(int scale)
    {
        int below = Math.Max(0, scale - 1), above = Math.Min(scales.Length - 1, scale + 1);
        double stretch = PortableMath.Log(scales[above].Resolution) - PortableMath.Log(scales[below].Resolution);
        return stretch > 0 ? stretch / (above - below) : 1;
    }
}
