using ConsensusCluster.Core;

namespace ConsensusCluster.Cli;

/// <summary>The last lines of a job's log: its findings, then the result.</summary>
internal static class ClosingLog
{
    public static void Write(Outcome outcome, OutputSettings output, EventLog log)
    {
        log.EndActivity();
        var consensus = outcome as ConsensusOutcome;
        if (consensus?.Scan is not null)
        {
            WriteScales(consensus.Scan, output, log);
        }

        log.Say(outcome.Findings);
        foreach (HalvesAgreement step in consensus?.Result.Halves ?? [])
        {
            log.Write(
                "halves",
                $"two disjoint sets of {Words.Count(step.InputsEach, "input")} agree with ARI {step.Mean:F3} "
                    + $"(lowest {step.Lowest:F3})",
                [.. ConsensusSummary.Halves(step)]);
        }

        if (consensus?.Accuracy is { } accuracy)
        {
            int scored = consensus.TruthVertices, all = consensus.Main.Partition.VertexCount;
            string part = scored < all ? $", on the {scored:N0} of {Words.Vertices(all)} that it labels" : "";
            log.Write(
                "truth",
                $"against the truth{part}: {accuracy.InWords()}",
                [.. Accuracy.Fields(accuracy.Consensus), ("vertices", scored)]);
        }

        string written = output.ResultOf(0) is string path ? $"; written to {path}" : "";
        log.Write("done", $"{outcome.Headline}{written}", [.. outcome.HeadlineFigures]);
    }

    private static void WriteScales(ScanResult scan, OutputSettings output, EventLog log)
    {
        foreach (string line in ScaleTable.Lines(scan))
        {
            if (output.LeavesStandardOutputFree)
            {
                Console.WriteLine(line);
            }
            else
            {
                log.Write("table", line);
            }
        }
    }
}
