using System.Globalization;

namespace ConsensusCluster.Core;

/// <summary>
/// Chooses the resolutions to try: octaves first, more of them while an end could still win, then half octaves beside
/// the promising ones.
/// </summary>
internal sealed class Ladder
{
    private const double FirstCoarsest = 1.0 / 32, FirstFinest = 16;
    private const double Coarsest = 1.0 / 65536, Finest = 65536;
    private const double Promising = 0.75;
    private const int MostHalvings = 5;

    // The fewest in which a majority can outvote a stray run.
    public const int FewestRuns = 3;

    // Between two octaves this alike lies nothing new.
    public const double Same = 0.95;

    // Up to here a run takes milliseconds, so there is nothing to save.
    private const long MostEdgesOfSmallGraph = 100_000;

    private readonly Survey survey;
    private readonly bool isSmall;
    private readonly int allRuns, runs;

    public Ladder(Survey survey, long edges, int allRuns)
    {
        (this.survey, this.allRuns, isSmall) = (survey, allRuns, IsSmall(edges));
        runs = RunsToSurvey(edges, allRuns);
    }

    public static bool IsSmall(long edges) => edges <= MostEdgesOfSmallGraph;

    public static int RunsToSurvey(long edges, int allRuns) =>
        IsSmall(edges) ? allRuns : Math.Min(allRuns, Math.Max(FewestRuns, allRuns / 5));

    public void Climb()
    {
        (double low, double high) = (FirstCoarsest, FirstFinest);
        List<double> next = [];
        for (double octave = low; octave <= high; octave *= 2)
        {
            next.Add(octave);
        }

        while (next.Count > 0)
        {
            survey.Measure(next.ConvertAll(Round), runs);
            next.Clear();
            if (low > Coarsest && CoarserMayWin(survey.Scales))
            {
                next.Add(low /= 2);
            }

            if (high < Finest && FinerMayWin(survey.Scales))
            {
                next.Add(high *= 2);
            }
        }

        Measurement[] octaves = survey.Scales;
        double least = isSmall ? 0 : Promising * octaves.Max(scale => scale.Merit);
        IEnumerable<int> gaps = Enumerable.Range(0, octaves.Length - 1)
            .Where(gap => Math.Max(octaves[gap].Merit, octaves[gap + 1].Merit) > least)
            .Where(gap => isSmall || !AreSame(octaves[gap], octaves[gap + 1]));
        survey.Measure([.. gaps.Select(gap => Round(Math.ScaleB(low, gap) * Math.Sqrt(2)))], runs);
    }

    /// <summary>
    /// Tries further resolutions until a stable scale has this many main communities, or that seems hopeless.
    /// </summary>
    public void Approach(int clusters)
    {
        for (int step = 0; step < 2 * MostHalvings; step++)
        {
            // More runs can change the count, so the nearest scale is judged with all of them.
            Measurement? nearest;
            while ((nearest = ScaleChoice.Nearest(survey.Scales, clusters)) is not null && nearest.Runs < allRuns)
            {
                survey.Measure([nearest.Resolution], allRuns);
            }

            if (nearest?.Fragments.MainCommunities == clusters
                || Towards(clusters, survey.Scales) is not double resolution)
            {
                return;
            }

            survey.Measure([resolution], allRuns);
        }
    }

    /// <summary>Goes on down until no component is divided, and tells whether that took a step.</summary>
    public bool Descend()
    {
        int tried = survey.Scales.Length;
        while (survey.Scales[0] is { IsUndivided: false, Resolution: > Coarsest and double coarsest })
        {
            survey.Measure([Round(coarsest / 4), Round(coarsest / 2)], runs);
        }

        return survey.Scales.Length > tried;
    }

    private static bool AreSame(Measurement a, Measurement b) =>
        PartitionDistances.Between(a.Partition, b.Partition).AdjustedRand >= Same;

    // Merit cannot pass the evidence, which falls as communities merge. Where it has stopped falling, none can merge.
    private static bool CoarserMayWin(Measurement[] scales) =>
        scales[0].Evidence > scales.Max(scale => scale.Merit) && scales[0].Evidence < scales[2].Evidence;

    // Past the peak of the evidence, communities are only cut up.
    private static bool FinerMayWin(Measurement[] scales) => scales[^1].Evidence > 0
        && (scales[^1].Evidence > scales[^2].Evidence
            || scales[^1].Merit > Promising * scales.Max(scale => scale.Merit))
        && scales[^1].Evidence != scales[^3].Evidence;

    // The middle of the first gap that the count crosses, or else an octave past the end that points to it.
    private static double? Towards(int clusters, Measurement[] scales)
    {
        int above = Array.FindIndex(scales, scale => scale.Fragments.MainCommunities > clusters);
        double resolution = above switch
        {
            0 => scales[0].Resolution / 2,
            < 0 => scales[^1].Resolution * 2,
            _ => Math.Sqrt(scales[above - 1].Resolution * scales[above].Resolution),
        };
        bool isShattered = above < 0 && !scales[^1].IsWhole;
        bool isStuck = above == 0 && scales[0].Partition.Equals(scales[2].Partition);
        bool isTried = scales.Any(scale => scale.Resolution == Round(resolution));
        return isShattered || isStuck || isTried ? null : Round(resolution);
    }

    // Two digits, so that the table shows the very number that a user would type.
    public static double Round(double resolution) =>
        double.Parse(resolution.ToString("E1", CultureInfo.InvariantCulture), CultureInfo.InvariantCulture);
}
