using ConsensusCluster.Core;
using ConsensusCluster.Formats;

namespace ConsensusCluster.Cli;

/// <summary>The last lines of a run's log: what the user should know, then the result.</summary>
internal static class ClosingWords
{
    public static void Say(RunOutcome outcome, EventLog log)
    {
        log.EndActivity();
        for (int group = 0; group < outcome.Groups.Count; group++)
        {
            SayRemarks(outcome.Groups[group], outcome.Groups.Count == 1 ? "" : $"group {group}: ", log);
        }

        if (outcome.Result.SeemsDivided())
        {
            log.Note("the inputs seem to fall into distinct groups; see 'consensus groups', or add --group auto");
        }

        SayHalves(outcome.Result.Halves, log);
        if (outcome.Accuracy is not null)
        {
            log.Write("truth", outcome.Accuracy.InWords(), CompareCommand.Fields(outcome.Accuracy.Consensus));
        }

        GroupConsensus main = outcome.Main;
        int clusters = main.Partition.CommunityCount, singletons = main.Partition.Sizes.Count(1);
        log.Write(
            "done",
            $"{Wording.Count(clusters, "cluster")}{(singletons > 0 ? $" ({singletons:N0} of one vertex)" : "")} from {Wording.Count(main.Inputs.Count, "input")}; "
                + $"total distance {main.TotalDistance:N0}, {Verdict.Of(main)}{(outcome.Settings.Output.ResultOf(0) is string path ? $"; written to {path}" : "")}",
            ("clusters", clusters), ("rounds", main.Rounds), ("total_distance", main.TotalDistance));
    }

    private static void SayRemarks(GroupConsensus solved, string prefix, EventLog log)
    {
        if (solved.Remark is not null)
        {
            (solved.Converged ? (Action<string>)log.Note : log.Warn)(prefix + solved.Remark);
        }

        if (solved.ChosenInput is int chosen)
        {
            log.Note($"{prefix}the answer is the input {solved.Inputs[chosen].Name}");
        }

        if (solved.BetterInput is { } better)
        {
            log.Note($"{prefix}the input {solved.Inputs[better.Input].Name} has a lower total distance, {better.TotalDistance:N0}; "
                + "--refine matches or beats it, though a tighter median is not always a better clustering");
        }

        if (solved.Absorption is { MovedVertices: int moved, StrandedVertices: int stranded })
        {
            log.Write(
                "min_size",
                $"{prefix}--min-size moved {Wording.Vertices(moved)}; {stranded:N0} had no neighbouring cluster and stay in small ones",
                ("moved", moved), ("without_neighbour", stranded));
        }
    }

    private static void SayHalves(IReadOnlyList<HalvesAgreement>? halves, EventLog log)
    {
        if (halves is [])
        {
            log.Note("--halves needs at least two inputs");
        }

        foreach (HalvesAgreement step in halves ?? [])
        {
            log.Write(
                "halves",
                $"two disjoint sets of {Wording.Count(step.InputsEach, "input")} agree with ARI {step.Mean:F3} (lowest {step.Lowest:F3})",
                ("inputs_each", step.InputsEach), ("ari_mean", step.Mean), ("ari_min", step.Lowest));
        }
    }
}
