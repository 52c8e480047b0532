using System.Globalization;

namespace ConsensusCluster.Formats;

/// <summary>Where a label table keeps what, told from its first rows.</summary>
/// <param name="FirstLine">The line of the first row of data.</param>
/// <param name="Names">The name of each column; without a header, its number from 1.</param>
/// <param name="HasHeader">Whether the names come from the file.</param>
/// <param name="IdColumn">The column of vertex ids, or -1 if the rows are simply in vertex order.</param>
/// <param name="Labels">The columns to read as partitions.</param>
internal sealed record TableLayout(long FirstLine, string[] Names, bool HasHeader, int IdColumn, List<int> Labels)
{
    private const int RowsToJudge = 10;

    /// <summary>Whether columns that would be read by default were not picked.</summary>
    public bool HasOtherColumns { get; init; }

    /// <summary>Whether the columns were taken without the user's word, so that they may hold anything.</summary>
    public bool IsGuessed { get; init; }

    /// <summary>Whether the labels are paths such as <c>2:1:7</c>, of which the top level counts.</summary>
    public bool IsTree { get; init; }

    /// <summary>Whether this is a consensus that an earlier job wrote.</summary>
    public bool IsResult => Names is ["vertex", "cluster", "confidence", ..];

    /// <summary>Infomap's tree: a path, a flow, a name and, in all but its oldest versions, the id.</summary>
    public static TableLayout OfTree(string file, Sample sample)
    {
        SampleRow first = sample.Rows.Count > 0
            ? sample.Rows[0] : throw new InputException(file, "the file lists no vertices");
        string[] commented = sample.Comment.Split(' ', StringSplitOptions.RemoveEmptyEntries);
        string[] names = commented.Length == first.Count && commented is ["path", ..] ? commented
            : first.Count == 3 ? ["path", "flow", "name"] : ["path", "flow", "name", "node_id"];
        int id = Array.IndexOf(names, "node_id") is >= 0 and int named ? named : names.Length - 1;
        return new TableLayout(first.Line, names, HasHeader: false, id, [0]) { IsTree = true };
    }

    public static TableLayout Detect(
        string file, Sample sample, PartitionFormat format, InputRequest request, ColumnChoice choice,
            List<string> notes)
    {
        (SampleRow? header, int first, List<string> doubts) = TableHeader.Find(sample, request, file);
        notes.AddRange(doubts);
        header ??= request.TableHeader != false && format != PartitionFormat.Clu ? CommentedHeader(sample) : null;
        List<SampleRow> rows = sample.Rows[first..];
        if (rows.Count == 0)
        {
            throw new InputException(file, "the file lists no vertices");
        }

        if (format == PartitionFormat.Clu && request.IdColumn is null
            && sample.Comment.TrimStart().StartsWith("state_id", StringComparison.Ordinal))
        {
            throw new InputException(file, rows[0].Line,
                "its rows are Infomap's states, of which a vertex may have several, and "
                + $"{ColumnAudit.NoOverlap}; --id-column 1 takes the states as the vertices");
        }

        string[] names = ColumnNames(sample, header, rows);
        Limits.CheckSize(request, file, rows[0].Line, 0, 0, names.Length - 1);
        bool isPairs = format is PartitionFormat.Pairs or PartitionFormat.Clu;
        int id = request.IdColumn is { } given ? GivenIdColumn(file, given, names)
            : isPairs && header is null ? 0
            : NamedIdColumn(names, header, rows) ?? GuessIdColumn(file, names, header, rows, notes);
        List<int> offered = [.. Enumerable.Range(0, names.Length)
            .Where(column => column != id && (names[column].Length > 0 || (column > 0 && !IsEmpty(rows, column))))];
        List<int> usual = isPairs ? offered[..Math.Min(1, offered.Count)] : DefaultColumns(names, offered);
        offered = choice.IsEmpty ? usual : offered;
        List<int> labels =
            choice.Pick(file, offered.ConvertAll(column => names[column]), notes).ConvertAll(picked => offered[picked]);
        return new TableLayout(rows[0].Line, names, header is not null, id, labels)
        {
            HasOtherColumns = usual.Except(labels).Any(),
            IsGuessed = choice.IsEmpty,
        };
    }

