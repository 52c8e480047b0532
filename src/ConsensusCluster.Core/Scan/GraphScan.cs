namespace ConsensusCluster.Core;

/// <summary>
/// A scan of a graph alone. It climbs a ladder of resolutions and recommends the best-scoring scale, provided that its
/// communities last. A plain scan leaves that out, with absorbing and nesting.
/// </summary>
internal sealed class GraphScan(Survey survey)
{
    // Mean lifetimes, in octaves. A network's communities outlast this, and its chance clusters do not.
    private const double ShortLife = 1;

    // Slices of a neighbour graph last longer. Those of a line go with the root of the resolution, so last this long.
    private const double SliceLife = 1.7;

    // What a scale needs to be taken instead of one that scores higher.
    private const double LongLife = 2;

    // Chance gaps in a thin band of points let slices last nearly this long, so some scale must do better.
    private const double ProvingLife = 2.8;

    // A community like the whole graph lasts in any case, so the proof rests on one other, perhaps a cloud's arm.
    private const double ProvingLifeBesideWhole = 4;

    // A clump of outliers with fewer members than a point has neighbours lasts too.
    private const int FewestToProve = 10;

    // Runs that agree this well are worth showing, even where the graph is too small to prove them right.
    private const double Agreeing = 0.8;

    // With a list of resolutions, lifetimes need runs this many octaves to either side of an offer.
    private const int ProbedOctaves = 2;

    private readonly ScanOptions options = survey.Options;
    private readonly Ladder ladder = new(survey, survey.Graph.EdgeCount, survey.Options.Runs);
    private readonly Dictionary<Census, double[]> lifetimes = [];
    private readonly Lazy<bool> isOfNeighbours = new(() => NeighbourGraphs.IsOne(survey.Graph));

    public ScanResult Run()
    {
        Explore();
        ScaleChoice choice = Score();
        Measurement? nearest = options.Clusters is int clusters ? ScaleChoice.Nearest(survey.Scales, clusters) : null;
        (List<double> offers, ScanVerdict verdict) = Settle(ref choice, nearest?.Resolution);

        PipelineResult consensus = survey.Finish(survey.RunsAt(offers[0]));
        List<Measurement> offered = options.Plain ? offers.ConvertAll(offer => survey[offer]) : Nest(offers);
        Scale[] scales = [.. survey.Scales.Select(scale => Describe(scale, offered, choice))];
        bool isFallback = nearest is null && verdict != ScanVerdict.Clear;
        return new ScanResult(consensus, scales)
        {
            Verdict = verdict,
            IsFallback = isFallback,
            Findings = [.. Findings(choice, verdict, offered[0], isFallback, nearest is not null).OfType<Finding>()],
            Costs = survey.Log.Costs,
            ValidationTime = survey.Log.ValidationTime,
        };
    }

    private void Explore()
    {
        if (options.Resolutions is not null)
        {
            survey.Measure(options.Resolutions.Distinct().Order(), options.Runs);
            return;
        }

        ladder.Climb();
        if (options.Clusters is int clusters)
        {
            ladder.Approach(clusters);
        }
    }

    // More runs can show that an offer is less stable than it seemed, or does not last, so the choice is made again.
    private (List<double> Offers, ScanVerdict Verdict) Settle(ref ScaleChoice choice, double? wanted)
    {
        while (true)
        {
            (List<double> offers, ScanVerdict verdict) = Choose(choice, wanted);
            bool isInDoubt = !options.Plain && (verdict != ScanVerdict.Clear || !BestLasts(choice));
            if (isInDoubt && options.Resolutions is null && ladder.Descend())
            {
                lifetimes.Clear();
                choice = Score();
                continue;
            }

            bool hadAllRuns = offers.TrueForAll(offer => survey[offer].Runs == options.Runs);
            survey.Measure(offers, options.Runs);
            if (hadAllRuns || options.Plain)
            {
                return (offers, verdict);
            }

            offers.ConvertAll(offer => survey[offer]).ForEach(choice.JudgeAgain);
        }
    }

