using ConsensusCluster.Core;

namespace ConsensusCluster.Formats;

/// <summary>Reads a table with a row for each run and a column for each vertex.</summary>
internal static class TransposedTableReader
{
    public static PartitionFile Read(
        TextInput input, Sample sample, RunRowsLayout layout, InputRequest request, ColumnChoice choice,
        List<Finding> findings)
    {
        int skipped = layout.FirstLabel, unused = skipped + (layout.EndsInSeparator ? 1 : 0);
        Fields fields = sample.NewFields();
        var comments = new SkippedComments();
        IdList? ids = null;
        List<int> codes = [];
        List<ColumnProfile> runs = [];
        while (input.TryReadLine(out ReadOnlySpan<byte> line))
        {
            if (Token.Trim(line).IsEmpty || comments.Skips(line, input.Line))
            {
                continue;
            }

            fields.SplitRecord(input, line);
            if (fields.Width == 0)
            {
                continue;
            }

            if (layout.FirstId is { } first && ids is null)
            {
                ids = ReadIds(input, fields, first);
                continue;
            }

            int count = ids?.Count ?? (runs.Count > 0 ? runs[0].Partition.VertexCount : fields.Count - unused);
            if (fields.Count < count + skipped || fields.Width > count + skipped || count < 1)
            {
                throw input.Error($"expected {Math.Max(1, count) + skipped} fields, but found {fields.Count} "
                    + "(read as a row for each run; --partition-format changes that)");
            }

            Limits.CheckSize(request, input.Name, input.Line, count, 0, runs.Count + 1);
            codes.Clear();
            var run = new LabelColumn(input.Name, skipped > 0
                ? Token.Decode(fields[0]) : $"{runs.Count + 1}", request, request.KeepLabels ? [] : codes);
            for (int vertex = 0; vertex < count; vertex++)
            {
                run.Add(fields[skipped + vertex], input.Line);
            }

            runs.Add(run.Finish());
        }

        comments.Report(input.Name, findings);
        List<ColumnProfile> picked =
            choice.Pick(input.Name, runs.ConvertAll(run => run.Name), findings).ConvertAll(run => runs[run]);
        return new PartitionFile(input.Name, ids, []).With(picked) with
        {
            FirstColumn = picked[0].Name,
            HasOtherColumns = picked.Count < runs.Count,
            LineOf = _ => layout.FirstId is null ? 0 : layout.FirstLine,
            Reading = "read as a row for each run, which --partition-format changes",
        };
    }

    private static IdList ReadIds(TextInput input, Fields fields, int first)
    {
        var names = new IdCodes();
        int[] codes =
            [.. Enumerable.Range(first, Math.Max(0, fields.Width - first)).Select(column => names.Add(fields[column]))];
        return IdList.TryCreate(codes, names, out int repeat)
            ?? throw input.Error($"vertex {names.Quoted(codes[repeat])} is listed twice");
    }
}
