using System.Runtime.InteropServices;
using ConsensusCluster.Core;

namespace ConsensusCluster.Formats;

/// <summary>
/// Reads one table with a row for each vertex and a column for each partition. Pairs, and Infomap's .clu and .tree, are
/// such tables.
/// </summary>
internal sealed class TableReader(TextInput input, Sample sample, TableLayout layout, InputRequest request)
{
    private readonly IdCodes codes = new();
    private readonly List<int> ids = [], lines = [];

    private string File => input.Name;

    /// <summary>Reads the table. Its profiles end with those of the witnesses.</summary>
    public PartitionFile Read(List<Finding> findings)
    {
        long rowsAtLeast = (input.Length ?? 0) / (sample.LongestLine + 10 + layout.Names.Length);
        Limits.CheckSize(request, File, 0, rowsAtLeast, 0, layout.Labels.Count);
        bool areNamed = layout.HasHeader || layout.Labels.Count > 1;
        int[] sources = [.. layout.Labels, .. layout.Witnesses];
        LabelColumn[] columns = [.. sources.Select((column, i) => new LabelColumn(
            File, areNamed ? layout.Names[column] : "", i < layout.Labels.Count ? request : new InputRequest(),
            new List<int>((int)rowsAtLeast)))];
        ReadRows(columns, sources).Report(File, findings);
        var profiles = new ColumnProfile[columns.Length];
        new Parallelism(request.Threads)
            .For(columns.Length, column => (profiles[column], columns[column]) = (columns[column].Finish(), null!));
        IdList? distinct = layout.IdColumn < 0 ? null
            : IdList.TryCreate(CollectionsMarshal.AsSpan(ids), codes, out int repeat) ?? throw ListedTwice(repeat);
        List<int> lineOfRow = lines;
        return new PartitionFile(File, distinct, []).With([.. profiles[..layout.Labels.Count]]) with
        {
            Profiles = [.. profiles],
            FirstColumn = layout.Names[layout.Labels[0]],
            HasOtherColumns = layout.HasOtherColumns,
            LineOf = row => lineOfRow[row],
            Reading = layout.IsTree ? "read as Infomap's tree, whose ids --id-column changes"
                : $"read as a table {(layout.HasHeader ? "with" : "without")} a header and "
                + $"{(layout.IdColumn < 0 ? "no ids" : $"ids in column {layout.IdColumn + 1}")}, "
                + "which --table-header and --id-column change",
        };
    }

    private SkippedComments ReadRows(LabelColumn[] columns, int[] sources)
    {
        int idColumn = layout.IdColumn, needed = Math.Max(idColumn, layout.Labels.Max()) + 1;
        Fields fields = sample.NewFields();
        var comments = new SkippedComments();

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

        return comments;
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

        bool mayOverlap = (expected == 2 || !layout.HasHeader) && layout.IdColumn == 0 && width > 1
            && Enumerable.Range(1, width - 1).All(field => Numbers.TryParseWhole(fields[field], out _));
        string remedy = (mayOverlap, isShort) switch
        {
            (true, false) when expected == 2 =>
                $"vertex {Wording.Quote(fields[0])} seems to lie in {width - 1} clusters, and {Wording.NoOverlap}",
            (true, false) => $"if a row lists all the clusters of its vertex, mind that {Wording.NoOverlap}",
            (true, true) => $"write NA for a missing label, and mind that {Wording.NoOverlap}",
            (_, true) => "write NA for a missing label",
            _ => "a name or label that holds the separator needs quotes",
        };
        throw new InputException(File, line,
            $"expected {expected} fields, but found {(isShort ? fields.Count : width)} (read as a table); {remedy}");
    }

    // --id-column none would make a vertex of each row of a stacked table, so it is offered only for what may be
    // labels.
    private InputException ListedTwice(int repeat)
    {
        string twice =
            $"vertex {codes.Quoted(ids[repeat])} is listed twice, first on line {lines[ids.IndexOf(ids[repeat])]}";
        int[] counts = [.. ids.CountBy(id => id).Select(id => id.Value)];
        bool isNamed = layout.HasHeader && Vocabulary.IsId(layout.Names[layout.IdColumn]);
        bool mostRepeat = 2 * counts.Count(count => count > 1) > counts.Length, isNarrow = layout.Names.Length <= 6;
        bool isEven = ids.Count >= 24 && counts.Max() <= 2 * counts.Average();
        bool areIds = isNamed || (isEven && isNarrow);
        return new InputException(File, lines[repeat], layout.Names.Length switch
        {
            > 2 when areIds && mostRepeat && !layout.IsTree => Wording.Stacked(twice),
            int width when areIds || width == 2 || layout.IsTree || request.IdColumn is not null =>
                $"{twice}; each vertex needs one row, and {Wording.NoOverlap}",
            int width when width > ids.Count =>
                $"{twice}; say --partition-format rows if each row is a run, or --id-column none if there are no ids",
            _ => $"{twice}; if the table has no ids, say --id-column none",
        });
    }
}
