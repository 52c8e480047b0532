using ConsensusCluster.Core;
using Rule = ConsensusCluster.Formats.ReadingRule<ConsensusCluster.Formats.TopRow, ConsensusCluster.Formats.RowKind>;

namespace ConsensusCluster.Formats;

/// <summary>What a row near the top of a table is.</summary>
internal enum RowKind
{
    Vertex,

    /// <summary>A vertex without labels, unless a header follows it.</summary>
    Bare,
    Title,
    LikelyVertex,
    LikelyHeader,
    Header,

    /// <summary>A header that needs no note.</summary>
    SureHeader,
}

/// <summary>The header of a label table, below any title.</summary>
/// <param name="Row">The header, if there is one.</param>
/// <param name="FirstRow">The index of the first row of data.</param>
internal sealed record TableHeader(SampleRow? Row, int FirstRow)
{

    /// <summary>The rules for a row. Each example is decided by its first row.</summary>
    public static IReadOnlyList<Rule> Rules { get; } =
    [
        new("an empty corner, as pandas writes", ",r1\na,1\nb,1", RowKind.SureHeader,
            row => row.IsFull && row.HasEmptyCorner),
        new("a usual name of a column, but beside labels like the others", "name 1\nann 1\nbo 2", RowKind.LikelyVertex,
            row => row.MayBeVertexNamedAsHeader && !row.IdIsOutsideSeries && !row.HeadsPandasSeries),
        new("the same, above a series of ids or as pandas heads a Series", "name,0\nann,0\nbo,1", RowKind.LikelyHeader,
            row => row.MayBeVertexNamedAsHeader),
        new("a usual name of a column", "cell,r1\na,1\nb,1", RowKind.SureHeader,
            row => row.IsFull && row.HasHeaderWord),
        new("the only row", "a,1", RowKind.Vertex,
            row => row.IsLast),
        new("an id and numbers, one short", "v1 1\nv2 1 1\nv3 1 2", RowKind.Vertex,
            row => row.LacksCell && row.IsIdAndNumbers),
        new("a cell short, as R writes", "r1 r2\na 1 1\nb 1 2", RowKind.Header,
            row => row.LacksCell),
        new("a faulty row", "v1 1 1 1\nv2 1\nv3 2", RowKind.Vertex,
            row => !row.Fits && (row.IsAllNumbers || row.FollowsRows || row.IdIsLikeNext)),
        new("words that do not fit the table", "Runs of May\na 1\nb 1", RowKind.Title,
            row => !row.Fits),
        new("a first cell alone that is unlike the ids", "May runs,\na,1\nb,1", RowKind.Title,
            row => row.IsFirstCellAlone && (row.IdIsTextOverNumbers || row.IdIsPhrase || row.IdIsOfAnotherStyle)),
        new("a first cell alone", "a,\nb,1\nc,1", RowKind.Bare,
            row => row.IsFirstCellAlone),
        new("a label for vertices that fit no cluster", "ann,noise\nbo,1\ncy,1", RowKind.Vertex,
            row => row.IsInNoCluster),
        new("text over numbers", "person,r1\nann,1\nbo,1", RowKind.Header,
            row => row.HasTextOverNumbers),
        new("the name of a run in place of an id", "Run 3\nv1 3\nv2 1", RowKind.Title,
            row => row.IdNamesRun && row.IdIsOfAnotherStyle),
        new("columns numbered from 0, as pandas does", "0,1\nT,T\nB,T", RowKind.LikelyHeader,
            row => row.NumbersColumns),
        new("numbers unlike the labels, such as seeds",
            "7,42,99\n" + string.Concat(Enumerable.Repeat("1,0,1\n", 30)), RowKind.LikelyHeader,
            row => row.HoldsSettings),
        new("one label in several columns", "ann,NK,NK\nbo,T,T\ncy,T,T", RowKind.Vertex,
            row => row.RepeatsLabel),
        new("lone labels that read as names of columns", "person,annotation\nann,T\nbo,T", RowKind.Header,
            row => row.HasLoneLabels && row.HasColumnNames),
        new("lone labels beside an id outside the series", "Zelle,Sorte\nz1,T\nz2,T\nz3,B", RowKind.LikelyHeader,
            row => row.HasLoneLabels && row.IdIsOutsideSeries),
        new("lone labels in several columns", "wer,eins,zwei\nann,T,T\nbo,T,B\ncy,B,B", RowKind.LikelyHeader,
            row => row.Width > 2 && row.HasLoneLabels && row.LabelsRepeatOften),
        new("a lone label with a second oddity", "Zelle,Sorte\nann,T\nbo,T", RowKind.LikelyHeader,
            row => row.HasLoneLabels && row.LabelsRepeatOften
                && (row.LabelIsOfAnotherStyle || row.IsOnlyLoneLabel || (row.Width == 2 && row.IdIsOfAnotherStyle))),
        new("a lone label", "ann,NK\nbo,T\ncy,T", RowKind.LikelyVertex,
            row => row.HasLoneLabels && row.LabelsRepeatOften),
        new("a row like the others", "ann,T\nbo,T\ncy,B", RowKind.Vertex,
            _ => true),
    ];

