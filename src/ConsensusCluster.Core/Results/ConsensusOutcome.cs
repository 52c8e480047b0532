namespace ConsensusCluster.Core;

/// <summary>The outcome of <c>run</c> or <c>scan</c>.</summary>
/// <param name="result">The consensus; of a scan, the recommended one.</param>
/// <param name="match">An earlier result, whose numbers and labels the clusters keep.</param>
internal sealed class ConsensusOutcome(PipelineResult result, Annotation? match) : Outcome
{
    /// <summary>With <see cref="Within"/>, its vertices are the chosen ones alone.</summary>
    public PipelineResult Result => result;

    public ScanResult? Scan { get; init; }

    public Subclustering? Within { get; init; }

    /// <summary>The points of the vertices of <see cref="Result"/>, if they are known.</summary>
    public PointSet? Points { get; init; }

    /// <summary>The estimated recall, if the job found the neighbours itself.</summary>
    public double? NeighbourRecall { get; init; }

    /// <summary>The sample of each of the user's vertices, if there are several.</summary>
    public Annotation? Samples { get; init; }

    /// <summary>What was found outside the consensus: on the inputs and their neighbours.</summary>
    public IReadOnlyList<Finding> InputFindings { get; init; } = [];

    /// <summary>How many labels of the given partitions were missing, and left their vertex alone.</summary>
    public long UnclusteredLabels { get; init; }

    /// <summary>The file that a group's consensus goes to, for a front end that writes files.</summary>
    public Func<int, string?> FileOfGroup { get; set; } = _ => null;

    /// <summary>An answer for each group of inputs, the largest group's first.</summary>
    public IReadOnlyList<Answer> Answers => field ??=
    [
        .. Groups.Select(group =>
            new Answer(this, group, Within?.Name(group.Partition, match) ?? ClusterNames.Of(group.Partition, match))),
    ];

    public GroupConsensus Main => result.Main;

    public IReadOnlyList<GroupConsensus> Groups => result.Groups;

    public Accuracy? Accuracy =>
        result.Accuracy is { } measured ? new Accuracy(measured.Consensus, measured.Inputs) : null;

    /// <summary>How many vertices the truth covers, and so were scored.</summary>
    public int TruthVertices => result.Options.Truth is { } truth ? truth.VertexCount - truth.AbsentCount : 0;

    /// <summary>The medians and samples of the clusters of <see cref="Main"/>; null without points.</summary>
    public ClusterProfiles? Profiles => field ??= Points is null
        ? null
        : ClusterProfiles.Of(Points, Main.Partition, SamplesOfJob, new Parallelism(result.Options.Search.Threads));

    /// <summary><see cref="Profiles"/> with a row for each cluster.</summary>
    public ResultTable? ProfileTable => Profiles?.ToTable(Answers[0].ClusterKeys());

    public override ResultTable Table => Answers[0].Table;

    public override IReadOnlyList<Finding> Findings => field ??=
    [
        .. InputFindings,
        .. Scan is null ? result.Findings : [.. Scan.Findings, .. PipelineFindings.OfAnswer(Main)],
        .. Answers[0].Names.Findings,
    ];

    public override Phrase Headline
    {
        get
        {
            Phrase scale = Scan is null ? "" : $"resolution {Scan.Recommended.Resolution}: ";
            string within = Within is null ? "" : $" within {Words.Examples(Within.Clusters)}";
            string details = Main.Shape.Details is string text ? $" ({text})" : "";
            return $"{scale}{Words.Count(Main.Partition.CommunityCount, "cluster")}{within}{details} "
                + $"from {Words.Count(Main.Inputs.Count, "input")}; "
                + $"total distance {Main.TotalDistance:N0} to them, {Closeness.Of(Main)}";
        }
    }

    public override FieldList HeadlineFigures =>
    [
        ("clusters", Main.Partition.CommunityCount), ("rounds", Main.Rounds), ("total_distance", Main.TotalDistance),
        ("main_clusters", Main.Shape.Fragments.MainCommunities), ("fragments", Main.Shape.Fragments.Count),
    ];

    private Annotation? SamplesOfJob => Samples is null || Within is null
        ? Samples
        : Samples with { Codes = Sequence.Gather(Samples.Codes.Span, Within.Vertices) };

    /// <summary>The user's number of one of the vertices of <see cref="Result"/>.</summary>
    public int UsersVertex(int vertex) => Within?.Vertices[vertex] ?? vertex;

    /// <summary>A column of the vertices of <see cref="Result"/>, as one of all the user's vertices.</summary>
    public TableColumn Spread(TableColumn column) => Within?.Spread(column) ?? column;

    protected override FieldList Figures() => ConsensusSummary.Of(this);
}
