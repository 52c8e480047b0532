namespace ConsensusCluster.Formats;

/// <summary>
/// Tells the text formats of partitions apart. The deciding fact is that a list of communities names each vertex once,
/// while labels repeat.
/// </summary>
internal static class PartitionSniffer
{
    public static PartitionFormat Detect(TextInput input, Sample sample, InputRequest request, ColumnChoice choice, List<string> notes)
    {
        string extension = FileNames.Extension(input.Name);
        List<SampleRow> all = sample.Rows;
        if (all.Count == 0 || extension.StartsWith(".soln", StringComparison.Ordinal))
        {
            return PartitionFormat.Clusters;
        }

        if (all[0][0].StartsWith("*Vertices", StringComparison.OrdinalIgnoreCase) || all[0][0].Equals("*Partition", StringComparison.OrdinalIgnoreCase))
        {
            return PartitionFormat.Labels;
        }

        bool infomap = sample.Comment.Contains("node", StringComparison.Ordinal) && sample.Comment.Contains("flow", StringComparison.Ordinal);
        if ((extension == ".clu" || infomap) && sample.Width > 1)
        {
            return PartitionFormat.Clu;
        }

        (SampleRow? header, int first) = TableHeader.Find(sample, request.TableHeader, input.Name, null);
        List<SampleRow> rows = all[first..];
        int cells = rows.Sum(row => row.Cells.Count(cell => cell.Length > 0));
        int repeats = cells - rows.SelectMany(row => row.Cells).Where(cell => cell.Length > 0).Distinct().Count();
        bool tabular = extension is ".csv" or ".tsv" || request.TableHeader == true || request.IdColumn is not null || !choice.IsEmpty
            || (header is not null && (header[0].Length == 0 || Array.Exists(header.Cells, cell => HeaderWords.IsId(cell) || HeaderWords.IsLabel(cell))));
        if (rows.Count == 0)
        {
            return PartitionFormat.Table;
        }

        if (rows.TrueForAll(row => row.Count == 1) && (first == 0 || repeats > 0 || tabular || !Sample.IsWhole(all[0][0])))
        {
            return repeats > 0 || tabular || !HasWiderLine(input) ? PartitionFormat.Labels : PartitionFormat.Clusters;
        }

        if (sample.Separator == Fields.Whitespace && IsPhrases(sample, rows, extension))
        {
            return PartitionFormat.Labels;
        }

        if (sample.Width == 1 && 2 * repeats > cells)
        {
            return PartitionFormat.Labels;
        }

        bool rectangular = rows.TrueForAll(row => row.Count == sample.Width);
        bool headed = header is not null && header.Count > 1 && !Array.Exists(header.Cells, Sample.IsWhole) && Sample.IsWhole(rows[^1].Cells[^1]);
        bool manyRepeats = 4 * repeats > cells;

        // A lone repeat in wide rows of numbers is rather a vertex listed twice.
        bool labelsRepeat = (manyRepeats || sample.Width == 2 || !Sample.IsWhole(rows[0][0]))
            && Enumerable.Range(0, sample.Width).Any(column => Sample.Distinct(rows, column) < rows.Count);
        if ((tabular && (rectangular || header is not null || repeats > 0))
            || (rectangular && (headed || labelsRepeat || (repeats > 0 && CountsRows(rows))))
            || (manyRepeats && 2 * sample.UsualRows > rows.Count))
        {
            return PartitionFormat.Table;
        }

        if (rectangular && rows.Count > 1 && repeats == 0)
        {
            notes.Add($"{input.Name}: read as one cluster a line, since no value comes twice; --partition-format table reads a vertex a line");
        }

        return PartitionFormat.Clusters;
    }

    /// <summary>Whether the first column holds the numbers from 0 or 1 on, in any order.</summary>
    private static bool CountsRows(List<SampleRow> rows)
    {
        HashSet<string> ids = [.. rows.Select(row => row[0])];
        return rows.Count > 1 && Enumerable.Range(ids.Contains("0") ? 0 : 1, rows.Count).All(id => ids.Contains($"{id}"));
    }

    // Labels such as "CD4 T cell", one a line: whole lines repeat, and they are not numbers.
    private static bool IsPhrases(Sample sample, List<SampleRow> rows, string extension) =>
        (extension is ".csv" or ".tsv" || 2 * Sample.Distinct(rows, 0) <= rows.Count)
        && rows.Select(row => string.Join(' ', row.Cells)).Distinct().Count() < rows.Count
        && !sample.ColumnIs(0, Sample.IsReal);

    // Distinct single values may be the small communities at the top of a list whose larger ones come later.
    private static bool HasWiderLine(TextInput input)
    {
        ReadOnlySpan<byte> text = input.Peek(Limits.LineBytes / 2);
        for (int end; (end = text.IndexOf((byte)'\n')) >= 0; text = text[(end + 1)..])
        {
            ReadOnlySpan<byte> line = Token.Trim(text[..end]);
            if (line.IndexOfAny((byte)' ', (byte)'\t') > 0 && !Token.IsComment(line) && !(line[0] == '"' && line.Count((byte)'"') == 2 && line[^1] == '"'))
            {
                return true;
            }
        }

        return false;
    }
}
