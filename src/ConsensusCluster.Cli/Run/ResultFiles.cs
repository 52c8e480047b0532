using ConsensusCluster.Core;
using ConsensusCluster.Formats;

namespace ConsensusCluster.Cli;

/// <summary>Writes the files of a job that has ended.</summary>
internal sealed class ResultFiles(RunOutcome outcome, EventLog log)
{
    private OutputSettings Output => outcome.Settings.Output;

    public void WriteResults()
    {
        for (int group = 0; group < outcome.Groups.Count; group++)
        {
            GroupConsensus solved = outcome.Groups[group];
            if (Output.ResultOf(group) is string path)
            {
                ResultWriter.Write(path, Output.Format, solved.Partition, outcome.Loaded.Ids, Columns(solved));
            }
            else if (group == 0)
            {
                log.EndActivity();
                using Stream output = Console.OpenStandardOutput();
                ResultWriter.Write(output, Output.Format, solved.Partition, outcome.Loaded.Ids, Columns(solved));
            }
            else if (group == 1)
            {
                log.Note("only the largest group's consensus is written; with --output FILE the others go beside it");
            }
        }

        if (Output.Format == ResultFormat.Clusters && outcome.Scan?.Offers.Count > 1)
        {
            log.Note("a .soln file holds only the recommended scale; a .tsv or .csv file has a column for each offer");
        }
    }

    public void WriteSummary()
    {
        if (Output.Summary is not null)
        {
            AtomicFile.Write(
                Output.Summary, stream => JsonFields.Write(stream, JsonSummary.Of(outcome), indented: true));
        }
    }

    public void WriteReport()
    {
        if (Output.Report is not null)
        {
            byte[] page = HtmlReport.Render(outcome);
            AtomicFile.Write(Output.Report, stream => stream.Write(page));
        }
    }

    private ResultColumn[] Columns(GroupConsensus solved)
    {
        if (Output.Format == ResultFormat.Clusters)
        {
            return [];
        }

        Assessment assessment = solved.Assessment;
        double[] confidence = GC.AllocateUninitializedArray<double>(solved.Partition.VertexCount);
        int[] runnersUp = GC.AllocateUninitializedArray<int>(confidence.Length);
        for (int vertex = 0; vertex < confidence.Length; vertex++)
        {
            (confidence[vertex], runnersUp[vertex]) = (assessment.Confidence(vertex), assessment.RunnerUp(vertex));
        }

        return
        [
            new ResultColumn("confidence", confidence),
            new ResultColumn("runner_up", runnersUp),
            .. (outcome.Scan?.Offers ?? [])
                .Select(offer => new ResultColumn($"rank_{offer.Rank}", offer.Partition.Labels.ToArray())),
        ];
    }
}
