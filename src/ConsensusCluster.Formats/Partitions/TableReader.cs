using System.Runtime.InteropServices;
using ConsensusCluster.Core;

namespace ConsensusCluster.Formats;

/// <summary>
/// Reads one table with a row for each vertex and a column for each partition. Pairs, and Infomap's .clu and .tree, are
/// such tables.
/// </summary>
internal sealed class TableReader(TextInput input, Sample sample, TableLayout layout, InputRequest request, List<string> notes)
{
    private readonly IdCodes codes = new();
    private readonly List<int> ids = [], lines = [];

    private string File => input.Name;

    public PartitionFile Read()
    {
        long rowsAtLeast = (input.Length ?? 0) / (sample.LongestLine + 10 + layout.Names.Length);
        Limits.CheckSize(request, File, 0, rowsAtLeast, 0, layout.Labels.Count);
        bool areNamed = layout.HasHeader || layout.Labels.Count > 1;
        LabelColumn[] columns = [.. layout.Labels.Select(column =>
            new LabelColumn(File, areNamed ? layout.Names[column] : "", request.MissingLabels, new List<int>((int)rowsAtLeast)))];
        ReadRows(columns);
        if (StrayRow() is { } stray)
        {
            notes.Add($"{File}:{lines[stray]}: took {Wording.Id(codes, ids[stray])} as a vertex; if the row holds totals or units, delete it");
        }

        var profiles = new ColumnProfile[columns.Length];
        new Parallelism(request.Threads).For(columns.Length, column => (profiles[column], columns[column]) = (columns[column].Finish(), null!));
        IdList? distinct = layout.IdColumn < 0 ? null
            : IdList.TryCreate(CollectionsMarshal.AsSpan(ids), codes, out int repeat) ?? throw ListedTwice(repeat);
        List<ColumnProfile> runs = Runs([.. profiles], distinct);
        List<int> lineOfRow = lines;
        return new PartitionFile(File, distinct, runs.ConvertAll(run => run.Labels))
        {
            MissingCount = runs.Sum(run => (long)run.Missing),
            FirstColumn = layout.Names[layout.Labels[Array.IndexOf(profiles, runs[0])]],
            HasOtherColumns = layout.HasOtherColumns,
            LineOf = row => lineOfRow[row],
            Reading = layout.IsTree ? "read as Infomap's tree"
                : $"read as a table {(layout.HasHeader ? "with" : "without")} a header "
                + $"and {(layout.IdColumn < 0 ? "without ids" : $"with ids in column {layout.IdColumn + 1}")}; "
                + "--table-header, --id-column or --partition-format changes that",
        };
    }

    private void ReadRows(LabelColumn[] columns)
    {
        int[] sources = [.. layout.Labels];
        int idColumn = layout.IdColumn, needed = Math.Max(idColumn, sources.Max()) + 1;
        Fields fields = sample.NewFields();
        var comments = new SkippedComments();
        input.SkipLines(layout.FirstLine - 1);

        // In an .ftree file, links follow the tree.
        while (input.TryReadLine(out ReadOnlySpan<byte> line) && !(layout.IsTree && line.StartsWith("*"u8)))
        {
            long number = input.Line;
            if (!(idColumn != 0 && Token.Trim(line).StartsWith("#N/A"u8)) && comments.Skips(line, number))
            {
                continue;
            }

            fields.SplitRecord(input, line);
            if (fields.Width == 0 && (idColumn >= 0 || fields.Count < needed))
            {
                continue;
            }

            CheckWidth(fields, needed, number);
            if (idColumn >= 0)
            {
                ids.Add(fields[idColumn].IsEmpty ? throw new InputException(File, number, "this row has no vertex id") : codes.Add(fields[idColumn]));
            }

            lines.Add((int)number);
            for (int i = 0; i < columns.Length; i++)
            {
                ReadOnlySpan<byte> label = fields[sources[i]];
                columns[i].Add(layout.IsTree && label.IndexOf((byte)':') is > 0 and int top ? label[..top] : label, number);
            }
        }

        comments.Report(File, notes);
    }