    private ScaleChoice Score() =>
        survey.Log.Time(PipelinePhase.Assess, () => new ScaleChoice(survey.Scales, survey.Parallelism));

    private (List<double> Offers, ScanVerdict Verdict) Choose(ScaleChoice choice, double? wanted)
    {
        double? first = wanted ?? (options.Plain ? choice.Best : Lasting(choice));
        bool isClear = options.Plain ? choice.Best is not null : first is double chosen && IsProved(choice, chosen);
        ScanVerdict unclear = choice.HasEvidence ? ScanVerdict.NoClearScale : ScanVerdict.NoStructure;
        List<double> offers = first is null ? [Fallback(choice)] : Offers(choice, first.Value);
        return (offers, isClear ? ScanVerdict.Clear : unclear);
    }

    // Where the highest scores go to mere slices, they are no guide to further offers either.
    private List<double> Offers(ScaleChoice choice, double first)
    {
        if (options.Plain || BestLasts(choice))
        {
            return choice.Offers(first);
        }

        return first < choice.Usual && choice.Sound().Contains(choice.Usual) ? [first, choice.Usual] : [first];
    }

    // On a neighbour graph the score rewards slicing: a near tie goes to the longer life, and slices of one large
    // population can outscore the few clusters that are real.
    private double? Lasting(ScaleChoice choice)
    {
        if (choice.Best is double best && Lasts(best))
        {
            return isOfNeighbours.Value ? choice.Tied(best).MaxBy(MeanLifetime) : best;
        }

        return choice.Sound()
            .Where(other => !(other > choice.Best) && MeanLifetime(other) >= LongLife && HasTwo(other, LongLife))
            .Cast<double?>()
            .FirstOrDefault();
    }

    private bool IsProved(ScaleChoice choice, double resolution) => Lasts(resolution)
        && choice.Sound().Exists(other => !isOfNeighbours.Value || Proves(other));

    private bool Proves(double resolution)
    {
        Measurement scale = survey[resolution];
        bool isNearlyWhole = scale.Partition.Sizes[0] > Likeness.Alike * scale.Partition.VertexCount;
        return scale.Stability > Agreeing
            && scale.Partition.Sizes is [_, >= FewestToProve, ..]
            && MeanLifetime(resolution) >= ProvingLife
            && HasTwo(resolution, isNearlyWhole ? ProvingLifeBesideWhole : ProvingLife);
    }

    // Cuts that nothing supports would pass for clusters, so the graph is left whole.
    private double Fallback(ScaleChoice choice)
    {
        if (options.Plain || options.Resolutions is not null)
        {
            return choice.Usual;
        }

        if (choice.Best is double best && AreFaintBlocks(best))
        {
            return best;
        }

        double usual = choice.Usual;
        return AreFaintBlocks(usual) || (survey[usual].Stability > Agreeing && MeanLifetime(usual) >= ShortLife)
            ? usual
            : survey.Scales.TakeWhile(scale => scale.IsUndivided).DefaultIfEmpty(survey.Scales[0]).Last().Resolution;
    }

    // In a dense graph they show only in a narrow range of resolutions, and are real all the same.
    private bool AreFaintBlocks(double resolution) => !isOfNeighbours.Value
        && survey[resolution].Stability > Agreeing
        && survey[resolution].Fragments.MainCommunities <= Math.Sqrt(survey.Graph.VertexCount);

    private bool BestLasts(ScaleChoice choice) => choice.Best is double best && Lasts(best);

    private bool Lasts(double resolution) => MeanLifetime(resolution) >= (isOfNeighbours.Value ? SliceLife : ShortLife);

    // The whole graph lasts too, with a few strays chipped off.
    private bool HasTwo(double resolution, double least) =>
        LifetimesOf(survey[resolution]).Count(lifetime => lifetime >= least) > 1;

    private double MeanLifetime(double resolution) =>
        Lifetimes.Mean(survey[resolution].Partition, LifetimesOf(survey[resolution]));

