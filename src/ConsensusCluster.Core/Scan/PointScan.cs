namespace ConsensusCluster.Core;

/// <summary>
/// A scan of a graph with its points. Runs at one fine resolution cut the points into pieces, and in each run the
/// pieces that no valley parts are joined. The consensus of those runs is recommended: a valley that is only an
/// accident of one run's cuts is outvoted. The consensus of the runs as they were made gives the finer offers.
/// </summary>
internal sealed class PointScan(Survey survey)
{
    // The resolution that others use, so that the first finer offer has the grain that people know.
    private const double UsualResolution = 1;

    // An offer must have this many times the clusters of a coarser one to be worth a column.
    private const double LeastGrowth = 1.25;

    // A cluster that fewer of the joined runs have may be gone with another seed.
    private const double SafeShareOfRuns = 0.7;

    private const int MostAtResolution1 = 1000;
    private const int Growth = 6;

    // The run that looks for islands then has parts of some dozens of points.
    private const double PointsForEachResolution = 500;

    // To meet a number of clusters, the pieces are made finer at most this often.
    private const int MostDoublings = 8;

    private readonly ScanOptions options = survey.Options;
    private readonly Parallelism parallelism = survey.Parallelism;
    private readonly ScanLog log = survey.Log;

    /// <summary>
    /// Pieces must be small enough not to swallow a rare type, and large enough to show a valley. So the resolution is
    /// 1 for few points, and rises by half an octave for each sixfold.
    /// </summary>
    public static double StartFor(int points)
    {
        double resolution = UsualResolution;
        for (long most = MostAtResolution1; most < points; most *= Growth)
        {
            resolution *= Math.Sqrt(2);
        }

        return Ladder.Round(resolution);
    }

    public ScanResult Run()
    {
        Landscape landscape = log.Time(
            PipelinePhase.Detect, () => Landscape.Of(survey.Graph, options.Points!, options.Metric, parallelism));
        double[] resolutions = [.. (options.Resolutions ?? [StartFor(survey.Graph.VertexCount)]).Distinct().Order()];
        double start = resolutions[^1];
        int[][] islands = MeasureWithIslands(resolutions, landscape);
        PipelineResult result = Finish(start, runs => survey.Host.Join(landscape, runs, islands, parallelism));
        Populations populations = log.Time(
            PipelinePhase.Assess, () => landscape.Settle(result.Main.Shape.Census!, options.MinSize ?? 1, parallelism));
        Measurement found = log.Time(
            PipelinePhase.Assess,
            () => new Measurement(start, options.Runs, populations.Census, survey.StabilityOf(result.Ensemble)));
        log.Report(found);

        List<Measurement> offers = Offers(found, populations, survey[start]);
        if (offers[0] != found)
        {
            result = Finish(offers[0].Resolution, runs => Align(runs, offers[0].Partition));
        }

        Cost began = Cost.Now;
        Census answer = offers[0].Census;
        var assessment = new Assessment(result.Ensemble, answer.Partition, options.Threads);
        result = result.With(result.Main.With(answer, assessment));
        Scale[] levels = [.. offers.Select((offer, place) => Describe(offer, place + 1, populations, landscape))];
        Finding[] findings = [.. Findings(offers[0], levels, populations.Census, result.Ensemble.Partitions)];
        Scale[] scales =
        [
            .. resolutions[..^1].Select(resolution => new Scale(survey[resolution], options.Truth)),
            .. levels.OrderBy(level => level.Partition.CommunityCount),
        ];
        log.Add(PipelinePhase.Assess, Cost.Now - began);
        return new ScanResult(result, scales)
        {
            IsByValleys = true,
            Verdict = Verdict(found.Fragments.MainCommunities, answer.Fragments.MainCommunities),
            Findings = findings,
            Costs = log.Costs,
            ValidationTime = log.ValidationTime,
        };
    }

    // Each of a run's pieces goes to the cluster that holds most of it.
    private Partition[] Align(Partition[] runs, Partition clusters)
    {
        var aligned = new Partition[runs.Length];
        parallelism.For(runs.Length, i =>
            aligned[i] = Partition.FromLabels(Sequence.Gather(Nesting.HoldersOf(runs[i], clusters), runs[i].Labels)));
        return aligned;
    }

