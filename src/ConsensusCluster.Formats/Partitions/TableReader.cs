using System.Runtime.InteropServices;
using ConsensusCluster.Core;

namespace ConsensusCluster.Formats;

/// <summary>
/// Reads one table with a row for each vertex and a column for each partition. Pairs, and Infomap's .clu and .tree, are
/// such tables.
/// </summary>
internal sealed class TableReader(TextInput input, Sample sample, TableLayout layout, InputRequest request,
    List<string> notes)
{
    private readonly IdCodes codes = new();
    private readonly List<int> ids = [], lines = [];

    private string File => input.Name;

    public PartitionFile Read()
    {
        long rowsAtLeast = (input.Length ?? 0) / (sample.LongestLine + 10 + layout.Names.Length);
        Limits.CheckSize(request, File, 0, rowsAtLeast, 0, layout.Labels.Count);
        bool areNamed = layout.HasHeader || layout.Labels.Count > 1;
        int[] sources = [.. layout.Labels, .. Witnesses()];
        LabelColumn[] columns = [.. sources.Select((column, i) => new LabelColumn(
            File, areNamed ? layout.Names[column] : "", i < layout.Labels.Count
                ? request.MissingLabels : MissingLabels.Alone,
            new List<int>((int)rowsAtLeast)))];
        ReadRows(columns, sources);
        LabelColumn first = columns[0];
        var profiles = new ColumnProfile[columns.Length];
        new Parallelism(request.Threads)
            .For(columns.Length, column => (profiles[column], columns[column]) = (columns[column].Finish(), null!));
        IdList? distinct = layout.IdColumn < 0 ? null
            : IdList.TryCreate(CollectionsMarshal.AsSpan(ids), codes, out int repeat) ?? throw ListedTwice(repeat);
        if (distinct is null || (distinct.RangeStart is not null && layout.Names[layout.IdColumn].Length == 0))
        {
            CheckNotStacked([.. profiles]);
        }

        List<ColumnProfile> runs = Runs([.. profiles[..layout.Labels.Count]]);
        CheckEnds(runs);
        List<int> lineOfRow = lines;
        return new PartitionFile(File, distinct, runs.ConvertAll(run => run.Labels))
        {
            MissingCount = runs.Sum(run => (long)run.Missing),
            FirstColumn = layout.Names[layout.Labels[Array.IndexOf(profiles, runs[0])]],
            HasOtherColumns = layout.HasOtherColumns,
            LineOf = row => lineOfRow[row],
            LabelOf = first.LabelOf,
            Reading = layout.IsTree ? "read as Infomap's tree"
                : $"read as a table {(layout.HasHeader ? "with" : "without")} a header "
                + $"and {(layout.IdColumn < 0 ? "without ids" : $"with ids in column {layout.IdColumn + 1}")}; "
                + "--table-header, --id-column or --partition-format changes that",
        };
    }

    /// <summary>The columns that were not picked, where only they can show that the table is stacked.</summary>
    private IEnumerable<int> Witnesses() =>
        !layout.IsGuessed && layout.Names.Length <= StackedTable.MostColumns
            && (layout.IdColumn < 0 || layout.Names[layout.IdColumn].Length == 0)
            ? Enumerable.Range(0, layout.Names.Length).Except([layout.IdColumn, .. layout.Labels]) : [];

    private void ReadRows(LabelColumn[] columns, int[] sources)
    {
        int idColumn = layout.IdColumn, needed = Math.Max(idColumn, layout.Labels.Max()) + 1;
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
                ids.Add(fields[idColumn].IsEmpty ? throw new InputException(File, number, "this row has no vertex id")
                    : codes.Add(fields[idColumn]));
            }

            lines.Add((int)number);
            for (int i = 0; i < columns.Length; i++)
            {
                ReadOnlySpan<byte> label = fields[sources[i]];
                columns[i]
                    .Add(layout.IsTree && label.IndexOf((byte)':') is > 0 and int top ? label[..top] : label, number);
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
        string advice = isShort
            ? "write NA for a missing label" : "a name or label that holds the separator needs quotes";
        throw new InputException(File, line, mayOverlap && expected == 2 && !isShort
            ? $"expected 2 fields, but found {width}: vertex {Wording.Quote(fields[0])} seems to lie in {width - 1} "
                + $"clusters, and {ColumnAudit.NoOverlap}"
            : $"expected {expected} fields, but found {(isShort ? fields.Count : width)}; "
                + (mayOverlap ? $"if a row lists all the clusters of its vertex, {ColumnAudit.NoOverlap}; otherwise "
                    : "")
                + $"{advice} (read as a table; --partition-format changes that)");
    }

    // A grid of pixels looks stacked too, so a column that the user picked is refused only beside one that counts runs.
    private void CheckNotStacked(List<ColumnProfile> columns)
    {
        if (StackedTable.Fault(columns) is not { } fault || (!layout.IsGuessed && columns.Count == layout.Labels.Count))
        {
            return;
        }

        bool isSure = layout.IsGuessed || columns.Exists(column => ColumnWords.NameListOfRuns(column.Name));
        notes.Add(isSure ? throw new InputException(File, fault) : $"{File}: read each row as a vertex, but {fault}");
    }

    private void CheckEnds(List<ColumnProfile> runs)
    {
        bool isOpen = request.PartitionFormat == PartitionFormat.Auto;
        if (isOpen && StrayRows.OddEnd(runs) is { } row && (ids.Count == 0 ? runs.Count > 1 : IsUnlikeNeighbour(row)))
        {
            throw new InputException(File, lines[row], StrayRows.Refusal(runs[0]));
        }

        if (isOpen && request.TableHeader is null && !layout.HasHeader && StrayRows.StartsWithCount(ids))
        {
            throw new InputException(File, lines[0], StrayRows.Count);
        }

        // Every row of a result was a vertex to the run that wrote it.
        if (isOpen && layout.Names is not ["vertex", "cluster", ..] && StrayRows.Heading(ids, codes) is { } odd)
        {
            throw new InputException(File, lines[odd], StrayRows.Refusal(Wording.Id(codes, ids[odd])));
        }

        if (isOpen && !layout.HasHeader && sample.Rows.Find(top => top.Line == lines[0]) is { } first
            && StrayRows.RepeatsHeader(runs, first))
        {
            throw new InputException(File, lines[0], StrayRows.HeaderAgain);
        }

        if (StrayRows.OddId(ids, codes) is { } stray)
        {
            notes.Add($"{File}:{lines[stray]}: took {Wording.Id(codes, ids[stray])} as a vertex; "
                + "if the row holds totals or units, delete it");
        }

        bool IsUnlikeNeighbour(int end) => (runs.Count > 1 || Sample.IsReal(runs[0].LoneWord!))
            && TopRow.Shape(codes.ToString(ids[end])) != TopRow.Shape(codes.ToString(ids[end == 0 ? 1 : end - 1]));
    }

    /// <summary>
    /// The columns that are runs. Where the user did not pick them, empty ones are dropped and the rest checked.
    /// </summary>
    private List<ColumnProfile> Runs(List<ColumnProfile> columns)
    {
        if (layout.IsGuessed)
        {
            Predicate<ColumnProfile> saysNothing = ColumnAudit.SaysNothing(columns, layout.HasHeader);
            List<ColumnProfile> empty = columns.FindAll(saysNothing);
            if (empty.Count > 0 && empty.Count < columns.Count)
            {
                notes.Add($"{File}: passed over {Wording.Count(empty.Count, "column")} without any label"
                    + $"{(empty.Exists(column => column.Rows > 0) ? " or with one word in every row" : "")} "
                    + $"({Wording.Examples(empty.Select(column => column.Name))})");
                columns.RemoveAll(saysNothing);
            }
        }

        var audit = new ColumnAudit(File, columns, layout.HasHeader);
        if (layout.IsGuessed)
        {
            audit.CheckRuns();
        }

        audit.AddNotes(notes);
        if (layout.Names.Length > 2 && columns.Count > 1)
        {
            notes.Add($"{File}: took {Wording.Count(columns.Count, "column")} as partitions "
                + $"({Wording.Examples(columns.Select(column => column.Name), 8)})"
                + (!layout.IsGuessed ? "" : "; --columns picks others")
                + (layout.IsGuessed && columns.Count > Math.Max(lines.Count, 4)
                    ? ", and --partition-format rows takes each row as a run" : ""));
        }

        return columns;
    }

    // --id-column none would make a vertex of each row of a stacked table, so it is offered only for what may be
    // labels.
    private InputException ListedTwice(int repeat)
    {
        string twice =
            $"vertex {Wording.Id(codes, ids[repeat])} is listed twice, first on line {lines[ids.IndexOf(ids[repeat])]}";
        int[] counts = [.. ids.CountBy(id => id).Select(id => id.Value)];
        bool isNamed = layout.HasHeader && HeaderWords.IsId(layout.Names[layout.IdColumn]);
        bool mostRepeat = 2 * counts.Count(count => count > 1) > counts.Length, isNarrow = layout.Names.Length <= 6;
        bool isEven = ids.Count >= 24 && counts.Max() <= 2 * counts.Average();
        string cause = layout.Names.Length > 2 && !layout.IsTree && mostRepeat && (isNamed || (isEven && isNarrow))
                ? StackedTable.Refusal(twice)
            : isNamed || layout.IsTree || layout.Names.Length == 2 || request.IdColumn is not null
                || (isEven && isNarrow)
                ? $"{twice}; each vertex needs one row, and {ColumnAudit.NoOverlap}"
            : layout.Names.Length > ids.Count
                ? $"{twice}; if each row is a run, say --partition-format rows, and if each is a vertex without an id, "
                    + "--id-column none"
            : $"{twice}; if the table has no ids, say --id-column none";
        return new InputException(File, lines[repeat], cause);
    }
}