    /// <summary>A row that could be the header or a vertex. It is taken for the likelier.</summary>
    public SampleRow? Doubtful { get; private init; }

    private SampleRow? Title { get; init; }

    /// <summary>Whether the header is a guess that the user should hear of.</summary>
    private bool IsUnsure { get; init; }

    public static TableHeader Find(Sample sample, bool? given)
    {
        List<SampleRow> rows = sample.Rows;
        (SampleRow? header, int first, RowKind found) = (null, 0, RowKind.Vertex);
        int candidates = given == false ? 0 : Math.Min(rows.Count, Sample.MostTitleRows);
        for (int i = 0; i < candidates && found != RowKind.SureHeader; i++)
        {
            var row = new TopRow(sample, i, isFirst: header is null && i == first);
            RowKind kind = Rules.First(rule => rule.Applies(row)).Verdict;

            // A title can pass for a header, until a better one follows it.
            bool isBetter = kind == RowKind.SureHeader
                || (kind == RowKind.Header && rows[i].Count == sample.Width
                    && (header?.Count != sample.Width || row.IsAllNames));
            if (kind == RowKind.Vertex || (header is not null && !isBetter))
            {
                break;
            }

            (header, first, found) = kind switch
            {
                RowKind.Bare => (header, first, found),
                RowKind.Title => (null, i + 1, kind),
                _ => (rows[i], i + 1, kind),
            };
        }

        if (given == true && header is null && first < rows.Count)
        {
            header = rows[first++];
        }

        bool isUnsure = given is null && header is not null && found != RowKind.SureHeader;
        bool isInDoubt = isUnsure && found is RowKind.LikelyHeader or RowKind.LikelyVertex;
        return new TableHeader(header, first)
        {
            Title = first > (header is null ? 0 : 1) ? rows[0] : null,
            Doubtful = isInDoubt ? header : null,
            IsUnsure = isUnsure && header!.Count == sample.Width
                && !(sample.Width > 1 && new TopRow(sample, first - 1, isFirst: true).IdIsTextOverNumbers),
        }.Settled(found != RowKind.LikelyVertex);
    }

    /// <summary>The header, with the doubtful row read in one way.</summary>
    public TableHeader Settled(bool isHeader) => Doubtful is null || isHeader == (Row is not null) ? this
        : this with { Row = isHeader ? Doubtful : null, FirstRow = FirstRow + (isHeader ? 1 : -1) };

    public void Report(string file, List<Finding> findings)
    {
        (Setting yes, Setting no) = (Setting.Option("table-header", "yes"), Setting.Option("table-header", "no"));
        if (Row is { } row && IsUnsure)
        {
            findings.Note(file, "first_row",
                $"took line {row.Line} ({row.Quoted}) as a header; {no} reads it as a vertex");
        }

        if (Title is { } title)
        {
            findings.Note(file, "title", $"skipped {title.Quoted} as a title; {no} reads it as a vertex");
        }

        if (Row is null && Doubtful is { } top)
        {
            findings.Note(file, "first_row",
                $"took line {top.Line} ({top.Quoted}) as a vertex; {yes} reads it as a header");
        }
    }
}