    private void CheckWidth(Fields fields, int needed, long line)
    {
        // With spaces for separators, a gap anywhere shifts the labels after it, so only a lone label may be left out.
        int expected = layout.Names.Length, width = fields.Width;
        bool isShort = sample.Separator == Fields.Whitespace ? width < expected && expected > 2 : fields.Count < needed;
        if (width <= expected && !isShort)
        {
            return;
        }

        bool mayOverlap = (expected == 2 || !layout.HasHeader) && layout.IdColumn == 0
            && Enumerable.Range(1, width - 1).All(field => Numbers.TryParseWhole(fields[field], out _));
        string advice = isShort ? "write NA for a missing label" : "a name or label that holds the separator needs quotes";
        throw new InputException(File, line, mayOverlap && expected == 2 && !isShort
            ? $"expected 2 fields, but found {width}: vertex {Wording.Quote(fields[0])} seems to lie in {width - 1} clusters, and {ColumnAudit.NoOverlap}"
            : $"expected {expected} fields, but found {(isShort ? fields.Count : width)}; "
                + (mayOverlap ? $"if a row lists all the clusters of its vertex, {ColumnAudit.NoOverlap}; otherwise " : "")
                + $"{advice} (read as a table; --partition-format changes that)");
    }

    /// <summary>The columns that are runs. Where the user did not pick them, empty ones are dropped and the rest checked.</summary>
    private List<ColumnProfile> Runs(List<ColumnProfile> columns, IdList? distinct)
    {
        if (layout.IsGuessed)
        {
            List<ColumnProfile> empty = columns.FindAll(column => column.Rows == 0);
            if (empty.Count > 0 && empty.Count < columns.Count)
            {
                notes.Add($"{File}: passed over {Wording.Count(empty.Count, "column")} without any label "
                    + $"({Wording.Examples(empty.Select(column => column.Name))})");
                columns = columns.FindAll(column => column.Rows > 0);
            }

            var audit = new ColumnAudit(File, columns);
            if (distinct is null || (distinct.RangeStart is not null && layout.Names[layout.IdColumn].Length == 0))
            {
                audit.CheckNotStacked();
            }

            audit.CheckRuns();
            if (audit.Strangers() is [_, ..] strangers)
            {
                notes.Add($"{File}: no other column agrees with {ColumnChoice.List(strangers.Select(column => column.Name))}; "
                    + "a sample, batch or condition should not vote, and --columns picks the runs");
            }
        }

        if (layout.Names.Length > 2 && columns.Count > 1)
        {
            notes.Add($"{File}: took {Wording.Count(columns.Count, "column")} as partitions "
                + $"({Wording.Examples(columns.Select(column => column.Name), 8)})"
                + (!layout.IsGuessed ? "" : "; --columns picks others")
                + (layout.IsGuessed && columns.Count > Math.Max(lines.Count, 8) ? ", and --partition-format rows takes each row as a run" : ""));
        }

        return columns;
    }

    /// <summary>A last row called Total, or a first or last row whose id is the only name among numbers.</summary>
    private int? StrayRow() => ids switch
    {
        [.., < 0 and int last] when codes.ToString(last).ToUpperInvariant() is "TOTAL" or "TOTALS" or "GRAND TOTAL" or "SUM" => ids.Count - 1,
        [_, _, .., < 0] when codes.NameCount == 1 => ids.Count - 1,
        [< 0, _, _, ..] when codes.NameCount == 1 => 0,
        _ => null,
    };

    // --id-column none would make a vertex of each row of a stacked table, so it is offered only for what may be labels.
    private InputException ListedTwice(int repeat)
    {
        string twice = $"vertex {Wording.Id(codes, ids[repeat])} is listed twice, first on line {lines[ids.IndexOf(ids[repeat])]}";
        int[] counts = [.. ids.CountBy(id => id).Select(id => id.Value)];
        bool isNamed = layout.HasHeader && HeaderWords.IsId(layout.Names[layout.IdColumn]);
        bool mostRepeat = 2 * counts.Count(count => count > 1) > counts.Length, isNarrow = layout.Names.Length <= 6;
        bool isEven = ids.Count >= 24 && counts.Max() <= 2 * counts.Average();
        string cause = layout.Names.Length > 2 && !layout.IsTree && mostRepeat && (isNamed || (isEven && isNarrow))
                ? ColumnAudit.Stacked(twice)
            : isNamed || layout.IsTree || layout.Names.Length == 2 || request.IdColumn is not null || (isEven && isNarrow)
                ? $"{twice}; each vertex needs one row, and {ColumnAudit.NoOverlap}"
            : layout.Names.Length > ids.Count
                ? $"{twice}; if each row is a run, say --partition-format rows, and if each is a vertex without an id, --id-column none"
            : $"{twice}; if the table has no ids, say --id-column none";
        return new InputException(File, lines[repeat], cause);
    }
}
