using System.Globalization;
using ConsensusCluster.Core;

namespace ConsensusCluster.Formats;

/// <summary>Tells from the first rows of a table where it keeps its ids and its labels.</summary>
internal sealed class TableSniffer(string file, Sample sample, InputRequest request, List<Finding> findings)
{
    private const int RowsToJudge = 10;
    private const StringSplitOptions Trimmed = StringSplitOptions.TrimEntries | StringSplitOptions.RemoveEmptyEntries;

    /// <summary>Infomap's tree: a path, a flow, a name and, in all but its oldest versions, the id.</summary>
    public TableLayout OfTree()
    {
        SampleRow first = sample.Rows[0];
        string[] commented = sample.Comment.Split(' ', StringSplitOptions.RemoveEmptyEntries);
        string[] usual = first.Count == 3 ? ["path", "flow", "name"] : ["path", "flow", "name", "node_id"];
        string[] names = commented.Length == first.Count && commented is ["path", ..] ? commented : usual;
        int id = Array.IndexOf(names, "node_id") is >= 0 and int named ? named : names.Length - 1;
        return new TableLayout(first.Line, names, HasHeader: false, GivenIdColumn(names) ?? id, [0]) { IsTree = true };
    }

    public RunRowsLayout OfRunRows()
    {
        int top = 0;
        if (sample.Rows is [var title, var next, _, ..] && 4 * title.Cells.Count(cell => cell.Length > 0) < sample.Width
            && TableOrientation.IsHeader(next))
        {
            findings.Note(file, "title", $"skipped {title.Quoted} as a title");
            top = 1;
        }

        List<SampleRow> rows = sample.Rows[top..];
        bool hasIds = request.TableHeader ?? (rows.Count > 1 && TableOrientation.IsHeader(rows[0]));
        bool lacksCorner = hasIds && rows[0].Count == rows[^1].Count - 1;
        bool hasNames = hasIds ? HasRunNames(rows[0], sample.From(top + 1)) : HasRunNames(null, sample.From(top));
        int firstLabel = lacksCorner || hasNames ? 1 : 0;
        int firstId = lacksCorner ? 0 : firstLabel;
        return new(rows[0].Line, hasIds ? firstId : null, firstLabel, rows.TrueForAll(row => row.Cells[^1] == ""));
    }

    public TableLayout OfVertexRows(PartitionFormat format, TableHeader top, ColumnChoice choice)
    {
        SampleRow? header =
            top.Row ?? (request.TableHeader != false && format != PartitionFormat.Clu ? CommentedHeader() : null);
        SampleTable body = sample.From(top.FirstRow);
        long firstLine =
            body.Rows is [var first, ..] ? first.Line : throw new InputException(file, "the file lists no vertices");
        if (format == PartitionFormat.Clu && request.IdColumn is null
            && sample.Comment.TrimStart().StartsWith("state_id", StringComparison.Ordinal))
        {
            throw new InputException(file, firstLine, "its rows are Infomap's states, of which a vertex may have "
                + $"several, and {Wording.NoOverlap}; --id-column 1 takes the states as the vertices");
        }

        string[] names = ColumnNames(header, body);
        Limits.CheckSize(request, file, firstLine, 0, 0, names.Length - 1);
        bool isPairs = format is PartitionFormat.Pairs or PartitionFormat.Clu;
        int? named = header is not null ? NamedIdColumn(names, body) : null;
        named ??= header is null && isPairs ? 0 : null;
        int id = GivenIdColumn(names) ?? named ?? GuessIdColumn(names, header is not null, body);
        List<int> offered = [.. Enumerable.Range(0, names.Length)
            .Where(column => column != id && (names[column].Length > 0 || (column > 0 && !body[column].IsBlank)))];
        List<int> usual = isPairs ? offered[..Math.Min(1, offered.Count)] : DefaultColumns(names, offered);
        offered = choice.IsEmpty ? usual : offered;
        List<int> labels =
            choice.Pick(file, offered.ConvertAll(column => names[column]), findings)
                .ConvertAll(picked => offered[picked]);
        bool mayBeStacked = !choice.IsEmpty && names.Length <= StackedTable.MostColumns && (id < 0 || names[id] == "");
        return new TableLayout(firstLine, names, header is not null, id, labels)
        {
            Witnesses = mayBeStacked ? [.. Enumerable.Range(0, names.Length).Except([id, .. labels])] : [],
            HasOtherColumns = usual.Except(labels).Any(),
            IsGuessed = choice.IsEmpty,
        };
    }

