namespace ConsensusCluster.Formats;

/// <summary>
/// Finds the two columns of a table that are the ends of its edges. The first rule that has a verdict decides. Headers
/// come first, then shapes that allow one reading, then shapes that speak against the first two columns.
/// </summary>
internal static class EndRules
{
    /// <summary>In fewer rows than this, a column without repeats is no evidence.</summary>
    private const int FewRows = 8;

    private const string MakeNeighbourGraph =
        "make a graph of nearest neighbours from it first, as scanpy.pp.neighbors and Seurat's FindNeighbors do";

    private const string WritePairs = "write one line for each vertex and neighbour";

    public static readonly EndRule[] All =
    [
        new("source and target in the header", "weight,target,source/2,a,b", SourceAndTarget),
        new("a pair of names in the header", "id,node1,node2/1,10,11/2,11,12", PairedNames),
        new("SIF's link types", "a pp b c/b pd c/d", Sif),
        new("a link type between two vertices", "a,likes,b/b,likes,c/c,knows,a", LinkTypeBetween),
        new("an id or a time before two names", "1,ann,bob/2,bob,cy/3,cy,ann", NamesAfterRowFact),
        new("rows of many lengths", "0 1 2 3/1 0 2/2 0 1 3 4/3 0", AdjacencyLists),
        new("decimal numbers where a vertex would be", ",PC1,PC2/c1,-4.15,7.05/c2,-3.6,6.16", Measurements),
        new("more than two columns of vertices", "cell,nn1,nn2/a,b,c/b,c,a/c,a,b", NeighbourTable),
        new("many columns and no header", "1 2 3 4 5/1 3 9 2 7", WideWithoutHeader),
        new("the partitions' vertices in the first two columns", "known known2 5/known2 known3 1", KnownFirstTwo),
        new("a time in the first column", "2024-05-17,1,2/2024-05-18,2,3", TimeFirst),
        new("an id in the first column", "0,0,1/1,0,2/2,1,2/3,2,3", IdFirst),
        new("other columns that share their values", "20 11 12/20 12 13/40 13 11", OtherPair),
        new("a few words between two names", "a,x,p/b,x,q/c,x,r/d,x,s/a,x,t", WordsBetween),
        new("one row for each item", "cell,cluster/a,1/b,1/c,2", RowPerItem),
        new("nothing against the first two columns", "1 2 0.5/2 3 1", table => new EdgeEnds(table.Start, table.Start + 1)),
    ];

    public static (EndRule Rule, EndVerdict Verdict) Judge(EdgeTable table)
    {
        for (int i = 0; ; i++)
        {
            if (All[i].Judge(table) is { } verdict)
            {
                return (All[i], verdict);
            }
        }
    }

    private static EdgeEnds? SourceAndTarget(EdgeTable table) =>
        EdgeWords.Ends(table.Names) is { } ends ? new EdgeEnds(ends.First, ends.Second) { AreNamed = true } : null;

    private static EdgeEnds? PairedNames(EdgeTable table)
    {
        bool HoldsIds(int column) => table[column].Kind is CellKind.Whole or CellKind.Text;
        bool ComesFirst(ColumnPair pair) => (pair.First, pair.Second) == (table.Start, table.Start + 1)
            && !HasNamedRows(table) && !EdgeWords.IsNeighbour(table.First.Name);

        ColumnPair? found = EdgeWords.Pairs(table.Names)
            .Find(pair => (pair.NamesVertices || ComesFirst(pair)) && HoldsIds(pair.First) && HoldsIds(pair.Second));

        // In "ann,bob,gene1,gene2" the names themselves show that the pair only describes an edge.
        return found is null || (found.First > table.Start + 1 && ShareNames(table.First, table.Second)) ? null
            : new EdgeEnds(found.First, found.Second) { AreNamed = true };
    }

    private static EdgeEnds? Sif(EdgeTable table)
    {
        bool isNamedSo = FileNames.Extension(table.File) == ".sif";
        if (table.Names.Length > 0 || table.Sample.Separator is not (Fields.Whitespace or (byte)'\t')
            || !table.Rows.Exists(row => row.Count > 2) || !(isNamedSo || AreLinkTypes(table.Second)))
        {
            return null;
        }

        // Numbers after a target that is a name are weights or scores, which SIF does not have.
        bool hasValues = table.Third.Kind == CellKind.Decimal || table[3].Kind == CellKind.Decimal
            || (table.First.IsText && (table.Third.IsNumeric || table[3].IsNumeric));
        return hasValues ? null : new EdgeEnds(0, 2) { AreSif = true, AreNamed = isNamedSo };
    }

