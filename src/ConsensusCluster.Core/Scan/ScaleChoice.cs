namespace ConsensusCluster.Core;

/// <summary>
/// Scores the scales and picks the offers. A scale's score is its merit, as a share of the best, times its support: its
/// mean adjusted Rand index to all scales, weighted by their merit. So a scale that lasts over a range of resolutions
/// beats a lucky step, and one noisy figure moves the choice little.
/// </summary>
internal sealed class ScaleChoice
{
    public const int MostOffers = 3;

    // Runs that agree more than they disagree.
    private const double Stable = 0.5;

    // Arbitrary cuts of a lattice or a cloud of points mostly stay below this.
    public const double ClearlyStable = 0.6;
    private const double Alike = 0.75;
    private const double LeastMeritOfOffer = 0.2;

    // Another seed, or the vertices in another order, moves a score by about this share.
    private const double NoiseOfScore = 0.1;

    private readonly Measurement[] scales;
    private readonly bool[] isStable;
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
        isStable = Array.ConvertAll(scales, scale => scale.Stability >= ClearlyStable);
    }

    private double[] Scores { get; }

    public bool HasEvidence => scales.Any(scale => scale.Evidence > 0);

    /// <summary>The resolution of the highest score, or null if no scale can be offered.</summary>
    public double? Best => Candidates().Any() ? scales[Highest(Candidates(), Scores)].Resolution : null;

    /// <summary>Resolution 1, or the nearest that was tried.</summary>
    public double Usual => scales[Default].Resolution;

    private int Default =>
        Enumerable.Range(0, scales.Length)
            .MinBy(scale => Math.Max(scales[scale].Resolution, 1 / scales[scale].Resolution));

    /// <summary>The stable scale whose main communities are nearest in number; of equals, that of most merit.</summary>
    public static Measurement? Nearest(Measurement[] scales, int clusters) => scales
        .Where(scale =>
            scale.Stability > Stable && scale.IsWhole && scale.Fragments.MainCommunities >= Math.Min(2, clusters))
        .OrderBy(scale => Math.Abs(scale.Fragments.MainCommunities - clusters))
        .ThenByDescending(scale => scale.Merit)
        .ThenByDescending(scale => scale.Stability)
        .FirstOrDefault();

    /// <summary>The resolutions to offer, the recommended one first.</summary>
    public List<double> Offers(double recommended)
    {
        // Support would favour the steps between two true scales, so further offers need only last a step.
        double[] lasting = [.. merits.Select((merit, scale) => merit * Persistence(scale))];
        List<int> offers = [IndexOf(recommended)];
        while (offers.Count < MostOffers && Candidates().Any(IsNew))
        {
            // Whoever finds the recommendation too fine, or too coarse, should have an offer on that side.
            int[] left = [.. Candidates().Where(IsNew)], across = Array.FindAll(left, IsOnAnEmptySide);
            offers.Add(Highest(across.Length > 0 ? across : left, lasting));
        }

        return offers.ConvertAll(offer => scales[offer].Resolution);

        bool IsNew(int scale) => offers.TrueForAll(offer => Differ(offer, scale));

        bool IsOnAnEmptySide(int scale) => offers.Skip(1).All(offer => (offer < offers[0]) != (scale < offers[0]));
    }

    /// <summary>Bars a scale that has proved unstable with more runs. Scores stay, to compare like with like.</summary>
    public void JudgeAgain(Measurement scale) =>
        isStable[IndexOf(scale.Resolution)] &= scale.Stability >= ClearlyStable;

    /// <summary>The resolutions that are stable and better than chance, by falling merit.</summary>
    public List<double> Sound() =>
    [
        .. Enumerable.Range(0, scales.Length)
            .Where(scale => isStable[scale] && merits[scale] > 0)
            .OrderByDescending(scale => merits[scale])
            .Select(scale => scales[scale].Resolution),
    ];

    /// <summary>The resolutions that score nearly as well as one, or better; the highest score first.</summary>
    public IEnumerable<double> Tied(double resolution) => Candidates()
        .Where(scale => Scores[scale] >= (1 - NoiseOfScore) * ScoreOf(resolution))
        .OrderByDescending(scale => (Scores[scale], scales[scale].Resolution == resolution))
        .Select(scale => scales[scale].Resolution);

    /// <summary>A scale with other communities that scores nearly as well, if there is one.</summary>
    public Measurement? RivalOf(double resolution)
    {
        int chosen = IndexOf(resolution);
        return Tied(resolution).Select(IndexOf)
            .Where(scale => between[scale][chosen].AdjustedRand < Ladder.Same
                && scales[scale].Fragments.MainCommunities != scales[chosen].Fragments.MainCommunities)
            .Select(scale => scales[scale])
            .FirstOrDefault();
    }

    public double ScoreOf(double resolution) => IndexOf(resolution) is >= 0 and int scale ? Scores[scale] : 0;

    // Of equals, the middle one, which lies farthest from where the communities change.
    private static int Highest(IEnumerable<int> candidates, double[] figures)
    {
        double most = candidates.Max(scale => figures[scale]);
        int[] best = [.. candidates.Where(scale => figures[scale] == most)];
        return best[best.Length / 2];
    }

    private int IndexOf(double resolution) => Array.FindIndex(scales, scale => scale.Resolution == resolution);

    private IEnumerable<int> Candidates() => Enumerable.Range(0, scales.Length)
        .Where(scale => isStable[scale] && merits[scale] >= LeastMeritOfOffer);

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
        return [.. merits.Select((merit, scale) => merit == 0 ? 0 : merit * Credited(scale) / total)];

        double Credited(int scale) => merits[scale] < merits[usual] && Differ(scale, usual)
            ? Math.Min(support[scale], support[usual])
            : support[scale];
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
