namespace ConsensusCluster.Core;

/// <summary>
/// The whole job of <c>consensus track</c>: settles the memory and the resolution, then runs the pipeline on each slice
/// with its neighbours blended in, and numbers the communities so that they can be followed.
/// </summary>
public sealed class Tracking
{
    private readonly Timeline timeline;
    private readonly TrackOptions options;
    private readonly JobHost host;
    private readonly IProgress<PipelineEvent>? progress;
    private readonly Parallelism parallelism;
    private readonly TruthBySlice? truth;
    private readonly PhaseClock clock;
    private readonly Lineage lineage = new();

    private Tracking(
        Timeline timeline,
        TrackOptions options,
        JobHost host,
        IProgress<PipelineEvent>? progress,
        CancellationToken cancellation)
    {
        (this.timeline, this.options, this.host, this.progress) = (timeline, options, host, progress);
        (parallelism, clock) = (new Parallelism(options.Threads, cancellation), options.Clock ?? new PhaseClock());
        truth = options.Truth is null ? null : new TruthBySlice(timeline, options.Truth);
    }

    /// <summary>Runs a job. An equal timeline and options give an equal result, on every host and machine.</summary>
    /// <param name="timeline">The network.</param>
    /// <param name="options">What to do; null for the defaults.</param>
    /// <param name="host">Where to make the runs and search; null for this process.</param>
    /// <param name="progress">
    /// Told of each step, run and round, and by <see cref="SettingTried"/>, <see cref="TrackingBegan"/> and
    /// <see cref="SliceFinished"/>.
    /// </param>
    /// <param name="cancellation">Stops the job with an <see cref="OperationCanceledException"/>.</param>
    /// <exception cref="ArgumentException">The options cannot work.</exception>
    public static TrackResult Run(
        Timeline timeline,
        TrackOptions? options = null,
        JobHost? host = null,
        IProgress<PipelineEvent>? progress = null,
        CancellationToken cancellation = default)
    {
        options ??= new TrackOptions();
        options.Check();
        return new Tracking(timeline, options, host ?? JobHost.InProcess(), progress, cancellation).RunSteps();
    }

    private TrackResult RunSteps()
    {
        host.Begin(options.Outline(timeline));
        var edges = new HeldOutEdges(timeline, options.Seed, host, progress, parallelism);
        (double memory, double resolution, Finding? doubt) =
            clock.Time("choose", () => SettingChoice.For(options, edges));
        progress?.Report(new TrackingBegan(memory, resolution));

        IReadOnlyList<NamedRun> runs = options.Plan(resolution);
        var slices = new TrackedSlice[timeline.Slices.Length];
        for (int index = 0; index < slices.Length; index++)
        {
            slices[index] = Track(index, memory, runs);
            progress?.Report(new SliceFinished(slices[index], index + 1, slices.Length));
        }

        return new TrackResult
        {
            Memory = memory,
            Resolution = resolution,
            Slices = slices,
            Events = lineage.Events,
            Core = clock.Time("follow", () => CoreGroups.Of(slices, timeline.VertexCount)),
            Findings = [.. timeline.Findings.Append(doubt).OfType<Finding>()],
            Clock = clock,
        };
    }

    private TrackedSlice Track(int index, double memory, IReadOnlyList<NamedRun> runs)
    {
        Blend blend = clock.Time("blend", () => new Blend(timeline.Slices, index, memory));
        var pipeline = new PipelineOptions
        {
            Runs = runs,
            Search = new ConsensusOptions { Threads = blend.ThreadsThatFit(runs.Count, host, options.Threads) },
        };
        PipelineResult found =
            ConsensusPipeline.Run(blend.Graph, [], pipeline, host, progress, parallelism.Cancellation);
        clock.Add(found.Costs);
        return clock.Time("follow", () => Follow(index, blend, found.Main));
    }

    private TrackedSlice Follow(int index, Blend blend, GroupConsensus consensus)
    {
        TimeSlice slice = timeline.Slices[index];
        int[] present = Array.ConvertAll(slice.Vertices, blend.PositionOf);
        var partition = Partition.Adopt(Sequence.Gather(consensus.Partition.Labels, present));
        int[] clusters = lineage.Add(slice.Vertices, partition);
        double[] confidence = Array.ConvertAll(present, consensus.Assessment.Confidence);
        return new TrackedSlice(timeline.Names[index], slice.Vertices, clusters, confidence)
        {
            EdgeCount = slice.Pairs.Length,
            ClusterCount = partition.CommunityCount,
            Accuracy = truth?.Measure(index, slice.Vertices, clusters),
        };
    }
}