    /// <summary>The column that the header gives to the ids, if it does.</summary>
    private static int? NamedIdColumn(string[] names, SampleTable body)
    {
        // pandas and R put row numbers first, even where another column has the ids.
        bool counts = names[0].Length == 0 && body[0].Cells[0] is "0" or "1" && body[0].Cells.All(Sample.IsWhole);
        if (names[0].Length == 0 ? !counts : Vocabulary.IsId(names[0]))
        {
            return 0;
        }

        bool namesFollow = counts && names.Length > 2 && body.Rows.Count > 2 && !Sample.IsReal(body[1].Cells[0])
            && Sample.Shape(names[1]) != Sample.Shape(names[2]);
        int unique = Enumerable.Range(1, names.Length - 1).FirstOrDefault(column =>
            (Vocabulary.IsId(names[column]) || (namesFollow && column == 1)) && !body[column].Repeats);

        // A column of vertices that repeats is a fault to report, unless the first column can stand in for it.
        int repeating = counts || body[0].Repeats ? Array.FindIndex(names, Vocabulary.NamesVertices) : -1;
        return (unique, repeating) switch
        {
            ( > 0, _) => unique,
            (_, > 0) => repeating,
            _ => counts ? 0 : null,
        };
    }

    // Our own results, and Gephi's table of nodes, have one partition among other columns.
    private static List<int> DefaultColumns(string[] names, List<int> offered) => names switch
    {
        ["vertex", "cluster", ..] when names.Skip(2).All(IsOfResult) => [1],
        ["Id", "Label", _, ..] => offered.FindAll(column => names[column] is not ("Label" or "timeset")),
        _ => offered,
    };

    private static bool IsOfResult(string name) =>
        name is "confidence" or "runner_up" || name.StartsWith("rank_", StringComparison.Ordinal);

    // NumPy writes its header as a comment.
    private SampleRow? CommentedHeader() =>
        sample.Comment.Split((char)sample.Separator, Trimmed)
            is [var first, ..] cells && cells.Length == sample.Width && Vocabulary.IsId(first) ? new(0, cells) : null;

    private string[] ColumnNames(SampleRow? header, SampleTable body)
    {
        int width = sample.Rows.Count > 2 ? sample.Width : body.Rows[0].Count;
        if (header is null)
        {
            return [.. Enumerable.Range(0, width)
                .Select(column => column > 1 && body[column].IsBlank ? "" : $"{column + 1}")];
        }

        // A separator that ends each row but not the header must not shift the names, as R's missing corner does.
        return header.Count == width - 1 && !body[width - 1].IsBlank ? ["", .. header.Cells] : header.Cells;
    }

    private int? GivenIdColumn(string[] names) => request.IdColumn switch
    {
        null => null,
        string given when names.Contains(given) => Array.IndexOf(names, given),
        "none" => -1,
        string given when int.TryParse(given, NumberStyles.None, CultureInfo.InvariantCulture, out int number)
            && number >= 1 && number <= names.Length => number - 1,
        string given => throw new InputException(file,
            $"--id-column {Wording.Quote(given)} is none of the columns {Wording.List(names)}"),
    };

    private int GuessIdColumn(string[] names, bool hasHeader, SampleTable body)
    {
        // A few repeats are a fault to report. Many show a column of labels, and so do as many as the others have.
        (int distinct, int rows, Setting flag) = (body[0].Distinct, body.Rows.Count, Setting.Option("id-column"));
        bool isLikeOthers = names.Length > 2 && ((hasHeader && names.Take(2).All(Vocabulary.NamesRun))
            || (distinct < rows && rows > 4 && Math.Min(body[1].Distinct, body[2].Distinct) > 0.8 * distinct));
        if (!isLikeOthers && distinct > (hasHeader ? 0.75 : 0.5) * rows)
        {
            return 0;
        }

        // Among many columns, distinct numbers may be a run that left every vertex alone.
        for (int column = 1; column < names.Length && rows >= RowsToJudge && !isLikeOthers; column++)
        {
            if ((names.Length == 2 || names[column] == "" || !Sample.IsReal(body.Rows[0][column]))
                && !body[column].Repeats)
            {
                findings.Note(file, "id_column",
                    $"took column {column + 1} as the vertex ids, since the first repeats; {flag} changes that");
                return column;
            }
        }

        findings.Note(file, "id_column", $"the first column {(distinct < rows ? "repeats" : "is named as a run")}, "
            + $"so it was read as labels and the rows as vertices in order; {flag} changes that");
        return -1;
    }

    private bool HasRunNames(SampleRow? ids, SampleTable runs)
    {
        if (request.IdColumn is { } given)
        {
            return given != "none";
        }

        string[] first = runs[0].Cells;
        bool hasCorner = ids is not null
            && (ids[0].Length == 0 || (Vocabulary.NamesRun(ids[0]) && Sample.Shape(ids[0]) != Sample.Shape(ids[1])));
        bool areNames = runs.Rows.TrueForAll(run =>
            !Sample.IsReal(run[0]) && !Sample.IsMissing(run[0]) && !run.Cells.Skip(1).Contains(run[0]));
        bool countRuns =
            first.Length >= 5 && first.Index().All(run => run.Item == $"{run.Index + (first[0] == "0" ? 0 : 1)}");
        return hasCorner || countRuns || (areNames && !runs[0].Repeats);
    }
}