    private static EdgeEnds? LinkTypeBetween(EdgeTable table)
    {
        if (table.Count < 3 || !table.Second.IsText || table.First.Kind != table.Third.Kind || !table.Third.LooksLikeIds
            || table.Second.Meets(table.First) || table.Second.Meets(table.Third))
        {
            return null;
        }

        bool fewTypes = table.Second.Values.Count < Math.Max(table.First.Values.Count, table.Third.Values.Count);
        bool linked = ShareNames(table.First, table.Third) || (table.Second.Values.Count == 1 && table.First.Meets(table.Third));
        return AreLinkTypes(table.Second) || (fewTypes && linked) ? new EdgeEnds(table.Start, table.Start + 2) : null;
    }

    private static EdgeEnds? NamesAfterRowFact(EdgeTable table)
    {
        if (table.Count < 3 || !ShareNames(table.Second, table.Third) || table.First.Meets(table.Second)
            || table.First.Meets(table.Third) || table.Columns.Skip(3).Any(column => ShareNames(column, table.Second)))
        {
            return null;
        }

        // Two columns of labels share their names too, but repeat a few pairs.
        bool isId = (table.First.IsUnique || !table.First.IsText) && table.Second.NewPairs(table.Third) >= 0.5;
        return isId || IsTime(table.First) ? new EdgeEnds(table.Start + 1, table.Start + 2) : null;
    }

    private static NoEnds? AdjacencyLists(EdgeTable table)
    {
        if (table.Names.Length > 0 || table.Rows.TrueForAll(row => row.Count == table.Rows[0].Count))
        {
            return null;
        }

        int lengths = table.Rows.Select(row => row.Cells.Count(cell => cell.Length > 0)).Distinct().Count();
        bool isNamedSo = FileNames.Extension(table.File) is ".adjlist" or ".adj";
        return table.First.IsUnique && (isNamedSo || (lengths > 2 && table.Third.Kind == table.First.Kind && table.Third.LooksLikeIds
                && table.Rows.Count(row => row.Count > 3) > 1))
            ? new NoEnds("its rows differ in length, as in an adjacency list or a list of clusters, and neither is read as a graph", WritePairs)
            : null;
    }

