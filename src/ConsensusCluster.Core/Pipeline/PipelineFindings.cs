namespace ConsensusCluster.Core;

/// <summary>What the user should know of a consensus.</summary>
internal static class PipelineFindings
{
    public static IEnumerable<Finding> Of(PipelineResult result)
    {
        foreach ((int number, GroupConsensus group) in result.Groups.Index())
        {
            Finding?[] findings = [.. OfSearch(group), .. OfAnswer(group), group.Shape.MostlyAlone(result.Options)];
            foreach (Finding finding in findings.OfType<Finding>())
            {
                yield return result.Groups.Count == 1 ? finding : finding.About($"group {number}");
            }
        }

        if (result.SeemsDivided())
        {
            yield return Finding.Note("inputs_divided", $"the inputs seem to fall into distinct groups; "
                + $"{Setting.Option("group", "auto")} finds a consensus for each");
        }

        if (result.Halves is [])
        {
            yield return Finding.Note("too_few_for_halves", $"{Setting.Option("halves")} needs at least two inputs");
        }

        IReadOnlyList<NamedRun> runs = result.Options.Runs ?? [];
        if (runs.Count == result.Inputs.Count && runs.All(run => run.Run.Resolution == 1))
        {
            yield return Finding.Note(
                "default_resolution",
                $"the runs were made at resolution 1; {Setting.Command("scan")} finds the scale that suits the data");
        }
    }

    /// <summary>Those that hold for a scan's answer too.</summary>
    public static IEnumerable<Finding> OfAnswer(GroupConsensus solved)
    {
        if (solved.AbsorbedFragments is { Count: > 0 } absorbed)
        {
            yield return Finding.Note(
                "fragments_absorbed",
                $"absorbed {Words.Count(absorbed.Count, "fragment")}, of {Words.Vertices(absorbed.Vertices)}");
        }

        if (solved.Absorption is { MovedVertices: int moved, StrandedVertices: int stranded })
        {
            yield return Finding
                .Note("min_size", $"{Setting.Option("min-size")} moved {Words.Vertices(moved)}; "
                    + $"{stranded:N0} had no neighbouring cluster and stay in small ones")
                .With(("moved", moved), ("without_neighbour", stranded));
        }

        foreach (Finding finding in solved.Shape.Findings())
        {
            yield return finding;
        }
    }

    private static IEnumerable<Finding> OfSearch(GroupConsensus solved)
    {
        if (solved.Remark is string remark)
        {
            yield return solved.Converged ? Finding.Note("method", remark) : Finding.Warning("not_converged", remark);
        }

        if (solved.ChosenInput is int chosen)
        {
            yield return Finding.Note("chosen_input", $"the answer is the input {solved.Inputs[chosen].Name}");
        }

        if (solved.BetterInput is { } better)
        {
            yield return Finding.Note(
                "better_input",
                $"the input {solved.Inputs[better.Input].Name} has a lower total distance, {better.TotalDistance:N0}; "
                    + $"{Setting.Option("refine")} matches or beats it, "
                    + $"though a tighter median is not always a better clustering");
        }
    }
}
