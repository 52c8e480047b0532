namespace ConsensusCluster.Core;

/// <summary>The outcome of <c>track</c>.</summary>
internal sealed class TrackOutcome : Outcome
{
    private readonly IReadOnlyList<Finding> inputFindings;

    private TrackOutcome(Timeline timeline, TrackResult result, IReadOnlyList<Finding> inputFindings) =>
        (Timeline, Result, this.inputFindings) = (timeline, result, inputFindings);

    public Timeline Timeline { get; }

    public TrackResult Result { get; }

    /// <summary>The numbers that some slice uses. They count from 0.</summary>
    public int ClusterCount => 1 + Result.Slices.Max(slice => slice.Clusters.ToArray().Max());

    public override Phrase Headline
    {
        get
        {
            int fewest = Result.Slices.Min(slice => slice.ClusterCount);
            int most = Result.Slices.Max(slice => slice.ClusterCount);
            string range = fewest < most ? FormattableString.Invariant($"{fewest:N0} to ") : "";
            return $"{Words.Count(Result.Slices.Count, "slice")} of {range}{Words.Count(most, "cluster")}, "
                + $"with {Words.Count(Result.Events.Count, "event")}; "
                + $"memory {Result.Memory}, resolution {Result.Resolution}";
        }
    }

    public override FieldList HeadlineFigures =>
    [
        ("slices", Result.Slices.Count), ("clusters", ClusterCount), ("events", Result.Events.Count),
        ("memory", Result.Memory), ("resolution", Result.Resolution),
    ];

    public override IReadOnlyList<Finding> Findings => [.. inputFindings, .. Result.Findings];

    /// <summary>A row for each vertex of each slice. The code of a time is the position of its slice.</summary>
    public override ResultTable Table => field ??= new(
    [
        new TextColumn("time", Join(index => Repeat(index, Result.Slices[index].Vertices.Length)), Timeline.Names),
        new VertexColumn("vertex", Join(index => Result.Slices[index].Vertices)),
        new WholeColumn("cluster", Join(index => Result.Slices[index].Clusters)),
        new RealColumn("confidence", Join(index => Result.Slices[index].Confidence)) { IsShare = true },
    ]);

    /// <summary>A row for each event, at its later slice. Several clusters are parted by spaces.</summary>
    public ResultTable EventTable => new(
    [
        new TextColumn("time", Result.Events.Select(change => change.Slice).ToArray(), Timeline.Names),
        TextColumn.Of("event", Result.Events.Select(change => NameOf(change.Kind))),
        TextColumn.Of("before", Result.Events.Select(change => InWords(change.Before))),
        TextColumn.Of("after", Result.Events.Select(change => InWords(change.After))),
        new WholeColumn("vertices", Result.Events.Select(change => change.Vertices).ToArray()),
    ]);

    /// <summary>A row for each vertex of the core, with its group.</summary>
    public ResultTable CoreTable => new(
    [
        new VertexColumn("vertex", Result.Core.SelectMany(group => group).ToArray()),
        new WholeColumn("group", Result.Core.SelectMany((group, index) => group.Select(_ => index)).ToArray()),
    ]);

    /// <summary>The mean over the slices of each measure against the truth, and the range; empty without one.</summary>
    public IEnumerable<(string Key, double Mean, double Min, double Max)> Accuracy
    {
        get
        {
            PartitionDistances[] scores =
                [.. Result.Slices.Select(slice => slice.Accuracy).OfType<PartitionDistances>()];
            return scores.Length == 0
                ? []
                : new Accuracy(scores[0], scores).Measures().Select(m => (m.Key, m.Mean, m.Min, m.Max));
        }
    }

    /// <summary>The whole job, for a front end.</summary>
    /// <param name="timeline">The network.</param>
    /// <param name="options">What to do.</param>
    /// <param name="host">Where to do it.</param>
    /// <param name="progress">Told of each step.</param>
    /// <param name="cancellation">Stops the job.</param>
    /// <param name="inputFindings">What the front end found as it read the inputs.</param>
    public static TrackOutcome Of(
        Timeline timeline,
        TrackOptions options,
        JobHost? host,
        IProgress<PipelineEvent>? progress,
        CancellationToken cancellation,
        params IReadOnlyList<Finding> inputFindings)
    {
        TrackResult result = Tracking.Run(timeline, options, host, progress, cancellation);
        return new TrackOutcome(timeline, result, inputFindings) { Clock = result.Clock };
    }

    public static string NameOf(ChangeKind kind) => kind switch
    {
        ChangeKind.Birth => "birth",
        ChangeKind.Death => "death",
        ChangeKind.Split => "split",
        _ => "merge",
    };

    protected override FieldList Figures()
    {
        FieldList fields =
        [
            ("vertices", Timeline.VertexCount),
            ("edges", Timeline.EdgeCount),
            .. HeadlineFigures,
            ("core_vertices", Result.Core.Sum(group => group.Count)),
            ("core_groups", Result.Core.Count),
        ];
        if (Accuracy.Any())
        {
            // The key is that of a run's truth, so that one script reads both.
            fields.Add(("truth", Accuracy.Select(m => (m.Key, (object)new FieldList
            {
                ("consensus", m.Mean), ("slices_min", m.Min), ("slices_max", m.Max),
            }))));
        }

        fields.Add(("slice_details", Result.Slices.Select(FiguresOf)));
        return fields;
    }

    /// <summary>A slice under the keys of the summary and the log.</summary>
    public static FieldList FiguresOf(TrackedSlice slice)
    {
        FieldList fields =
        [
            ("time", slice.Time), ("vertices", slice.Vertices.Length), ("edges", slice.EdgeCount),
            ("clusters", slice.ClusterCount), ("confidence", Math.Round(slice.Confidence.ToArray().Average(), 4)),
        ];
        fields.AddIfKnown("ari", slice.Accuracy?.AdjustedRand);
        return fields;
    }

    private static string? InWords(IReadOnlyList<int> clusters) =>
        clusters.Count == 0 ? null : string.Join(' ', clusters);

    private static ReadOnlyMemory<int> Repeat(int value, int count) => Enumerable.Repeat(value, count).ToArray();

    private T[] Join<T>(Func<int, ReadOnlyMemory<T>> ofSlice)
    {
        var all = new T[Result.Slices.Sum(slice => slice.Vertices.Length)];
        for (int index = 0, row = 0; index < Result.Slices.Count; row += Result.Slices[index++].Vertices.Length)
        {
            ofSlice(index).CopyTo(all.AsMemory(row));
        }

        return all;
    }
}
