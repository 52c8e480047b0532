namespace ConsensusCluster.Core;

/// <summary>
/// Cross-validation for a series. A trial hides a fifth of the pairs, makes a run on one slice's blend without them,
/// and counts how many of that slice's hidden edges fall within the run's communities. A pair is hidden in all slices
/// at once: an edge that merely recurs would otherwise foretell itself, and always speak for more memory.
/// </summary>
internal sealed class HeldOutEdges(
    Timeline timeline, long seed, JobHost host, IProgress<PipelineEvent>? progress, Parallelism parallelism)
{
    private const int Folds = 5;

    // This many hidden edges tell neighbouring settings apart. The limits on trials keep the cost of the choice from
    // growing with the series, and still give it several slices to see.
    private const int EnoughEdges = 20_000, FewestTrials = 3, MostTrials = 300;

    // Up to here a run takes milliseconds, which is less than sending it to a worker or saving it.
    private const int MostEdgesOfSmallSlice = 50_000;

    private readonly int[] sliceOfTrial = Spread(timeline);
    private readonly Dictionary<(double Memory, double Resolution), Forecast> measured = [];

    /// <summary>How well each resolution foretells the hidden edges, at one memory.</summary>
    public Forecast[] Measure(double memory, params double[] resolutions)
    {
        double[] wanted = Array.FindAll(resolutions, resolution => !measured.ContainsKey((memory, resolution)));
        HiddenCounts[][] counts = wanted.Length > 0 ? TryAll(memory, wanted) : [];
        foreach ((int index, double resolution) in wanted.Index())
        {
            IEnumerable<HiddenCounts> ofSlices = Enumerable.Range(0, counts.Length)
                .GroupBy(trial => sliceOfTrial[trial], trial => counts[trial][index])
                .Select(folds => folds.Aggregate((sum, fold) => sum.Plus(fold)));
            Forecast forecast = measured[(memory, resolution)] = new Forecast(memory, resolution, [.. ofSlices]);
            progress?.Report(new SettingTried(memory, resolution, forecast.SavingOfAnEdge));
        }

        return Array.ConvertAll(resolutions, resolution => measured[(memory, resolution)]);
    }

    // Evenly over the series. Trials of one slice follow each other, and so take different folds.
    private static int[] Spread(Timeline timeline)
    {
        long slices = timeline.Slices.Length, all = Folds * slices;
        long count = Math.Min(all, Math.Clamp(EnoughEdges * all / timeline.EdgeCount, FewestTrials, MostTrials));
        return [.. Enumerable.Range(0, (int)count).Select(trial => (int)(((2L * trial) + 1) * slices / (2 * count)))];
    }

    private HiddenCounts[][] TryAll(double memory, double[] resolutions)
    {
        if (sliceOfTrial.Any(slice => timeline.Slices[slice].Pairs.Length > MostEdgesOfSmallSlice))
        {
            return [.. sliceOfTrial.Select((_, trial) => Try(trial, memory, resolutions, OnHost))];
        }

        var counts = new HiddenCounts[sliceOfTrial.Length][];
        parallelism.For(
            counts.Length, trial => counts[trial] = Try(trial, memory, resolutions, _ => new LocalDetectionHost(1)));
        return counts;

        IDetectionHost OnHost(Blend blend) =>
            host.Detection(blend.ThreadsThatFit(resolutions.Length, host, parallelism.Threads));
    }

    private HiddenCounts[] Try(int trial, double memory, double[] resolutions, Func<Blend, IDetectionHost> hostFor)
    {
        TimeSlice slice = timeline.Slices[sliceOfTrial[trial]];
        var blend = new Blend(timeline.Slices, sliceOfTrial[trial], memory, IsHidden);
        var run = new DetectionRun(DetectionAlgorithm.Leiden, SeededRandom.Derive(seed, trial));
        Partition[] found = hostFor(blend).Detect(
            blend.Graph,
            Array.ConvertAll(resolutions, resolution => run with { Resolution = resolution }),
            (_, _) => { },
            parallelism.Cancellation);

        var edges = new TrialEdge[slice.Pairs.Length];
        for (int edge = 0; edge < edges.Length; edge++)
        {
            (int later, int earlier) = TimeSlice.Ends(slice.Pairs[edge]);
            edges[edge] = new TrialEdge(
                blend.PositionOf(later), blend.PositionOf(earlier), slice.Weights[edge], IsHidden(slice.Pairs[edge]));
        }

        return Array.ConvertAll(found, partition => HiddenCounts.Of(edges, partition));

        bool IsHidden(ulong pair) => BitHash.Scramble(pair + (ulong)seed) % Folds == (ulong)(trial % Folds);
    }
}
