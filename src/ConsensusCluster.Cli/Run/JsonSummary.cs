using Fields = System.Collections.Generic.List<(string Key, object Value)>;

namespace ConsensusCluster.Cli;

/// <summary>The keys of <c>--summary</c>. Those at the top describe the largest group's consensus.</summary>
internal static class JsonSummary
{
    public static Fields Of(RunOutcome outcome)
    {
        Fields fields =
        [
            ("vertices", outcome.Loaded.Ids.Count),
            ("edges", outcome.Loaded.Graph?.EdgeCount ?? 0),
            ("partitions", outcome.Inputs.Count),
            ("signatures", outcome.Everything.Signatures.Table.Count),
            ("unclustered_labels", outcome.Loaded.UnclusteredLabels),
            ("method", outcome.Settings.Search.Method),
            .. Headline(outcome.Main),
            ("seconds", Nested([.. outcome.Seconds, ("validate", Math.Round(outcome.Groups.Sum(group => group.Solution.ValidationTime.TotalSeconds), 4))])),
            ("groups", outcome.Groups.Select(group => group.Solution.Inputs.Select(input => input.Name))),
        ];
        if (outcome.Threshold is double threshold)
        {
            fields.Add(("group_threshold", threshold));
            fields.Add(("group_results", outcome.Groups.Select((group, number) => Nested([("output", outcome.Settings.Output.ResultOf(number)!), .. Headline(group)]))));
        }

        if (outcome.Accuracy is not null)
        {
            fields.Add(("truth", outcome.Accuracy.Measures().Select(m =>
                (m.Key, (object)Nested([("consensus", m.Consensus), ("inputs_mean", m.Mean), ("inputs_min", m.Min), ("inputs_max", m.Max)])))));
        }

        if (outcome.Halves is not null)
        {
            fields.Add(("halves", outcome.Halves.Select(step => Nested([("inputs_each", step.InputsEach), ("ari_mean", step.Mean), ("ari_min", step.Lowest)]))));
        }

        fields.Add(("input_distances", InputDistances(outcome.Main)));
        fields.Add(("cluster_details", Clusters(outcome.Main)));
        return fields;
    }

    private static Fields Nested(Fields fields) => fields;

    private static Fields Headline(AssessedSolution solved)
    {
        Solution solution = solved.Solution;
        Fields fields =
        [
            ("clusters", solved.Partition.CommunityCount),
            ("rounds", solution.Rounds),
            ("converged", solution.Converged),
            ("total_distance", solved.TotalDistance),
        ];
        if (solved.LowerBound is long bound)
        {
            fields.Add(("lower_bound", bound));
        }

        if (solution.ChosenInput is int chosen)
        {
            fields.Add(("chosen_input", solution.Inputs[chosen].Name));
        }

        if (solution.Folded is not null)
        {
            fields.Add(("min_size", Nested([("moved", solution.Folded.MovedVertices), ("without_neighbour", solution.Folded.StrandedVertices)])));
        }

        return fields;
    }

    private static IEnumerable<Fields> InputDistances(AssessedSolution solved) =>
        solved.Solution.Inputs.Select((input, i) => Nested([("name", input.Name), ("distance", solved.Assessment.InputDistances[i])]));

    private static IEnumerable<Fields> Clusters(AssessedSolution solved)
    {
        for (int cluster = 0; cluster < solved.Partition.CommunityCount; cluster++)
        {
            yield return [("cluster", cluster), ("size", solved.Partition.Sizes[cluster]), ("stability", Math.Round(solved.Assessment.Stability[cluster], 4))];
        }
    }
}
