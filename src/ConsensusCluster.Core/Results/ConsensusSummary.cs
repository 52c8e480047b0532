namespace ConsensusCluster.Core;

/// <summary>
/// The figures of a run or scan, by their keys. Those at the top describe the largest group's consensus.
/// </summary>
internal static class ConsensusSummary
{
    public static FieldList Of(ConsensusOutcome outcome)
    {
        PipelineResult result = outcome.Result;
        FieldList fields =
        [
            ("vertices", result.Ensemble.VertexCount),
            ("edges", result.EdgeCount ?? 0),
            ("partitions", result.Inputs.Count),
            ("signatures", result.Ensemble.SignatureCount),
            ("unclustered_labels", outcome.UnclusteredLabels),
            ("method", MethodNames.Of(result.Options.Method)),
            .. Headline(outcome.Main),
            .. outcome.Scan is null ? [] : Scales(outcome.Scan),
            ("groups", outcome.Groups.Select(group => group.Inputs.Select(input => input.Name))),
        ];
        fields.AddIfKnown("features", outcome.Points?.Features);
        fields.AddIfKnown("neighbour_recall", outcome.NeighbourRecall);
        fields.AddIfKnown("within", outcome.Within?.Clusters);
        if (result.GroupThreshold is double threshold)
        {
            fields.Add(("group_threshold", threshold));
            fields.Add(("group_results", outcome.Answers.Select((answer, group) =>
                Nested([("output", outcome.FileOfGroup(group)!), .. Headline(answer.Solved), .. Details(answer)]))));
        }

        if (outcome.Accuracy is { } accuracy)
        {
            fields.Add(("truth_vertices", outcome.TruthVertices));
            fields.Add(("truth", accuracy.Measures().Select(m => (m.Key, (object)Nested(
            [
                ("consensus", m.Consensus), ("inputs_mean", m.Mean), ("inputs_min", m.Min), ("inputs_max", m.Max),
            ])))));
        }

        fields.AddIfKnown("halves", result.Halves?.Select(Halves));
        fields.AddRange(Details(outcome.Answers[0]));
        return fields;
    }

    public static FieldList Halves(HalvesAgreement step) =>
        [("inputs_each", step.InputsEach), ("ari_mean", step.Mean), ("ari_min", step.Lowest)];

    private static FieldList Nested(FieldList fields) => fields;

    private static FieldList Scales(ScanResult scan) =>
    [
        ("resolution", scan.Recommended.Resolution),
        ("verdict", scan.Verdict switch
        {
            ScanVerdict.Clear => "clear",
            ScanVerdict.NoClearScale => "no_clear_scale",
            _ => "no_structure",
        }),
        ("scales", scan.Scales.Select(Scale)),
    ];

    private static FieldList Scale(Scale scale)
    {
        FieldList fields =
        [
            ("resolution", scale.Resolution),
            ("clusters", scale.Partition.CommunityCount),
            ("main_clusters", scale.Fragments.MainCommunities),
            ("runs", scale.Runs),
            ("stability", Math.Round(scale.Stability, 4)),
            ("score", Math.Round(scale.Score, 4)),
            ("rank", scale.Rank!),
        ];
        fields.AddIfKnown("ari", scale.Accuracy?.AdjustedRand);
        return fields;
    }

    private static FieldList Headline(GroupConsensus solved)
    {
        FieldList fields =
        [
            ("clusters", solved.Partition.CommunityCount),
            ("rounds", solved.Rounds),
            ("converged", solved.Converged),
            ("total_distance", solved.TotalDistance),
            ("lower_bound", solved.LowerBound),
            ("lower_bound_exact", solved.LowerBoundIsExact),
            ("main_clusters", solved.Shape.Fragments.MainCommunities),
            ("fragments", solved.Shape.Fragments.Count),
            ("unseen_vertices", solved.Shape.Unseen),
        ];
        if (solved.Shape.Census is Census census)
        {
            fields.Add(("modularity", census.Modularity));
            fields.Add(("vertices_without_edges", census.Vertices(CommunityKind.NoEdges)));
            fields.Add(("small_components", census.SmallComponents));
        }

        fields.AddIfKnown("chosen_input", solved.ChosenInput is int chosen ? solved.Inputs[chosen].Name : null);
        if (solved.Absorption is { MovedVertices: int moved, StrandedVertices: int stranded })
        {
            fields.Add(("min_size", Nested([("moved", moved), ("without_neighbour", stranded)])));
        }

        return fields;
    }

    private static FieldList Details(Answer answer) =>
    [
        ("input_distances", answer.Solved.Inputs.Select((input, i) =>
            Nested([("name", input.Name), ("distance", answer.Solved.Assessment.InputDistances[i])]))),
        ("cluster_details", answer.Clusters),
    ];
}
