namespace ConsensusCluster.Core;

/// <summary>
/// The whole job of <c>consensus track</c>: settles the memory and the resolution, then runs the pipeline on each slice
/// with its neighbours blended in, and numbers the communities so that they can be followed.
/// </summary>
public static class Tracking
{
    /// <summary>Runs a job. An equal timeline and options give an equal result, on every host and machine.</summary>
    /// <param name="timeline">The network.</param>
    /// <param name="options">What to do; null for the defaults.</param>
    /// <param name="host">Where to make the runs and search; null for this process.</param>
    /// <param name="progress">
    /// Told of each step, run and round, and of <see cref="TrackingBegan"/> and <see cref="SliceFinished"/>.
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
        host ??= JobHost.InProcess();
        options.Check();
        TruthBySlice? truth = options.Truth is null ? null : new TruthBySlice(timeline, options.Truth);
        host.Begin(options.Outline(timeline));

        PhaseClock clock = options.Clock ?? new();
        (double memory, double resolution, Finding? doubt) =
            clock.Time("choose", () => SettingChoice.For(timeline, options, host, cancellation));
        progress?.Report(new TrackingBegan(memory, resolution));

        var pipeline = new PipelineOptions
        {
            Runs = options.Plan(resolution, options.Runs),
            Search = new ConsensusOptions { Threads = options.Threads },
        };
        var lineage = new Lineage();
        List<TrackedSlice> slices = [];
        foreach ((int index, TimeSlice slice) in timeline.Slices.Index())
        {
            var blend = new Blend(timeline.Slices, index, memory);
            PipelineResult found = ConsensusPipeline.Run(blend.Graph, [], pipeline, host, progress, cancellation);
            int[] present = Array.ConvertAll(slice.Vertices, blend.PositionOf);
            var partition = Partition.Adopt(Sequence.Gather(found.Main.Partition.Labels, present));
            int[] clusters = lineage.Add(slice.Vertices, partition);
            double[] confidence = Array.ConvertAll(present, found.Main.Assessment.Confidence);
            slices.Add(new TrackedSlice(timeline.Names[index], slice.Vertices, clusters, confidence)
            {
                EdgeCount = slice.Pairs.Length,
                ClusterCount = partition.CommunityCount,
                Accuracy = truth?.Measure(index, slice.Vertices, clusters),
            });
            clock.Add(found.Costs);
            progress?.Report(new SliceFinished(slices[^1], slices.Count, timeline.Slices.Length));
        }

        return new TrackResult
        {
            Memory = memory,
            Resolution = resolution,
            Slices = slices,
            Events = lineage.Events,
            Core = CoreGroups.Of(slices, timeline.VertexCount),
            Findings = [.. timeline.Findings.Append(doubt).OfType<Finding>()],
            Clock = clock,
        };
    }
}
