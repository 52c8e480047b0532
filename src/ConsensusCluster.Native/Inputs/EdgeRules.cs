using ConsensusCluster.Core;

namespace ConsensusCluster.Native;

/// <summary>The options on weights, as they apply to one job.</summary>
/// <param name="Attribute">The edge attribute that should hold the weights.</param>
/// <param name="KeepWeights">Whether they are used. Only runs that the job makes use them.</param>
/// <param name="DropNegative">Whether an edge of negative weight is left out.</param>
/// <param name="SumRepeats">Whether the weights of a repeated edge add up; without weights, its listings do.</param>
internal sealed record EdgeRules(string Attribute, bool KeepWeights, bool DropNegative, bool SumRepeats)
{
    private const string UsualAttribute = "weight";

    public static EdgeRules Of(UserOptions options, bool makesRuns) => new(
        options.Text("weight") ?? UsualAttribute,
        KeepWeights: !options.Flag("ignore_weights") && makesRuns,
        DropNegative: options.OneOf("negative", "error", "drop") == "drop",
        SumRepeats: options.OneOf("repeats", "largest", "sum") == "sum" && makesRuns);

    /// <summary>Tells what the names say against the weights that were taken, or against taking none.</summary>
    /// <param name="attributes">The names that the edges' values have; null for a matrix.</param>
    /// <param name="matrix">A matrix's name, if it has one.</param>
    public Finding? JudgeNames(string[]? attributes, string? matrix)
    {
        bool isFound = attributes?.Contains(Attribute) ?? true;
        if (!isFound && Attribute != UsualAttribute && (KeepWeights || DropNegative))
        {
            throw Refusal.Of($"no edge of the graph has the attribute '{Attribute}'; "
                + $"{Setting.Option("ignore-weights")} does without it");
        }

        string? taken = attributes is null ? matrix : Attribute;
        if (KeepWeights && isFound && taken is not null && WeightWords.IsDistance(taken))
        {
            return InputFindings.WeightsNamedAsDistances($"'{taken}'");
        }

        return KeepWeights && !isFound && attributes!.FirstOrDefault(WeightWords.IsWeight) is string likely
            ? Finding.Warning("weights_not_used", $"the edges have '{likely}' but no '{Attribute}', so each weighs 1; "
                + $"{Setting.Option("weight", likely)} uses it")
            : null;
    }
}
