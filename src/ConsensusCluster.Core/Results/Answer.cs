namespace ConsensusCluster.Core;

/// <summary>One consensus as the user gets it: under its cluster numbers, and on all of the user's vertices.</summary>
internal sealed class Answer(ConsensusOutcome outcome, GroupConsensus solved, ClusterNames names)
{
    public GroupConsensus Solved => solved;

    public ClusterNames Names => names;

    /// <summary>A row for each vertex, in the order of their numbers.</summary>
    public ResultTable Table => field ??= new([.. Columns()]);

    /// <summary>A row for each cluster, largest first.</summary>
    public ResultTable Clusters => field ??= new([.. ClusterColumns()]);

    /// <summary>Who is with whom, on all vertices. One that had no earlier cluster to keep is absent.</summary>
    public Partition Partition => outcome.Within is null
        ? solved.Partition
        : Partition.FromPartialLabels(outcome.Within.Merge(solved.Partition));

    /// <summary>Each vertex's cluster at one of a scan's scales.</summary>
    public WholeColumn ClustersAt(Scale scale, string name) => scale.Rank == 1
        ? Numbers(name)
        : Numbers(
            name, scale.Partition, outcome.Within?.Name(scale.Partition) ?? ClusterNames.Of(scale.Partition, null));

    /// <summary>The columns <c>cluster</c>, <c>label</c> if there are any, and <c>size</c>.</summary>
    public IEnumerable<TableColumn> ClusterKeys() =>
    [
        new WholeColumn("cluster", names.Numbers),
        .. names.Labels is null ? [] : (TableColumn[])[TextColumn.Of("label", names.Labels)],
        new WholeColumn("size", solved.Partition.Sizes.ToArray()),
    ];

    private static double[] Each(IEnumerable<ClusterReason> reasons, Func<ClusterReason, double?> figure) =>
        [.. reasons.Select(reason => figure(reason) ?? double.NaN)];

    private IEnumerable<TableColumn> ClusterColumns()
    {
        double[] confidence = solved.Assessment.Stability.ToArray();
        return
        [
            .. ClusterKeys(),
            new RealColumn("confidence", confidence) { IsShare = true },

            // The earlier name of the same figure, which programs read.
            new RealColumn("stability", confidence) { IsShare = true },
            .. outcome.Scan?.Recommended.Reasons is [_, ..] reasons ? ReasonColumns(reasons) : [],
        ];
    }

    private IEnumerable<TableColumn> ReasonColumns(IReadOnlyList<ClusterReason> reasons) =>
    [
        new WholeColumn("nearest", names.Of([.. reasons.Select(reason => reason.Nearest)])),
        outcome.Scan!.IsByValleys
            ? new RealColumn("valley_depth", Each(reasons, reason => reason.ValleyDepth)) { IsShare = true }
            : new RealColumn("lifetime", Each(reasons, reason => reason.Lifetime)) { IsShare = true },
    ];

    private IEnumerable<TableColumn> Columns()
    {
        Assessment assessment = solved.Assessment;
        WholeColumn clusters = Numbers("cluster");
        yield return new VertexColumn("vertex", Sequence.UpTo(clusters.Length));
        yield return clusters;
        yield return outcome.Spread(new RealColumn("confidence", assessment.AllConfidences()) { IsShare = true });
        yield return outcome.Spread(new WholeColumn("runner_up", names.Of(assessment.AllRunnersUp())));
        foreach (Scale offer in outcome.Scan?.Offers ?? [])
        {
            yield return ClustersAt(offer, $"rank_{offer.Rank}");
        }

        if (names.Labels is not null)
        {
            yield return TextColumn.Of("label", [.. names.Kept?.Labels ?? [], .. names.Labels])
                .Select(outcome.Within?.Merge(solved.Partition) ?? solved.Partition.Labels.ToArray());
        }

        if (outcome.Samples is Annotation samples)
        {
            yield return new TextColumn("sample", samples.Codes, samples.Levels);
        }
    }

    private WholeColumn Numbers(string name) => Numbers(name, solved.Partition, names);

    private WholeColumn Numbers(string name, Partition partition, ClusterNames numbering) => new(
        name,
        Sequence.Gather(
            [.. numbering.Kept?.Numbers ?? [], .. numbering.Numbers],
            outcome.Within is null ? partition.Labels : outcome.Within.Merge(partition)));
}