    private int[][] MeasureWithIslands(double[] resolutions, Landscape landscape)
    {
        double finest = Ladder.Round(survey.Graph.VertexCount / PointsForEachResolution);
        bool looksCloser = finest > 2 * resolutions[^1];
        (double, int)[] ordinary = Array.ConvertAll(resolutions, resolution => (resolution, options.Runs));
        survey.Runs.Make(looksCloser ? [(finest, 1), .. ordinary] : ordinary);
        survey.Host.EndRuns();
        survey.Measure(resolutions, options.Runs);
        Partition FirstAt(double resolution) => survey.Runs[resolution][0].Partition;
        return looksCloser
            ? log.Time(
                PipelinePhase.Detect, () => landscape.IslandsIn(FirstAt(resolutions[^1]), FirstAt(finest), parallelism))
            : [];
    }

    private PipelineResult Finish(double resolution, Func<Partition[], Partition[]> join)
    {
        Partition[] joined = log.Time(PipelinePhase.Detect, () => join(survey.Runs.PartitionsAt(resolution)));
        return survey.Finish(
            [.. survey.Runs[resolution].Zip(joined, (run, pieces) => new NamedInput($"{run.Name}-joined", pieces))]);
    }

    // The recommended one first.
    private List<Measurement> Offers(Measurement found, Populations populations, Measurement fine)
    {
        int have = found.Fragments.MainCommunities, wanted = options.Clusters ?? have;
        Census pieces = Cut(fine, found);
        int doublings = options.Resolutions is null ? MostDoublings : 0;
        while (pieces.Fragments.MainCommunities < wanted && doublings-- > 0)
        {
            double finer = Ladder.Round(2 * fine.Resolution);
            survey.Measure([finer], options.Runs);
            pieces = Cut(fine = survey[finer], found);
        }

        return log.Time(PipelinePhase.Assess, () =>
        {
            var dendrogram = new Dendrogram(pieces, found.Partition);
            Measurement first = wanted > have
                ? fine with { Census = dendrogram.WithMore(wanted - have) }
                : found with { Census = populations.Fewer(wanted) };
            List<Measurement> offers = [.. new[] { found, first }.DistinctBy(offer => offer.Partition).Reverse()];
            foreach (double resolution in (double[])[UsualResolution, fine.Resolution])
            {
                Measurement finer = fine with { Census = dendrogram.At(resolution) };
                int most = offers.Max(offer => offer.Fragments.MainCommunities);
                if (offers.Count < ScaleChoice.MostOffers && finer.Fragments.MainCommunities > LeastGrowth * most)
                {
                    offers.Add(finer);
                }
            }

            return offers;
        });
    }

    private Census Cut(Measurement fine, Measurement populations) =>
        log.Time(PipelinePhase.Assess, () => survey.Nest(fine, populations.Partition));

    private Scale Describe(Measurement offer, int rank, Populations populations, Landscape landscape)
    {
        ClusterReason[] reasons = populations.ReasonsFor(offer.Census, landscape, parallelism);
        double parted = reasons.Count(reason => reason.HasValley != false);
        return new Scale(offer, options.Truth) { Rank = rank, Reasons = reasons, Score = parted / reasons.Length };
    }

    private static ScanVerdict Verdict(int populations, int recommended) => populations switch
    {
        <= 1 => ScanVerdict.NoStructure,
        _ when populations < recommended => ScanVerdict.NoClearScale,
        _ => ScanVerdict.Clear,
    };

    private IEnumerable<Finding> Findings(
        Measurement recommended, Scale[] offers, Census populations, IReadOnlyList<Partition> runs)
    {
        (int found, int given) = (populations.Fragments.MainCommunities, offers[0].Fragments.MainCommunities);
        if (given > found)
        {
            yield return ScanFindings.WithoutValley(given, found);
        }
        else if (found == 1)
        {
            yield return ScanFindings.OnePopulation(hasFiner: offers.Length > 1);
        }
        else if (given == found && Doubtful(populations.Partition, runs) is > 0 and int doubtful)
        {
            yield return ScanFindings.DoubtfulValleys(doubtful);
        }

        if (options.Clusters is int wanted && wanted != given)
        {
            yield return ScanFindings.ClustersNotMet(wanted, recommended);
        }

        if (found > 1 && offers.Skip(1).FirstOrDefault(offer => offer.Fragments.MainCommunities > found) is Scale finer)
        {
            yield return ScanFindings.FinerOffer(finer);
        }
    }

    private int Doubtful(Partition populations, IReadOnlyList<Partition> runs)
    {
        var members = new Buckets(populations.Labels, populations.CommunityCount);
        bool[] isDoubtful = new bool[members.Count];
        parallelism.For(members.Count, i => isDoubtful[i] = Likeness.ShareOf(runs, members[i]) < SafeShareOfRuns);
        return isDoubtful.Count(each => each);
    }
}
