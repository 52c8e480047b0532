using ConsensusCluster.Core;
using Fields = System.Collections.Generic.List<(string Key, object Value)>;

namespace ConsensusCluster.Cli;

/// <summary>The keys of <c>--summary</c>. Those at the top describe the largest group's consensus.</summary>
internal static class JsonSummary
{
    public static Fields Of(RunOutcome outcome)
    {
        double validating = outcome.Groups.Sum(group => group.ValidationTime.TotalSeconds);
        Fields fields =
        [
            ("vertices", outcome.Loaded.Ids.Count),
            ("edges", outcome.Result.EdgeCount ?? 0),
            ("partitions", outcome.Result.Inputs.Count),
            ("signatures", outcome.Result.Ensemble.SignatureCount),
            ("unclustered_labels", outcome.Loaded.UnclusteredLabels),
            ("method", SearchOptions.NameOf(outcome.Settings.Search.Method)),
            .. Headline(outcome.Main),
            ("main_clusters", outcome.Shape.Fragments.MainCommunities),
            ("fragments", outcome.Shape.Fragments.Count),
            ("unseen_vertices", outcome.Shape.Unseen),
            .. outcome.Scan is null ? [] : Scales(outcome.Scan),
            ("seconds", Nested([.. outcome.Seconds, ("validate", Math.Round(validating, 4))])),
            ("groups", outcome.Groups.Select(group => group.Inputs.Select(input => input.Name))),
        ];
        if (outcome.Result.GroupThreshold is double threshold)
        {
            fields.Add(("group_threshold", threshold));
            fields.Add(("group_results", outcome.Groups.Select((group, number) =>
                Nested([("output", outcome.Settings.Output.ResultOf(number)!), .. Headline(group)]))));
        }

        if (outcome.Accuracy is not null)
        {
            fields.Add(("truth_vertices", outcome.TruthVertices));
            fields.Add(("truth", outcome.Accuracy.Measures().Select(m => (m.Key, (object)Nested(
            [
                ("consensus", m.Consensus), ("inputs_mean", m.Mean), ("inputs_min", m.Min), ("inputs_max", m.Max),
            ])))));
        }

        if (outcome.Result.Halves is not null)
        {
            fields.Add(("halves", outcome.Result.Halves.Select(step =>
                Nested([("inputs_each", step.InputsEach), ("ari_mean", step.Mean), ("ari_min", step.Lowest)]))));
        }

        fields.Add(("input_distances", InputDistances(outcome.Main)));
        fields.Add(("cluster_details", Clusters(outcome.Main)));
        return fields;
    }

    private static Fields Nested(Fields fields) => fields;

    private static Fields Scales(ScanResult scan) =>
    [
        ("resolution", scan.Recommended.Resolution),
        ("verdict", scan.Verdict switch
        {
            ScanVerdict.Clear => "clear",
            ScanVerdict.NoClearScale => "no_clear_scale",
            _ => "no_structure",
        }),
        ("scales", scan.Scales.Select(scale => Nested(
        [
            ("resolution", scale.Resolution),
            ("clusters", scale.Partition.CommunityCount),
            ("main_clusters", scale.Fragments.MainCommunities),
            ("runs", scale.Runs),
            ("stability", Math.Round(scale.Stability, 4)),
            ("score", Math.Round(scale.Score, 4)),
            ("rank", scale.Rank!),
            .. scale.Accuracy is { } accuracy ? Nested([("ari", accuracy.AdjustedRand)]) : [],
        ]))),
    ];

    private static Fields Headline(GroupConsensus solved)
    {
        Fields fields =
        [
            ("clusters", solved.Partition.CommunityCount),
            ("rounds", solved.Rounds),
            ("converged", solved.Converged),
            ("total_distance", solved.TotalDistance),
            ("lower_bound", solved.LowerBound),
            ("lower_bound_exact", solved.LowerBoundIsExact),
        ];
        if (solved.ChosenInput is int chosen)
        {
            fields.Add(("chosen_input", solved.Inputs[chosen].Name));
        }

        if (solved.Absorption is { MovedVertices: int moved, StrandedVertices: int stranded })
        {
            fields.Add(("min_size", Nested([("moved", moved), ("without_neighbour", stranded)])));
        }

        return fields;
    }

    private static IEnumerable<Fields> InputDistances(GroupConsensus solved) =>
        solved.Inputs.Select((input, i) =>
            Nested([("name", input.Name), ("distance", solved.Assessment.InputDistances[i])]));

    private static IEnumerable<Fields> Clusters(GroupConsensus solved)
    {
        for (int cluster = 0; cluster < solved.Partition.CommunityCount; cluster++)
        {
            double stability = Math.Round(solved.Assessment.Stability[cluster], 4);
            yield return [("cluster", cluster), ("size", solved.Partition.Sizes[cluster]), ("stability", stability)];
        }
    }
}
