namespace ConsensusCluster.Core;

/// <summary>
/// Cross-validation for a series. A trial hides a fifth of the pairs, makes a run on one slice's blend without them, and
/// counts how many of that slice's hidden edges fall within the run's communities. A pair is hidden in all slices at
/// once: an edge that merely recurs would otherwise foretell itself, and always speak for more memory.
/// </summary>
internal sealed class HeldOutEdges
{
    private const int Folds = 5;

    // This many hidden edges tell neighbouring settings apart. The limits on trials keep the cost of the choice from
    // growing with the series, and still give it several slices to see.
    private const int EnoughEdges = 20_000, FewestTrials = 3, MostTrials = 300;

    // Up to here a run takes milliseconds, which is less than sending it to a worker or saving it.
    private const int MostEdgesOfSmallSlice = 50_000;

    private readonly TimeSlice[] slices;
    private readonly TrackOptions options;
    private readonly JobHost host;
    private readonly Parallelism parallelism;
    private readonly (int Slice, int Fold)[] trials;
    private readonly Dictionary<(double Memory, double Resolution), Forecast> measured = [];

    public HeldOutEdges(Timeline timeline, TrackOptions options, JobHost host, CancellationToken cancellation)
    {
        (slices, this.options, this.host) = (timeline.Slices, options, host);
        parallelism = new Parallelism(options.Threads, cancellation);
        long all = (long)Folds * slices.Length;
        long count = Math.Min(all, Math.Clamp(EnoughEdges * all / timeline.EdgeCount, FewestTrials, MostTrials));
        trials = [.. Enumerable.Range(0, (int)count)
            .Select(trial => ((int)(((2L * trial) + 1) * slices.Length / (2 * count)), trial % Folds))];
    }

    /// <summary>How well each resolution foretells the hidden edges, at one memory.</summary>
    public Forecast[] Measure(double memory, params double[] resolutions)
    {
        double[] wanted = [.. resolutions.Where(resolution => !measured.ContainsKey((memory, resolution)))];
        if (wanted.Length > 0)
        {
            var counts = new HiddenCounts[trials.Length][];
            bool areSmall = trials.All(trial => slices[trial.Slice].Pairs.Length <= MostEdgesOfSmallSlice);
            (areSmall ? parallelism : parallelism with { Threads = 1 }).For(trials.Length, trial => counts[trial] =
                Try(trial, memory, wanted, areSmall ? new LocalDetectionHost(1) : host.Detection(options.Threads)));
            foreach ((int index, double resolution) in wanted.Index())
            {
                measured[(memory, resolution)] = new Forecast(memory, resolution, [.. trials.Index()
                    .GroupBy(trial => trial.Item.Slice, trial => counts[trial.Index][index])
                    .Select(folds => folds.Aggregate((sum, fold) => sum + fold))]);
            }
        }

        return Array.ConvertAll(resolutions, resolution => measured[(memory, resolution)]);
    }

    private HiddenCounts[] Try(int trial, double memory, double[] resolutions, IDetectionHost detection)
    {
        (int index, int fold) = trials[trial];
        TimeSlice slice = slices[index];
        var blend = new Blend(slices, index, memory, IsHidden);
        long seed = SeededRandom.Derive(options.Seed, trial);
        Partition[] runs = detection.Detect(
            blend.Graph,
            Array.ConvertAll(resolutions, resolution => new DetectionRun(DetectionAlgorithm.Leiden, seed, Resolution: resolution)),
            (_, _) => { },
            parallelism.Cancellation);
        (int U, int V, float Weight, bool IsHidden)[] edges = [.. slice.Pairs.Select((pair, edge) =>
        {
            (int later, int earlier) = TimeSlice.Ends(pair);
            return (blend.PositionOf(later), blend.PositionOf(earlier), slice.Weights[edge], IsHidden(pair));
        })];
        return Array.ConvertAll(runs, run => new HiddenCounts(Tally.Of(edges, run, false), Tally.Of(edges, run, true)));

        bool IsHidden(ulong pair) => BitHash.Scramble(pair + (ulong)options.Seed) % Folds == (ulong)fold;
    }
}
