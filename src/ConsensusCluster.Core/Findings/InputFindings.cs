namespace ConsensusCluster.Core;

/// <summary>
/// What is said of inputs alike whether they come from files or from Python's or R's memory. A reader adds its file's
/// name with <see cref="Finding.About"/>.
/// </summary>
internal static class InputFindings
{
    private const string MissingSpellings = "(empty, NA, NaN, null or -1)";

    private static readonly Setting IgnoreWeights = Setting.Option("ignore-weights");
    private static readonly Setting DropNegative = Setting.Option("negative", "drop");
    private static readonly Setting MissingIsAbsent = Setting.Option("missing", "absent");

    /// <summary>The cause of a refusal.</summary>
    public static Phrase TruthWithoutLabels => $"the truth has only missing labels {MissingSpellings}";

    /// <summary>The cause of a refusal.</summary>
    public static Phrase NegativeWeight =>
        $"runs need weights that are not negative; {DropNegative} leaves such edges out";

    /// <summary>The cause of a refusal.</summary>
    public static Phrase WeightNotFinite =>
        $"runs need weights that are finite numbers; remove such edges, or give all the weight 1 with {IgnoreWeights}";

    private static Phrase DistanceAdvice => $"but a larger weight means a closer pair; turn them into similarities, "
        + $"or keep only the near pairs and use {IgnoreWeights}";

    /// <param name="entries">The entries that were read, without self-loops.</param>
    /// <param name="edges">The distinct edges among them.</param>
    /// <param name="areSummed">Whether the weights of repeats were added up.</param>
    /// <param name="keepsWeights">Whether the job uses weights.</param>
    public static Finding RepeatedEdges(long entries, long edges, bool areSummed, bool keepsWeights)
    {
        Phrase outcome = (areSummed, keepsWeights) switch
        {
            (true, _) => "their weights were added up",
            (_, true) => (Phrase)
                $"each edge counts once, with its largest weight; {Setting.Option("repeats", "sum")} adds them up",
            _ => "each edge counts once",
        };
        string repeats = Words.Count(entries - edges, "repeat"), all = Words.Count(entries, "entry", "entries");
        return Finding.Note("repeated_edges", $"{repeats} of an edge, in either direction, among {all}: {outcome}");
    }

    public static Finding NegativeWeights(long count, bool areDropped)
    {
        string entries = $"{Words.Count(count, "entry", "entries")} of negative weight";
        return areDropped
            ? Finding.Note("negative_weights", $"left out {entries}")
            : Finding.Note("negative_weights", $"took {entries} as ordinary links; {DropNegative} leaves them out");
    }

    /// <param name="title">The column or attribute, in quotes.</param>
    public static Finding WeightsNamedAsDistances(string title) => Finding.Warning(
        "weights_are_distances", $"took {title} as weights. Its name suggests distances, {DistanceAdvice}");

    public static Finding MatrixOfDistances() => Finding.Warning(
        "weights_are_distances", $"only the diagonal is zero, so the values may be distances, {DistanceAdvice}");

    public static Finding MissingMatrixValues(long count) =>
        Finding.Note("missing_values", $"took {Words.Count(count, "missing value")} of the matrix as no edge");

    /// <param name="count">The vertices that only the partitions have.</param>
    /// <param name="owner">What has them.</param>
    /// <param name="examples">Some of their ids.</param>
    public static Finding GraphLacksVertices(long count, string owner, string examples) => Finding.Warning(
        "graph_lacks_vertices",
        $"lacks {Words.Vertices(count)} of {owner} ({examples}); they stay in the result, without edges");

    /// <param name="count">The missing labels.</param>
    /// <param name="place">"the partitions" or "the truth".</param>
    /// <param name="wasChosen">Whether the user said what a missing label means, so that it is no surprise.</param>
    public static Finding LabelsLeftAlone(long count, string place, bool wasChosen)
    {
        Phrase text = $"{Words.Count(count, "missing label")} {MissingSpellings} in {place}: "
            + $"each leaves its vertex unclustered, alone in that input; {MissingIsAbsent} takes them as not seen, "
            + $"as in runs on samples, and {Setting.Option("missing", "label")} makes them clusters";
        return wasChosen ? Finding.Note("missing_labels", text) : Finding.Warning("missing_labels", text);
    }

    public static Finding LabelsNotSeen(long count) => Finding.Note(
        "missing_labels",
        $"{Words.Count(count, "label")} missing from the partitions: "
            + $"each means that the input did not see that vertex");

    public static Finding Transformed(double cofactor) =>
        Finding.Note("transformed", $"each value became arcsinh(x / {cofactor})");

    public static Finding Standardized() =>
        Finding.Note("standardized", "each feature was scaled to mean 0 and variance 1");

    public static Finding PartialTruth(int labelled, int vertices) => Finding.Note(
        "partial_truth", $"the truth labels {Words.Vertices(labelled)} of {vertices:N0}, and only those are scored");
}
