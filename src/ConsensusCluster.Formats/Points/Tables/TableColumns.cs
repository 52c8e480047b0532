using System.Globalization;

namespace ConsensusCluster.Formats;

/// <summary>Tells which columns of a table are measurements, ids or labels, from their names and first rows.</summary>
/// <param name="file">The table's name.</param>
/// <param name="names">The header; an empty name where a column has none.</param>
/// <param name="isNumeric">Whether a column holds numbers.</param>
/// <param name="topOf">The first cells of a column, which is asked only of a few.</param>
internal sealed class TableColumns(string file, string[] names, Func<int, bool> isNumeric, Func<int, string[]> topOf)
{
    /// <summary>Fewer numbers count up by chance.</summary>
    private const int ShortestCount = 5;

    /// <summary>Whole numbers under these names, with or without digits after them, say where a row belongs.</summary>
    private static readonly string[] GroupWords =
    [
        "SAMPLE", "BATCH", "PATIENT", "DONOR", "SUBJECT", "INDIVIDUAL", "FILE", "FILENUMBER", "FILENUM", "PLATE",
        "WELL", "CONDITION", "POPULATION", "POP", "GATE", "TYPE", "TARGET", "SPECIES", "CATEGORY", "IDENT", "ORIGIDENT",
        "ANNOTATION", "METACLUSTER", "METACLUSTERING", "FLOWSOM", "SOM", "RANK", "RUNNERUP",
    ];

    private static readonly string[] RowWords = ["EVENT", "EVENTNUMBER", "EVENTNUM", "ROW", "ROWNUMBER", "INDEXLEVEL0"];

    /// <summary>What an instrument or an earlier job writes beside the measurements.</summary>
    private static readonly string[] BookkeepingWords = ["TIME", "EVENTLENGTH", "CELLLENGTH", "CONFIDENCE"];

    private static readonly string[] EmbeddingWords = ["UMAP", "XUMAP", "TSNE", "XTSNE", "OPTSNE", "BHSNE"];

    /// <summary>Whether a name is that of the axis of a picture, which was computed from the other columns.</summary>
    public static bool NamesEmbedding(string name) => EmbeddingWords.Contains(Stem(name));

    /// <summary>Whether a name suits a column of labels or ids.</summary>
    public static bool NamesLabels(string name) =>
        NamesIds(name) || Vocabulary.IsLabel(name) || Vocabulary.NamesClusters(name) || GroupWords.Contains(Stem(name));

    /// <summary>Whether some cells are whole numbers that go up by one.</summary>
    public static bool CountUp(IReadOnlyList<string> cells) =>
        cells.Count > 0 && long.TryParse(cells[0], CultureInfo.InvariantCulture, out long first)
        && cells.Index().All(cell => cell.Item == (first + cell.Index).ToString(CultureInfo.InvariantCulture));

    /// <param name="request">Its id column counts, and a column that it names is no id by a guess.</param>
    public PointColumn[] Classify(PointRequest request)
    {
        int ids = request.IdColumn is { } given ? GivenIds(given) : GuessIds(request);
        PointColumn[] columns = [.. names.Select((name, column) =>
        {
            (ColumnRole role, string kind) = column == ids ? (ColumnRole.Id, "the ids") : Role(column);
            PointColumn named = name.Length > 0 ? new PointColumn(name) : PointColumn.Numbered(column, "column_");
            return named with { Role = role, Kind = kind };
        })];

        // A table of nothing but a picture's axes is meant to be clustered on them.
        return Array.Exists(columns, column => column.Role == ColumnRole.Feature) ? columns : Array.ConvertAll(
            columns, column => column.Role == ColumnRole.Optional ? new PointColumn(column.Name) : column);
    }

    private static string Stem(string name) => Vocabulary.Plain(name).TrimEnd("0123456789".ToCharArray());

    private static bool NamesIds(string name) =>
        Vocabulary.IsId(name) || RowWords.Contains(Vocabulary.Plain(name))
        || name is [.., 'I', 'D' or 'd'] or [.., '_' or '.' or ' ' or '-', 'i', 'd'];

    private (ColumnRole, string) Role(int column) => names[column] switch
    {
        "" when Array.TrueForAll(topOf(column), cell => cell.Length == 0) => (ColumnRole.Aside, ""),
        _ when !isNumeric(column) => (ColumnRole.Text, "text"),
        var name when NamesLabels(name) && AreWhole(column) => (ColumnRole.Bookkeeping, "labels or ids"),
        var name when BookkeepingWords.Contains(Vocabulary.Plain(name)) => (ColumnRole.Bookkeeping, "bookkeeping"),
        var name when NamesEmbedding(name) => (ColumnRole.Optional, "an embedding"),
        _ when column == 0 && NumbersRows(column) => (ColumnRole.Bookkeeping, "row numbers"),
        _ => (ColumnRole.Feature, ""),
    };

    private bool AreWhole(int column) =>
        Array.TrueForAll(topOf(column), cell => Sample.IsWhole(cell) || Core.MissingWords.Include(cell));

    private bool NumbersRows(int column) =>
        names.Length > 1 && topOf(column) is { Length: >= ShortestCount } top && CountUp(top);

    private int GivenIds(string given)
    {
        if (given == "none" || names.Contains(given))
        {
            return Array.IndexOf(names, given);
        }

        return int.TryParse(given, CultureInfo.InvariantCulture, out int number) && number > 0 && number <= names.Length
            ? number - 1
            : throw new InputException(
                file, $"--id-column {Wording.Quote(given)} is none of its columns: {Wording.List(names)}");
    }

    /// <summary>A column that is named as ids are, or else the first, if its cells can name rows.</summary>
    private int GuessIds(PointRequest request)
    {
        bool hasHeader = Array.Exists(names, name => name.Length > 0);
        return Enumerable.Range(0, names.Length).Where(column => NamesIds(names[column])).Append(0)
            .Where(column => !request.Features.Contains(names[column]) && !request.LabelColumns.Contains(names[column]))
            .FirstOrDefault(CanBeIds, -1);

        bool CanBeIds(int column)
        {
            bool isNamed = NamesIds(names[column]) || (hasHeader && names[column].Length == 0);
            bool fits = !isNumeric(column) || (isNamed ? AreWhole(column) : NumbersRows(column));
            return fits && topOf(column) is var top && top.Distinct().Count() >= LeastDistinct(top.Length, isNamed);
        }

        // A few repeats among named ids are a fault to report, and no reason to number the rows instead.
        static double LeastDistinct(int cells, bool isNamed) => isNamed ? 0.9 * cells : cells;
    }
}
