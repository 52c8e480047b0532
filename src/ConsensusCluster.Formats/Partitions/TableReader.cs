using System.Runtime.InteropServices;
using ConsensusCluster.Core;

namespace ConsensusCluster.Formats;

/// <summary>Reads a table with a row a vertex and a column a partition. Pairs and Infomap's .clu are such tables.</summary>
internal static class TableReader
{
    public static PartitionFile Read(TextInput input, Sample sample, TableLayout layout, InputRequest request, List<string> notes)
    {
        long rowsAtLeast = (input.Length ?? 0) / (sample.LongestLine + 10 + layout.Names.Length);
        Limits.CheckSize(request, input.Name, 0, rowsAtLeast, 0, layout.Labels.Count);
        int[] sources = [.. layout.Labels];
        LabelColumn[] columns = Array.ConvertAll(sources, column =>
            new LabelColumn(input.Name, layout.HasHeader || sources.Length > 1 ? layout.Names[column] : "", request.MissingLabels, new List<int>((int)rowsAtLeast)));

        var fields = sample.NewFields();
        var codes = new IdCodes();
        var comments = new SkippedComments();
        List<int> ids = [], lines = [];
        int needed = Math.Max(layout.IdColumn, sources.Max()) + 1;
        input.SkipLines(layout.FirstLine - 1);
        while (input.TryReadLine(out ReadOnlySpan<byte> line))
        {
            long number = input.Line;
            if (comments.Skips(line, number) && !(layout.IdColumn != 0 && Token.Trim(line).StartsWith("#N/A"u8)))
            {
                continue;
            }

            fields.SplitRecord(input, line);
            int width = fields.Width;
            if (width == 0 && (layout.IdColumn >= 0 || fields.Count < needed))
            {
                continue;
            }

            // With spaces for separators, a gap anywhere shifts the labels after it, so only a lone label may be absent.
            bool isShort = sample.Separator == Fields.Whitespace ? width < layout.Names.Length && layout.Names.Length > 2 : fields.Count < needed;
            if (width > layout.Names.Length || isShort)
            {
                throw new InputException(input.Name, number, $"expected {layout.Names.Length} fields, but found {(isShort ? fields.Count : width)}; "
                    + (isShort ? "write NA for a missing label" : "a name or label that holds the separator needs quotes")
                    + " (read as a table; --partition-format changes that)");
            }

            if (layout.IdColumn >= 0)
            {
                ids.Add(fields[layout.IdColumn].IsEmpty ? throw new InputException(input.Name, number, "this row has no vertex id") : codes.Add(fields[layout.IdColumn]));
            }

            lines.Add((int)number);
            for (int i = 0; i < columns.Length; i++)
            {
                columns[i].Add(fields[sources[i]], number);
            }
        }

        comments.Report(input.Name, notes);
        if (StrayRow(ids, codes) is { } stray)
        {
            notes.Add($"{input.Name}:{lines[stray]}: took {Wording.Id(codes, ids[stray])} as a vertex; if the row holds totals or units, delete it");
        }

        var partitions = new NamedPartition[columns.Length];
        new Parallelism(request.Threads).For(columns.Length, column => partitions[column] = columns[column].Finish());
        return new PartitionFile(input.Name, layout.IdColumn < 0 ? null : Distinct(input.Name, ids, codes, lines), partitions)
        {
            MissingCount = columns.Sum(column => (long)column.MissingCount),
            FirstColumn = layout.Names[sources[0]],
            HasOtherColumns = layout.HasOtherColumns,
            LineOf = row => lines[row],
            Reading = $"read as a table {(layout.HasHeader ? "with" : "without")} a header "
                + $"and {(layout.IdColumn < 0 ? "without ids" : $"with ids in column {layout.IdColumn + 1}")}; "
                + "--table-header, --id-column or --partition-format changes that",
        };
    }

    /// <summary>A last row called Total, or a first or last row whose id is the only name among numbers.</summary>
    private static int? StrayRow(List<int> ids, IdCodes codes) => ids switch
    {
        [.., < 0 and int last] when codes.ToString(last).ToUpperInvariant() is "TOTAL" or "TOTALS" or "GRAND TOTAL" or "SUM" => ids.Count - 1,
        [_, _, .., < 0] when codes.NameCount == 1 => ids.Count - 1,
        [< 0, _, _, ..] when codes.NameCount == 1 => 0,
        _ => null,
    };

    private static IdList Distinct(string file, List<int> ids, IdCodes codes, List<int> lines) =>
        IdList.TryCreate(CollectionsMarshal.AsSpan(ids), codes, out int repeat) ?? throw new InputException(file, lines[repeat],
            $"vertex {Wording.Id(codes, ids[repeat])} is listed twice, first on line {lines[ids.IndexOf(ids[repeat])]}; if the table has no ids, say --id-column none");
}