    private double[] LifetimesOf(Measurement scale)
    {
        if (lifetimes.TryGetValue(scale.Census, out double[]? known))
        {
            return known;
        }

        if (options.Resolutions is not null)
        {
            Probe(scale.Resolution);
        }

        return lifetimes[scale.Census] = survey.Log.Time(
            PipelinePhase.Assess,
            () => Lifetimes.Of(scale.Census, survey.Runs.Ladder, survey.Scales[0].IsUndivided, survey.Parallelism));
    }

    private void Probe(double resolution)
    {
        double[] tried = [.. survey.Runs.Ladder.Select(step => step.Resolution)];
        double[] probes =
        [
            .. Enumerable.Range(-ProbedOctaves, (2 * ProbedOctaves) + 1)
                .Select(octave => Ladder.Round(Math.ScaleB(resolution, octave)))
                .Where(probe => double.IsNormal(probe) && !tried.Any(near => Ratio(near, probe) < Math.Sqrt(2))),
        ];
        survey.Runs.Make(Array.ConvertAll(probes, probe => (probe, Math.Min(options.Runs, Ladder.FewestRuns))));

        static double Ratio(double a, double b) => Math.Max(a / b, b / a);
    }

    // The recommended scale stays as it is, and each other offer gives way to the one next to it on that side.
    private List<Measurement> Nest(List<double> offers) => survey.Log.Time(PipelinePhase.Assess, () =>
    {
        List<Measurement> nested = [survey[offers[0]]];
        Census inner = nested[0].Census, outer = inner;
        foreach (double finer in offers.Where(offer => offer > offers[0]).Order())
        {
            inner = survey.Nest(survey[finer], inner.Partition);
            nested.Add(survey[finer] with { Census = inner });
        }

        foreach (double coarser in offers.Where(offer => offer < offers[0]).OrderDescending())
        {
            outer = outer.Joined(Nesting.HoldersOf(outer.Partition, survey[coarser].Partition));
            nested.Add(survey[coarser] with { Census = outer });
        }

        return nested.DistinctBy(offer => offer.Partition).OrderBy(offer => offers.IndexOf(offer.Resolution)).ToList();
    });

    private Scale Describe(Measurement scale, List<Measurement> offered, ScaleChoice choice)
    {
        int place = offered.FindIndex(offer => offer.Resolution == scale.Resolution);
        return new Scale(place < 0 ? scale : offered[place], options.Truth)
        {
            Score = choice.ScoreOf(scale.Resolution),
            Rank = place < 0 ? null : place + 1,
            Reasons = place < 0 || options.Plain ? [] : Reasons(offered[place]),
        };
    }

    private ClusterReason[] Reasons(Measurement offer) =>
    [
        .. offer.Census.Weights.Nearest().Zip(LifetimesOf(offer), (nearest, lifetime) =>
            new ClusterReason(nearest) { Lifetime = double.IsNaN(lifetime) ? null : lifetime }),
    ];

    private IEnumerable<Finding?> Findings(
        ScaleChoice choice, ScanVerdict verdict, Measurement recommended, bool isFallback, bool isNearest)
    {
        Phrase sequel = isFallback ? ScanFindings.Fallback(recommended) : "";
        bool agree = recommended is { Stability: > Agreeing, IsUndivided: false };
        bool areStable = isNearest ? recommended.Stability >= ScaleChoice.ClearlyStable : choice.Best is not null;
        yield return verdict switch
        {
            ScanVerdict.NoStructure => ScanFindings.NoStructure(agree, sequel),
            ScanVerdict.NoClearScale when areStable && !options.Plain => ScanFindings.DoNotLast(sequel),
            ScanVerdict.NoClearScale => ScanFindings.RunsDisagree(sequel),
            _ => null,
        };

        int found = recommended.Fragments.MainCommunities;
        if (options.Clusters is int wanted && (wanted != found || !isNearest))
        {
            yield return ScanFindings.ClustersNotMet(wanted, isNearest ? recommended : null);
        }

        if (verdict == ScanVerdict.Clear && !isNearest && (options.Plain || BestLasts(choice)))
        {
            yield return choice.RivalOf(recommended.Resolution) is Measurement rival
                ? ScanFindings.NearTie(recommended, survey[rival.Resolution])
                : null;
        }
    }
}