    // NumPy writes its header as a comment.
    private static SampleRow? CommentedHeader(Sample sample) =>
        sample.Comment.Split((char)sample.Separator,
            StringSplitOptions.TrimEntries | StringSplitOptions.RemoveEmptyEntries)
            is [var first, ..] cells && cells.Length == sample.Width && HeaderWords.IsId(first)
                ? new SampleRow(0, cells) : null;

    private static string[] ColumnNames(Sample sample, SampleRow? header, List<SampleRow> rows)
    {
        int width = sample.Rows.Count > 2 ? sample.Width : rows[0].Count;
        if (header is null)
        {
            return [.. Enumerable.Range(0, width)
                .Select(column => column > 1 && IsEmpty(rows, column) ? ""
                    : (column + 1).ToString(CultureInfo.InvariantCulture))];
        }

        // A separator that ends each row but not the header must not shift the names, as R's missing corner does.
        bool lacksCorner = header.Count == width - 1 && !IsEmpty(rows, width - 1);
        return lacksCorner ? ["", .. header.Cells] : header.Cells;
    }

    private static bool IsEmpty(List<SampleRow> rows, int column) => rows.TrueForAll(row => row[column].Length == 0);

    private static bool IsUnique(List<SampleRow> rows, int column) => Sample.Distinct(rows, column) == rows.Count;

    private static int GivenIdColumn(string file, string given, string[] names) =>
        Array.IndexOf(names, given) is >= 0 and int named ? named
        : given == "none" ? -1
        : int.TryParse(given, NumberStyles.None, CultureInfo.InvariantCulture, out int number) && number >= 1
            && number <= names.Length
            ? number - 1
        : throw new InputException(file,
            $"--id-column {Wording.Quote(given)} is none of the columns {ColumnChoice.List(names)}");

    /// <summary>The column that the header gives to the ids, if it does.</summary>
    private static int? NamedIdColumn(string[] names, SampleRow? header, List<SampleRow> rows)
    {
        if (header is null)
        {
            return null;
        }

        // pandas and R put row numbers first, even where another column has the ids.
        bool counts = names[0].Length == 0 && rows[0][0] is "0" or "1"
            && rows.TrueForAll(row => Sample.IsWhole(row[0]));
        if (names[0].Length == 0 ? !counts : HeaderWords.IsId(names[0]))
        {
            return 0;
        }

        bool namesFollow = counts && names.Length > 2 && rows.Count > 2 && !Sample.IsReal(rows[0][1])
            && TopRow.Shape(names[1]) != TopRow.Shape(names[2]);
        int unique = Enumerable.Range(1, names.Length - 1)
            .FirstOrDefault(column => (HeaderWords.IsId(names[column]) || (namesFollow && column == 1))
                && IsUnique(rows, column));

        // A column of vertices that repeats is a fault to report, unless the first column can stand in for it.
        int repeating = counts || !IsUnique(rows, 0) ? Array.FindIndex(names, ColumnWords.NameVertices) : -1;
        return unique > 0 ? unique : repeating > 0 ? repeating : counts ? 0 : null;
    }

    private static int GuessIdColumn(string file, string[] names, SampleRow? header, List<SampleRow> rows,
        List<string> notes)
    {
        // A few repeats are a fault to report. Many show a column of labels, and so do as many as the other columns
        // have.
        int distinct = Sample.Distinct(rows, 0);
        bool isLikeOthers = names.Length > 2
            && ((header is not null && ColumnWords.NameRun(names[0]) && ColumnWords.NameRun(names[1]))
            || (distinct < rows.Count && rows.Count > 4
                && Enumerable.Range(1, 2).All(column => Sample.Distinct(rows, column) > 0.8 * distinct)));
        if (!isLikeOthers && (header is null ? 2 * distinct > rows.Count : 4 * distinct > 3 * rows.Count))
        {
            return 0;
        }

        // Among many columns, distinct numbers may be a run that left every vertex alone.
        for (int column = 1; column < names.Length && rows.Count >= RowsToJudge && !isLikeOthers; column++)
        {
            if ((names.Length == 2 || names[column].Length == 0 || !Sample.IsReal(rows[0][column]))
                && IsUnique(rows, column))
            {
                notes.Add($"{file}: took column {column + 1} as the vertex ids, since the first repeats; "
                    + "--id-column changes that");
                return column;
            }
        }

        notes.Add($"{file}: the first column {(distinct < rows.Count ? "repeats" : "is named as a run")}, "
            + "so it was read as labels and the rows as vertices in order; "
            + "--id-column changes that");
        return -1;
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
}
