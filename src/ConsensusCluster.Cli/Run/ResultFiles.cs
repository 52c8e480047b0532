using System.Runtime.ExceptionServices;
using ConsensusCluster.Core;
using ConsensusCluster.Formats;
using ConsensusCluster.Report;

namespace ConsensusCluster.Cli;

/// <summary>Writes the files and the closing log of a job that has ended.</summary>
/// <param name="output">The files to write.</param>
/// <param name="ids">The user's ids of the vertices.</param>
/// <param name="dataFiles">The files that the report's title names.</param>
/// <param name="log">The log.</param>
internal sealed class ResultFiles(OutputSettings output, VertexIds ids, IEnumerable<string> dataFiles, EventLog log)
{
    /// <summary>Writes all. The report comes last, so that nothing else is lost if it fails.</summary>
    /// <param name="outcome">What to write.</param>
    /// <param name="writeResults">Writes the result and any further tables.</param>
    public void Write(Outcome outcome, Action writeResults)
    {
        log.Activity("writing");
        MakeRoom();
        outcome.Clock.Time("write", writeResults);
        if (output.Summary is not null)
        {
            FieldList summary = outcome.Summary();
            MakeRoom();
            AtomicFile.Write(output.Summary, stream => JsonFields.Write(stream, summary, indented: true));
        }

        ExceptionDispatchInfo? failure = null;
        try
        {
            WriteReport(outcome);
        }
        catch (Exception error)
        {
            log.Warn("the report failed, and the result is written without it");
            failure = ExceptionDispatchInfo.Capture(error);
        }

        ClosingLog.Write(outcome, output, log);
        failure?.Throw();
    }

    public void Write(ConsensusOutcome outcome)
    {
        outcome.FileOfGroup = output.ResultOf;
        Write(outcome, () =>
        {
            for (int group = 0; group < outcome.Answers.Count; group++)
            {
                WriteAnswer(outcome.Answers[group], group);
            }

            if (output.Profiles is not null)
            {
                TableWriter.Write(output.Profiles, outcome.ProfileTable!, ids);
            }

            if (output.Format == ResultFormat.Clusters && outcome.Scan?.Offers.Count > 1)
            {
                log.Note("a .soln file holds only the recommended scale; a table has a column for each offer");
            }
        });
    }

    /// <summary>Writes to the file of a group's result, or to standard output if it has none.</summary>
    public void WriteResult(int group, Action<Stream> write)
    {
        if (output.ResultOf(group) is string path)
        {
            AtomicFile.Write(path, write);
            return;
        }

        log.EndActivity();
        using Stream stream = Console.OpenStandardOutput();
        write(stream);
    }

    // The regions of dead arrays count against a capped heap, and writing makes many small objects.
    private static void MakeRoom() => Garbage.ReturnSpare(above: MemoryPlan.Available / 3 * 2);

    private static string CommandText() =>
        string.Join(' ', ["consensus", .. Environment.GetCommandLineArgs().Skip(1).Select(Quote)]);

    private static string Quote(string word) =>
        word.Length > 0 && word.All(letter => char.IsAsciiLetterOrDigit(letter) || "-_./:=,+@%".Contains(letter))
            ? word
            : $"'{word.Replace("'", "'\\''")}'";

    private void WriteAnswer(Answer answer, int group)
    {
        if (group == 0 || output.ResultOf(group) is not null)
        {
            WriteResult(group, output.Format == ResultFormat.Clusters
                ? stream => ResultWriter.Write(stream, output.Format, answer.Partition, ids)
                : stream => TableWriter.Write(stream, output.Format, answer.Table, ids, RowOrder.OfIds));
        }
        else if (group == 1)
        {
            log.Note("only the largest group's consensus is written; with --output FILE the others go beside it");
        }
    }

    private void WriteReport(Outcome outcome)
    {
        if (output.Report is not null)
        {
            MakeRoom();
            string name = Words.Examples(dataFiles.Where(path => path != "-").Select(path => Path.GetFileName(path)));
            var context = new ReportContext(name.Length > 0 ? name : null, vertex => ids[vertex])
            {
                Command = CommandText(),
            };
            byte[] page = HtmlReport.Render(outcome, context);
            AtomicFile.Write(output.Report, stream => stream.Write(page));
        }
    }
}
