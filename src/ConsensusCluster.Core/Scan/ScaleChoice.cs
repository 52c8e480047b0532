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
    private const double Alike = 0.75;
    private const double LeastMeritOfOffer = 0.2;

    private readonly Measurement[] scales;
    private readonly double[] merits;
    private readonly PartitionDistances[][] between;

    public ScaleChoice(Measurement[] scales, Parallelism parallelism)
    {
        this.scales = scales;
        between = PartitionDistances.Table(
            new Ensemble(scales.Select(scale => scale.Partition), parallelism.Threads), parallelism);
        double best = scales.Max(scale => scale.Merit);
        merits = [.. scales.Select(scale => best > 0 ? scale.Merit / best : 0)];
        Scores = Score();
        Verdict = scales.All(scale => scale.Evidence == 0) ? ScanVerdict.NoStructure
            : Candidates().Any() ? ScanVerdict.Clear
            : ScanVerdict.NoClearScale;
    }

    public double[] Scores { get; }

    public ScanVerdict Verdict { get; }

    // Resolution 1, or the nearest that was tried.
    private int Default =>
        Enumerable.Range(0, scales.Length)
            .MinBy(scale => Math.Max(scales[scale].Resolution, 1 / scales[scale].Resolution));

    /// <summary>Whether most vertices lie in main communities.</summary>
    public static bool IsWhole(Measurement scale) => 2L * scale.Fragments.Vertices < scale.Partition.VertexCount;

    /// <summary>The stable scale whose main communities are nearest in number; of equals, that of most merit.</summary>
    public static Measurement? Nearest(Measurement[] scales, int clusters) => scales
        .Where(scale =>
            scale.Stability > Stable && IsWhole(scale) && scale.Fragments.MainCommunities >= Math.Min(2, clusters))
        .OrderBy(scale => Math.Abs(scale.Fragments.MainCommunities - clusters))
        .ThenByDescending(scale => scale.Merit)
        .ThenByDescending(scale => scale.Stability)
        .FirstOrDefault();

    /// <summary>The resolutions to offer, the recommended one first.</summary>
    /// <param name="first">The scale to recommend, if that is settled.</param>
    public List<double> Offers(Measurement? first)
    {
        if (first is null && Verdict != ScanVerdict.Clear)
        {
            return [scales[Default].Resolution];
        }

        // Support would favour the steps between two true scales, so further offers need only last a step.
        double[] lasting = [.. merits.Select((merit, scale) => merit * Persistence(scale))];
        List<int> offers = [first is null ? Best(Candidates(), Scores) : Array.IndexOf(scales, first)];
        while (offers.Count < MostOffers && Candidates().Any(IsNew))
        {
            // Whoever finds the recommendation too fine, or too coarse, should have an offer on that side.
            int[] left = [.. Candidates().Where(IsNew)], across = Array.FindAll(left, IsOnAnEmptySide);
            offers.Add(Best(across.Length > 0 ? across : left, lasting));
        }

        return offers.ConvertAll(offer => scales[offer].Resolution);

        bool IsNew(int scale) => offers.TrueForAll(offer => Differ(offer, scale));

        bool IsOnAnEmptySide(int scale) => offers.Skip(1).All(offer => (offer < offers[0]) != (scale < offers[0]));
    }

    // Of equals, the middle one, which lies farthest from where the communities change.
    private static int Best(IEnumerable<int> candidates, double[] figures)
    {
        double most = candidates.Max(scale => figures[scale]);
        int[] best = [.. candidates.Where(scale => figures[scale] == most)];
        return best[best.Length / 2];
    }

    private IEnumerable<int> Candidates() => Enumerable.Range(0, scales.Length)
        .Where(scale => scales[scale].Stability >= ClearlyStable && merits[scale] >= LeastMeritOfOffer);

    private double[] Score()
    {
        double[] weights = [.. merits.Select((merit, scale) => merit * Width(scale))];
        double total = weights.Sum();
        double[] support =
        [
            .. between.Select(row => row.Zip(weights, (pair, weight) => weight * Math.Max(0, pair.AdjustedRand)).Sum()),
        ];

        // Support alone never leads far from the default: that takes more merit.
        int usual = Default;
        return
        [
            .. merits.Select((merit, scale) => merit == 0 ? 0
                : merit < merits[usual] && Differ(scale, usual)
                    ? merit * Math.Min(support[scale], support[usual]) / total
                : merit * support[scale] / total),
        ];
    }

    private bool Differ(int a, int b) => between[a][b].AdjustedRand < Alike
        && scales[a].Fragments.MainCommunities != scales[b].Fragments.MainCommunities;

    private double Persistence(int scale) => ((int[])[scale - 1, scale + 1])
        .Where(neighbour => neighbour >= 0 && neighbour < scales.Length)
        .Select(neighbour => between[scale][neighbour].AdjustedRand)
        .DefaultIfEmpty(1)
        .Average();

    // The stretch of the ladder that a scale stands for, so that trying more resolutions somewhere favours none.
    private double Width(int scale)
    {
        int below = Math.Max(0, scale - 1), above = Math.Min(scales.Length - 1, scale + 1);
        double stretch = PortableMath.Log(scales[above].Resolution) - PortableMath.Log(scales[below].Resolution);
        return stretch > 0 ? stretch / (above - below) : 1;
    }
}
