namespace ConsensusCluster.Formats;

/// <summary>Reads a table with a row for each run and a column for each vertex.</summary>
internal static class TransposedTableReader
{
    public static PartitionFile Read(TextInput input, Sample sample, InputRequest request, ColumnChoice choice,
        List<string> notes)
    {
        List<SampleRow> rows = sample.Rows.Count > 0
            ? sample.Rows : throw new InputException(input.Name, "the file lists no vertices");
        if (rows.Count > 2 && 4 * rows[0].Cells.Count(cell => cell.Length > 0) < sample.Width
            && TableOrientation.IsHeader(rows[1]))
        {
            notes.Add($"{input.Name}: skipped {rows[0].Quoted} as a title");
            rows = rows[1..];
        }

        bool hasIds = request.TableHeader ?? (rows.Count > 1 && TableOrientation.IsHeader(rows[0]));
        bool lacksCorner = hasIds && rows[0].Count == rows[^1].Count - 1;
        int skipped = lacksCorner || HasRunNames(rows, hasIds, request) ? 1 : 0;

        // A separator that ends every row is no vertex.
        int unused = skipped + (rows.TrueForAll(row => row.Cells[^1].Length == 0) ? 1 : 0);
        Fields fields = sample.NewFields();
        var comments = new SkippedComments();
        IdList? ids = null;
        List<int> codes = [];
        List<ColumnProfile> runs = [];
        input.SkipLines(rows[0].Line - 1);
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

            if (hasIds && ids is null)
            {
                ids = ReadIds(input, fields, lacksCorner ? 0 : skipped);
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
                ? Token.Decode(fields[0]) : $"{runs.Count + 1}", request.MissingLabels, codes);
            for (int vertex = 0; vertex < count; vertex++)
            {
                run.Add(fields[skipped + vertex], input.Line);
            }

            runs.Add(run.Finish());
        }

        comments.Report(input.Name, notes);
        List<ColumnProfile> picked =
            choice.Pick(input.Name, runs.ConvertAll(run => run.Name), notes).ConvertAll(run => runs[run]);
        if (choice.IsEmpty)
        {
            if (ids is not null && request.Graph is null && OddColumn(ids, picked) is { } odd)
            {
                string doubt = $"column {Wording.Quote(ids[odd])} is unlike the others, "
                    + "and may describe each run instead of being a vertex";
                notes.Add(request.PartitionFormat == PartitionFormat.Transposed ? $"{input.Name}: {doubt}"
                    : throw new InputException(input.Name, rows[0].Line,
                        $"the table has a row for each run, but {doubt}; delete it"));
            }

            new ColumnAudit(input.Name, picked, hasHeader: skipped > 0).CheckRuns();
        }

        return new PartitionFile(input.Name, ids, picked.ConvertAll(run => run.Labels))
        {
            FirstColumn = picked[0].Name,
            HasOtherColumns = picked.Count < runs.Count,
            MissingCount = picked.Sum(run => (long)run.Missing),
            LineOf = _ => hasIds ? rows[0].Line : 0,
            Reading = "read as a row for each run; --partition-format changes that",
        };
    }

    // A score or a count stands before or after the vertices.
    private static int? OddColumn(IdList ids, List<ColumnProfile> runs)
    {
        int[] ends = ids.Count < ColumnProfile.ManyValues ? [] : [0, ids.Count - 1];
        string shape = TopRow.Shape(ids[ids.Count / 2]);
        bool IsSeries() =>
            shape.EndsWith('0') && Enumerable.Range(4, ids.Count - 8).All(column => TopRow.Shape(ids[column]) == shape);
        return StrayRows.OddEnd(runs)
            ?? ends.Where(end => TopRow.Shape(ids[end]) != shape && IsSeries()).Cast<int?>().FirstOrDefault();
    }

    private static bool HasRunNames(List<SampleRow> rows, bool hasIds, InputRequest request)
    {
        if (request.IdColumn is { } given)
        {
            return given != "none";
        }

        List<SampleRow> runs = rows[(hasIds ? 1 : 0)..];
        bool hasCorner = hasIds && (rows[0][0].Length == 0
            || (ColumnWords.NameRun(rows[0][0]) && TopRow.Shape(rows[0][0]) != TopRow.Shape(rows[0][1])));
        bool areNames = runs.TrueForAll(run => !Sample.IsReal(run[0]) && !Sample.IsMissing(run[0])
            && !run.Cells.Skip(1).Contains(run[0]));
        bool countRuns = runs.Count >= 5
            && runs.Index().All(run => run.Item[0] == $"{run.Index + (runs[0][0] == "0" ? 0 : 1)}");
        return hasCorner || countRuns || (areNames && Sample.Distinct(runs, 0) == runs.Count);
    }

    private static IdList ReadIds(TextInput input, Fields fields, int first)
    {
        var names = new IdCodes();
        int[] codes =
            [.. Enumerable.Range(first, Math.Max(0, fields.Width - first)).Select(column => names.Add(fields[column]))];
        return IdList.TryCreate(codes, names, out int repeat)
            ?? throw input.Error($"vertex {Wording.Id(names, codes[repeat])} is listed twice");
    }
}