    private static NoEnds? Measurements(EdgeTable table)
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
        return areCodes ? null
            : table.Columns.Count(other => other.LooksLikeIds) >= 2 && table.Columns.Count(other => other.Kind == CellKind.Decimal) == 1
                ? new NoEnds(cause)
            : new NoEnds($"{cause}, so this looks like a table of measurements and no graph", MakeNeighbourGraph);
    }

    private static NoEnds? NeighbourTable(EdgeTable table)
    {
        if (table.Count + table.Start < 3)
        {
            return null;
        }

        bool byHeader = table.Names.Count(EdgeWords.IsNeighbour) > 1;
        bool byNames = table.Columns.Skip(2).Any(column => ShareNames(table.First, column) && ShareNames(table.Second, column))
            && table.Rows.TrueForAll(row => row.Count == table.Sample.Width);
        return byHeader || byNames || HasLikeNumbers(table)
            ? new NoEnds("more than two of its columns hold the same kind of value, as in a table of neighbours or of counts", WritePairs)
            : null;
    }

    private static NoEnds? WideWithoutHeader(EdgeTable table) =>
        table.Names.Length == 0 && table.Count > 4 && (table[4].IsNumeric || table.Sample.Separator == Fields.Whitespace)
            ? new NoEnds($"it has {table.Count} columns and no header, and is no square matrix",
                $"if these are measurements, {MakeNeighbourGraph}")
            : null;

    private static EdgeEnds? KnownFirstTwo(EdgeTable table) =>
        table.Known is not null && table.First.ShareOfValues(table.IsKnown) == 1 && table.Second.ShareOfValues(table.IsKnown) == 1
            ? new EdgeEnds(table.Start, table.Start + 1)
            : null;

    private static NoEnds? TimeFirst(EdgeTable table) =>
        table.Count >= 3 && table.Third.Kind == table.Second.Kind && IsTime(table.First) && !IsTime(table.Second)
            ? new NoEnds($"{table.First.Title} looks like the id or time of an edge, not one of its ends")
            : null;

    private static NoEnds? IdFirst(EdgeTable table)
    {
        if (table.Count < 3 || !table.First.IsUnique || table.Rows.Count < 3 || table.Second.Kind != table.Third.Kind
            || !table.Third.LooksLikeIds || IsPath(table))
        {
            return null;
        }

        // A path, a star or a few edges also have each source once, with weights in the third column.
        (SampleColumn first, SampleColumn second, SampleColumn third) = (table.First, table.Second, table.Third);
        bool nextAreEdges = second.Loops(third) <= 0.02 && second.NewPairs(third) >= 0.7 && third.Values.Count >= 3;
        bool firstAreNot = table.Rows.Count < FewRows ? first.IsAscending && first.Loops(second) > 0
            : first.IsAscending ? second.Values.Count > 1 || third.IsAscending
            : ShareValues(second, third);
        return nextAreEdges && firstAreNot
            ? new NoEnds($"{first.Title} has no value twice, so it may number the rows, with the edge in the next two")
            : null;
    }

    private static NoEnds? OtherPair(EdgeTable table)
    {
        if (table.Count < 3 || table.Rows.Count < 3 || table.First.ShareIn(table.Second) >= 0.3 || ShareNames(table.First, table.Second))
        {
            return null;
        }

        // Whole weights overlap the vertices too, but then equal one of them here and there, or stay small.
        bool AreEnds(SampleColumn a, SampleColumn b) => a.IsText
            ? ShareNames(a, b) && (a.Index <= table.Start + 1 || a.NewPairs(b) >= 0.5)
            : ShareValues(a, b) && a.Loops(b) == 0 && Math.Max(a.Largest, b.Largest) > 10
                && (a != table.First || 3 * table.Second.Values.Count <= a.Values.Count);

        return table.Columns
            .SelectMany(a => table.Columns.Where(b => b.Index > Math.Max(a.Index, table.Start + 1) && AreEnds(a, b)),
                (a, b) => new NoEnds($"{a.Title} and {b.Title} share their values as the ends of edges do, and the first two do not"))
            .FirstOrDefault();
    }

    private static NoEnds? WordsBetween(EdgeTable table) =>
        table.Count >= 3 && table.Second.IsText && table.First.Kind == table.Third.Kind && table.Third.LooksLikeIds
        && !table.Second.Meets(table.First) && 4 * table.Second.Values.Count <= table.Third.Values.Count
        && table.Second.Values.Count < table.First.Values.Count
            ? new NoEnds($"{table.Second.Title} repeats a few words, so it may be the type of a link between its neighbours")
            : null;

    private static NoEnds? RowPerItem(EdgeTable table)
    {
        (SampleColumn first, SampleColumn second) = (table.First, table.Second);
        bool headedAsItems = first.IsUnique && HeaderWords.IsId(first.Name);
        bool isItems = HasNamedRows(table) ? !ShareNames(first, second)
            : headedAsItems && HeaderWords.IsLabel(second.Name) ? true
            : table.Count < 3 || !first.IsUnique || table.Rows.Count < FewRows || IsPath(table) || ShareNames(first, second) ? false
            : table.Count == 3 ? (headedAsItems || (first.Kind != second.Kind && table.Sample.Lines.IsWhole)) && !first.Meets(second)
            : headedAsItems || first.Kind != second.Kind || table.Sample.Lines.IsWhole;
        return isItems
            ? new NoEnds("it has one row for each item, as a table of labels or measurements has, and no graph",
                $"give labels with --partitions; for measurements, {MakeNeighbourGraph}")
            : null;
    }

    /// <summary>Whether the row labels are names, where those of an edge list would be numbers.</summary>
    private static bool HasNamedRows(EdgeTable table) => table.Start == 1 && table[0].IsText;

    private static bool AreLinkTypes(SampleColumn column) => column.IsText && column.ShareOfValues(EdgeWords.IsLinkType) > 0.6;

    private static bool IsTime(SampleColumn column) => column.Kind == CellKind.Date || EdgeWords.IsRowFact(column.Name)
        || (column.LooksLikeUnixTime && column.Values.Count > 1);

    private static bool IsPath(EdgeTable table) => table.First.ShareOfRows(row =>
        row > 0 && (table.First.Cells[row] == table.Second.Cells[row - 1] || table.Second.Cells[row] == table.First.Cells[row - 1])) >= 0.6;

    /// <summary>Whether two columns draw on one set of names, and seldom hold the same one in a row.</summary>
    private static bool ShareNames(SampleColumn a, SampleColumn b) =>
        a.IsText && b.IsText && Math.Max(a.ShareIn(b), b.ShareIn(a)) >= 0.2 && a.Loops(b) < 0.3;

    private static bool ShareValues(SampleColumn a, SampleColumn b) =>
        a.LooksLikeIds && b.LooksLikeIds && Math.Min(a.ShareIn(b), b.ShareIn(a)) >= 0.3;

    /// <summary>
    /// Whether four columns hold whole numbers of one range and variety; or three do, and their range is that of the rows.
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
        static bool AreClose(double a, double b) => a <= 1.5 * b && b <= 1.5 * a;
        return Array.TrueForAll(columns, column => column.Kind == CellKind.Whole
                && AreClose(column.Largest, second.Largest) && AreClose(column.Values.Count, second.Values.Count))
            && (table.Count > 3 || (table.Rows.Count - columns.Max(column => column.Largest) is 0 or 1
                && second.Loops(table.Third) + table.First.Loops(table.Third) == 0 && !IsPath(table)));
    }
}
