using ConsensusCluster.Core;
using static ConsensusCluster.Formats.EndRules;

namespace ConsensusCluster.Formats;

/// <summary>Those of the <see cref="EndRules"/> that show a table to be no edge list at all.</summary>
internal static class OtherTables
{
    private const string IsMeasured = "so this looks like a table of measurements and no graph";
    private const string WritePairs = "write one line for each vertex and neighbour";

    private static readonly char[] ListMarks = [',', ';', ' ', '|', '[', ']', '\'', '"'];

    public static NoEnds? Syntax(EdgeTable table)
    {
        static bool IsPiece(string cell) => cell.Any(char.IsLetterOrDigit)
            && (cell[^1] == ':' || cell.AsSpan().CountAny('(', '[', '{') != cell.AsSpan().CountAny(')', ']', '}'));
        static bool IsPair(string cell) => (cell is ['(', .., ')'] && cell.Contains(','))
            || cell.Contains("->", StringComparison.Ordinal) || cell.Contains("--", StringComparison.Ordinal);

        bool isEdge = table.First.ShareOfValues(IsPair) == 1 && table.Second.IsNumeric;
        SampleColumn? cut = isEdge ? table.First : table.Columns.Take(2)
            .FirstOrDefault(column => column.Values.Contains("{}")
                || column.ShareOfRows(row => IsPiece(column.Cells[row])) >= 0.3);
        return cut is null ? null
            : new NoEnds($"{cut.Title} holds brackets, colons or arrows that seem to be no part of a name",
                "write only the two vertices of an edge on each line");
    }

    public static NoEnds? CommasInNames(EdgeTable table)
    {
        static bool HasBothKinds(ReadOnlySpan<byte> line) =>
            !line.Contains((byte)'"') && line.Count(", "u8) == 2 && line.Count((byte)',') > 2;

        return table is { Names: [], Count: > 3, Sample.Separator: (byte)',', First.IsText: true, Second.IsText: true }
            && table.Sample.Lines.All.Count(line => HasBothKinds(line.Text)) >= 0.9 * table.Rows.Count
            ? new NoEnds("some of its commas seem to lie within names", "put quotes around those")
            : null;
    }

    public static NoEnds? ListsInCells(EdgeTable table)
    {
        if (!table.First.IsUnique || table.Second.ShareIn(table.First) > 0.5)
        {
            return null;
        }

        string[][] lists = [.. table.Second.Cells
            .Select(cell => cell.Split(ListMarks, StringSplitOptions.RemoveEmptyEntries))
            .Where(items => items.Length > 1)];
        int naming = lists.Count(items => Array.TrueForAll(items, Sample.IsWhole)
            ? items.Length > 2 : items.Count(table.First.Values.Contains) > 1);
        return naming >= Math.Max(2, 0.2 * table.Rows.Count)
            ? new NoEnds($"{table.Second.Title} holds lists of vertices, as an adjacency list does", WritePairs)
            : null;
    }

    public static NoEnds? PartOfMatrix(EdgeTable table)
    {
        List<SampleRow> rows = table.Sample.Rows;
        bool isTriangle = rows.Count > 4
            && Enumerable.Range(2, rows.Count - 2).All(row => rows[row].Count == rows[row - 1].Count + 1);
        bool isBinary = table.Count > 2 && table.Rows.Count >= FewRows
            && table.Columns.All(column => column.Values.IsSubsetOf(["0", "1"]));
        return isTriangle || isBinary
            ? new NoEnds("it looks like a matrix, but not the square one of a graph",
                "write a square matrix, or one line for each edge")
            : null;
    }

    public static NoEnds? WideWithoutEnds(EdgeTable table) =>
        table.Count > 4 && !table.First.Meets(table.Second)
        && (table.First.Kind != table.Second.Kind || table.First.NewPairs(table.Second) < 0.5)
            ? new NoEnds(
                $"it has {table.Count} columns, and neither their names nor their values show the ends of an edge")
            : null;

    public static NoEnds? AdjacencyLists(EdgeTable table)
    {
        if (table.Names.Length > 0 || table.Rows.TrueForAll(row => row.Count == table.Rows[0].Count))
        {
            return null;
        }

        int lengths = table.Rows.Select(row => row.Cells.Count(cell => cell.Length > 0)).Distinct().Count();
        bool isNamedSo = FileNames.Extension(table.File) is ".adjlist" or ".adj";
        return table.First.IsUnique
            && (isNamedSo || (lengths > 2 && table.Third.Kind == table.First.Kind && table.Third.LooksLikeIds
                && table.Rows.Count(row => row.Count > 3) > 1))
            ? new NoEnds(
                "its rows differ in length, as in an adjacency list or a list of clusters", WritePairs)
            : null;
    }

    public static NoEnds? Measurements(EdgeTable table)
    {
        (SampleColumn first, SampleColumn second) = (table.First, table.Second);
        if ((first.Kind != CellKind.Decimal && second.Kind != CellKind.Decimal) || KnownFirstTwo(table) is not null)
        {
            return null;
        }

        // Codes such as 0704.0001 are names if they come again, as vertices do.
        bool areCodes = first.Kind == second.Kind && table.Count <= 3 && !HasNamedRows(table)
            && first.Values.Union(second.Values).Count() <= 1.5 * table.Rows.Count
            && !first.Values.Concat(second.Values).Any(cell => cell[0] == '-');
        SampleColumn column = first.Kind == CellKind.Decimal ? first : second;
        string cause = $"{column.Title} holds decimal numbers, not vertices";
        bool hasEnds = table.Columns.Count(other => other.LooksLikeIds) >= 2
            && table.Columns.Count(other => other.Kind == CellKind.Decimal) == 1;
        NoEnds verdict = hasEnds ? new(cause) : new($"{cause}, {IsMeasured}", Wording.UsePoints);
        return areCodes ? null : verdict;
    }

