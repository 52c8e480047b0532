using ConsensusCluster.Core;
using ConsensusCluster.Formats;

namespace ConsensusCluster.Cli;

/// <summary>Checks a job's output paths before it starts, and writes its files when it ends.</summary>
internal sealed class ResultFiles(RunSettings settings, EventLog log)
{
    private OutputSettings Output => settings.Output;

    public void CheckWritable()
    {
        List<string> used = [];
        foreach (string? path in (string?[])[settings.Input.Graph, settings.Input.Truth, .. settings.Input.Partitions])
        {
            used.Add(string.IsNullOrEmpty(path) ? "" : Path.GetFullPath(path));
        }

        settings.Detect.Saved?.CheckWritable();
        Claim(settings.Detect.Saved?.Path, used);
        foreach (string? path in (string?[])[Output.ResultOf(0), Output.Summary, Output.Report])
        {
            if (path is not null)
            {
                AtomicFile.CheckWritable(path);
                Claim(path, used);
            }
        }
    }

    public void WriteResults(RunOutcome outcome, byte[]? report)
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

        if (Output.Report is not null)
        {
            AtomicFile.Write(Output.Report, stream => stream.Write(report));
        }
    }

    public void WriteSummary(RunOutcome outcome)
    {
        if (Output.Summary is not null)
        {
            AtomicFile.Write(Output.Summary, stream => JsonFields.Write(stream, JsonSummary.Of(outcome), indented: true));
        }
    }

    private static void Claim(string? path, List<string> used)
    {
        if (path is null || path.StartsWith("/dev/", StringComparison.Ordinal))
        {
            return;
        }

        string full = Path.GetFullPath(path);
        if (used.Contains(full))
        {
            throw new InputException(path, "is named for two purposes in this job, and writing it would lose the other; choose another name");
        }

        used.Add(full);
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

        return [new ResultColumn("confidence", confidence), new ResultColumn("runner_up", runnersUp)];
    }
}
