using ConsensusCluster.Core;

namespace ConsensusCluster.Cli;

/// <summary>The last lines of a run's log: what the user should know, then the result.</summary>
internal static class ClosingWords
{
    public static void Say(RunOutcome outcome, EventLog log)
    {
        log.EndActivity();
        for (int group = 0; group < outcome.Groups.Count; group++)
        {
            string prefix = outcome.Groups.Count == 1 ? "" : $"group {group}: ";
            SayRemarks(outcome.Groups[group], prefix, log);
            SayShape(group == 0 ? outcome.Shape : new Shape(outcome.Groups[group], outcome.Settings), prefix, log);
        }

        foreach (string warning in outcome.Result.Warnings)
        {
            log.Warn(warning);
        }

        if (outcome.Scan is null && outcome.Result.SeemsDivided())
        {
            log.Note("the inputs seem to fall into distinct groups; see 'consensus groups', or add --group auto");
        }

        SayHalves(outcome.Result.Halves, log);
        SayAccuracy(outcome, log);
        SayScales(outcome, log);
        SayResult(outcome, log);
    }

    private static void SayResult(RunOutcome outcome, EventLog log)
    {
        (GroupConsensus main, Shape shape) = (outcome.Main, outcome.Shape);
        int clusters = main.Partition.CommunityCount;
        string scale = outcome.Scan is null ? "" : $"resolution {outcome.Scan.Recommended.Resolution}: ";
        string details = shape.Details is string text ? $" ({text})" : "";
        string written = outcome.Settings.Output.ResultOf(0) is string path ? $"; written to {path}" : "";
        string hint = outcome is { Scan: null, Loaded.Partitions: [] }
            ? "; 'consensus scan' finds the resolution that suits the graph"
            : "";
        log.Write(
            "done",
            $"{scale}{Words.Count(clusters, "cluster")}{details} from {Words.Count(main.Inputs.Count, "input")}; "
                + $"total distance {main.TotalDistance:N0}, {Verdict.Of(main)}{written}{hint}",
            ("clusters", clusters), ("rounds", main.Rounds), ("total_distance", main.TotalDistance),
            ("main_clusters", shape.Fragments.MainCommunities), ("fragments", shape.Fragments.Count));
    }

    private static void SayAccuracy(RunOutcome outcome, EventLog log)
    {
        if (outcome.Accuracy is { } accuracy)
        {
            int scored = outcome.TruthVertices, all = outcome.Loaded.Ids.Count;
            string part = scored < all ? $", on the {scored:N0} of {Words.Vertices(all)} that it labels" : "";
            log.Write(
                "truth",
                $"against the truth{part}: {accuracy.InWords()}",
                [.. CompareCommand.Fields(accuracy.Consensus), ("vertices", scored)]);
        }
    }

    private static void SayScales(RunOutcome outcome, EventLog log)
    {
        if (outcome.Scan is null)
        {
            return;
        }

        foreach (string line in ScaleTable.Lines(outcome.Scan))
        {
            if (outcome.Settings.Output.LeavesStandardOutputFree)
            {
                Console.WriteLine(line);
            }
            else
            {
                log.Write("table", line);
            }
        }

        foreach (string warning in outcome.Scan.Warnings)
        {
            log.Warn(warning);
        }
    }

    private static void SayShape(Shape shape, string prefix, EventLog log)
    {
        if (shape.UnseenRemark is string remark)
        {
            log.Write("unseen", $"note: {prefix}{remark}", ("vertices", shape.Unseen));
        }

        if (shape.AloneWarning is string warning)
        {
            log.Warn(prefix + warning);
        }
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
            log.Note(
                $"{prefix}the input {solved.Inputs[better.Input].Name} has a lower total distance, "
                    + $"{better.TotalDistance:N0}; --refine matches or beats it, "
                    + "though a tighter median is not always a better clustering");
        }

        if (solved.Absorption is { MovedVertices: int moved, StrandedVertices: int stranded })
        {
            log.Write(
                "min_size",
                $"{prefix}--min-size moved {Words.Vertices(moved)}; {stranded:N0} had no neighbouring cluster and "
                    + "stay in small ones",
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
                $"two disjoint sets of {Words.Count(step.InputsEach, "input")} agree with ARI {step.Mean:F3} "
                    + $"(lowest {step.Lowest:F3})",
                ("inputs_each", step.InputsEach), ("ari_mean", step.Mean), ("ari_min", step.Lowest));
        }
    }
}