    public static NoEnds? NeighbourTable(EdgeTable table)
    {
        if (table.Count + table.Start < 3)
        {
            return null;
        }

        bool byHeader = table.Names.Count(Vocabulary.IsNeighbour) > 1;
        bool byNames = table.Columns.Skip(2).Any(column =>
            ShareNames(table.First, column) && ShareNames(table.Second, column))
            && table.Rows.TrueForAll(row => row.Count == table.Sample.Width);
        return byHeader || byNames || HasLikeNumbers(table)
            ? new NoEnds(
                "more than two of its columns hold the same kind of value, as in a table of neighbours or of counts",
                WritePairs)
            : null;
    }

    public static NoEnds? WideWithoutHeader(EdgeTable table) =>
        table.Names.Length == 0 && table.Count > 4
            && (table[4].IsNumeric || table.Sample.Separator == Fields.Whitespace)
            ? new NoEnds($"it has {table.Count} columns and no header, and is no square matrix", Wording.UsePoints)
            : null;

    public static NoEnds? HeadedAsValues(EdgeTable table)
    {
        static bool IsRun(string name) =>
            Vocabulary.NamesRun(name) || (name is ['r' or 'R', _, ..] && Sample.IsWhole(name[1..]));
        static bool IsCount(string name) => Vocabulary.NamesMeasurement(name) && !Vocabulary.NamesIds(name);

        (SampleColumn first, SampleColumn second) = (table.First, table.Second);
        string both = $"{first.Title} and {second.Title}";
        if (IsRun(first.Name) && IsRun(second.Name) && first.NewPairs(second) < 0.5)
        {
            return new NoEnds($"{both} look like runs, so this is no graph", "give labels with --partitions");
        }

        // Some channels of a cytometer hold whole numbers, but no header there speaks of ids or weights.
        bool areChannels = table.Count > 4 && table.Columns.All(column => column.IsNumeric)
            && table.Columns.Count(column => column.Kind == CellKind.Decimal) > 1
            && !Vocabulary.NamesIds(first.Name) && !table.Names.Any(WeightWords.IsWeight);
        return areChannels || (IsCount(first.Name) && IsCount(second.Name) && first.IsNumeric && second.IsNumeric)
            ? new NoEnds($"{both} are not named as vertices, {IsMeasured}", Wording.UsePoints)
            : null;
    }

    public static NoEnds? RowPerItem(EdgeTable table)
    {
        (SampleColumn first, SampleColumn second) = (table.First, table.Second);
        bool headedAsItems = first.IsUnique && Vocabulary.IsId(first.Name);
        bool isWhole = table.Sample.Lines.IsWhole, kindsDiffer = first.Kind != second.Kind;
        bool isItems = table.Count switch
        {
            _ when HasNamedRows(table) => !ShareNames(first, second),
            _ when headedAsItems && Vocabulary.IsLabel(second.Name) => true,
            _ when second.IsUnique && Vocabulary.IsId(second.Name) && Vocabulary.IsLabel(first.Name) => true,
            2 => AreLabels(table),
            _ when !first.IsUnique || table.Rows.Count < FewRows || IsPath(table) || ShareNames(first, second) => false,
            3 => (headedAsItems || (kindsDiffer && isWhole)) && !first.Meets(second),
            _ => headedAsItems || kindsDiffer || isWhole,
        };
        return !isItems ? null : new NoEnds("it has one row for each item, and so is no graph",
            "give labels with --partitions, measurements with --points");
    }

    /// <summary>Whether the row labels are names, where those of an edge list would be numbers.</summary>
    public static bool HasNamedRows(EdgeTable table) => table.Start == 1 && table[0].IsText;

    /// <summary>
    /// Whether two columns pair each vertex with one of a few labels. A tree also lists each vertex once.
    /// </summary>
    private static bool AreLabels(EdgeTable table)
    {
        (SampleColumn items, SampleColumn labels) = (table.First, table.Second);
        if (!items.IsUnique || table.Rows.Count < 2 * FewRows || labels.Values.Count < 2
            || 4 * labels.Values.Count > table.Rows.Count)
        {
            return false;
        }

        // The top of a long list that is sorted by target has few targets too, but each in one run.
        return (table.Sample.Lines.IsWhole || !labels.IsGrouped)
            && (items.IsAscending && labels.IsNumeric
                ? (items.Loops(labels) > 0 || Vocabulary.IsId(items.Name)) && !IsTree(items, labels)
                : !items.Meets(labels));
    }

    // Its root may be its own parent, but a few parents do not have all the children.
    private static bool IsTree(SampleColumn children, SampleColumn parents) =>
        10 * parents.Values.Count > children.Values.Count
        && parents.ShareOfRows(row => parents.Number(row) <= children.Number(row)) == 1;

    /// <summary>
    /// Whether four columns hold whole numbers of one range and variety; or three do, and their range is that of the
    /// rows.
    /// </summary>
    private static bool HasLikeNumbers(EdgeTable table)
    {
        if (table.Rows.Count < FewRows || table.Count < 3 || (table.Count == 3 && !table.Sample.Lines.IsWhole))
        {
            return false;
        }

        // A first column that lists the vertices in order has a smaller range in the first rows.
        SampleColumn[] columns = [.. table.Columns.Skip(table.Count > 3 && table.First.IsUnique ? 1 : 0).Take(4)];
        SampleColumn second = table.Second;
        return Array.TrueForAll(columns, second.HasNumbersLike)
            && (table.Count > 3 || (table.Rows.Count - columns.Max(column => column.Largest) is 0 or 1
                && second.Loops(table.Third) + table.First.Loops(table.Third) == 0 && !IsPath(table)));
    }
}
