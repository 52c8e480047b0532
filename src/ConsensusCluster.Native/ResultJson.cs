using System.Text.Json.Nodes;
using ConsensusCluster.Core;

namespace ConsensusCluster.Native;

/// <summary>A job's result as <c>_result.py</c> reads it. Keys are the summary's where it has them.</summary>
internal sealed class ResultJson(LentArrays arrays, bool keepPartitions)
{
    public JsonObject Of(ScanResult scan)
    {
        JsonObject json = Of(scan.Consensus);
        json["scales"] = List(scan.Scales, Scale);
        json["warnings"] = List(scan.Warnings, warning => warning);
        return json;
    }

    public JsonObject Of(PipelineResult result) => new()
    {
        ["edges"] = result.EdgeCount,
        ["warnings"] = List(result.Warnings, warning => warning),
        ["groups"] = List(result.Groups, Group),
        ["group_threshold"] = result.GroupThreshold,
        ["halves"] = List(result.Halves, Halves),
        ["truth"] = result.Accuracy is null ? null : new JsonObject
        {
            ["consensus"] = Distances(result.Accuracy.Consensus),
            ["inputs"] = List(result.Accuracy.Inputs, Distances),
        },
        ["partitions"] = List(keepPartitions ? result.Inputs : null, Input),
    };

    public JsonObject Of(ConsensusResult result) => new()
    {
        ["labels"] = arrays.Lend(result.Partition.Labels),
        ["converged"] = result.Converged,
    };

    private static JsonArray? List<T>(IEnumerable<T>? items, Func<T, JsonNode?> convert) =>
        items is null ? null : new JsonArray([.. items.Select(convert)]);

    // JSON has no NaN.
    private static double? Finite(double value) => double.IsFinite(value) ? value : null;

    private static JsonObject Halves(HalvesAgreement step) => new()
    {
        ["inputs_each"] = step.InputsEach,
        ["ari_mean"] = Finite(step.Mean),
        ["ari_min"] = Finite(step.Lowest),
    };

    private static JsonObject Distances(PartitionDistances distances) => new()
    {
        ["mirkin"] = distances.Mirkin,
        ["rand_distance"] = Finite(distances.RandDistance),
        ["split_join"] = distances.SplitJoin,
        ["vi"] = Finite(distances.VariationOfInformation),
        ["ari"] = Finite(distances.AdjustedRand),
        ["nmi"] = Finite(distances.NormalizedMutualInformation),
    };

    private JsonObject Scale(Scale scale) => new()
    {
        ["resolution"] = scale.Resolution,
        ["clusters"] = scale.Partition.CommunityCount,
        ["main_clusters"] = scale.Fragments.MainCommunities,
        ["stability"] = Finite(scale.Stability),
        ["score"] = Finite(scale.Score),
        ["rank"] = scale.Rank,
        ["runs"] = scale.Runs,
        ["ari"] = Finite(scale.Accuracy?.AdjustedRand ?? double.NaN),
        ["labels"] = arrays.Lend(scale.Partition.Labels),
    };

    private JsonObject Input(NamedInput input)
    {
        int[] labels = input.Partition.Labels.ToArray();
        for (int vertex = 0; vertex < labels.Length; vertex++)
        {
            labels[vertex] = input.Partition.IsAbsent(vertex) ? -1 : labels[vertex];
        }

        return new JsonObject { ["name"] = input.Name, ["labels"] = arrays.Lend(labels) };
    }

    private JsonObject Group(GroupConsensus solved)
    {
        Assessment assessment = solved.Assessment;
        double[] confidence = new double[solved.Partition.VertexCount];
        int[] runnerUp = new int[confidence.Length];
        for (int vertex = 0; vertex < confidence.Length; vertex++)
        {
            (confidence[vertex], runnerUp[vertex]) = (assessment.Confidence(vertex), assessment.RunnerUp(vertex));
        }

        return new JsonObject
        {
            ["labels"] = arrays.Lend(solved.Partition.Labels),
            ["confidence"] = arrays.Lend(confidence),
            ["runner_up"] = arrays.Lend(runnerUp),
            ["sizes"] = arrays.Lend(solved.Partition.Sizes),
            ["stability"] = arrays.Lend(assessment.Stability),
            ["main_clusters"] = Fragments.Of(solved.Partition).MainCommunities,
            ["inputs"] = List(solved.Inputs, input => input.Name),
            ["input_distances"] = List(assessment.InputDistances.ToArray(), distance => distance),
            ["total_distance"] = solved.TotalDistance,
            ["lower_bound"] = solved.LowerBound,
            ["lower_bound_exact"] = solved.LowerBoundIsExact,
            ["rounds"] = solved.Rounds,
            ["converged"] = solved.Converged,
            ["remark"] = solved.Remark,
            ["chosen_input"] = solved.ChosenInput,
            ["better_input"] = solved.BetterInput?.Input,
        };
    }
}
