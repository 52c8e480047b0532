using static ConsensusCluster.Formats.OtherTables;

namespace ConsensusCluster.Formats;

/// <summary>
/// Finds the two columns of a table that are the ends of its edges. The first rule that has a verdict decides. Headers
/// come first, then shapes that allow one reading, then shapes that speak against the first two columns.
/// </summary>
internal static class EndRules
{
    /// <summary>In fewer rows than this, a column without repeats is no evidence.</summary>
    public const int FewRows = 8;

    public static readonly EndRule[] All =
    [
        new("source and target in the header", "weight,target,source/2,a,b", SourceAndTarget),
        new("a pair of names in the header", "id,node1,node2/1,10,11/2,11,12", PairedNames),
        new("pieces of some syntax", "(1, 2)/(2, 3)", Syntax),
        new("commas within names", "Lee, A,Kim, B/Kim, B,Ng, C", CommasInNames),
        new("SIF's link types", "a pp b c/b pd c/d", Sif),
        new("a link type between two vertices", "a,likes,b/b,likes,c/c,knows,a", LinkTypeBetween),
        new("an id or a time before two names", "1,ann,bob/2,bob,cy/3,cy,ann", NamesAfterRowFact),
        new("a triangle, or nothing but 0 and 1", "a 0/b 1 0/c 1 1 0/d 0 1 1 0/e 0 0 1 1 0", PartOfMatrix),
        new("lists within a column", "id,friends/a,b;c/b,a;c/c,a;b", ListsInCells),
        new("rows of many lengths", "0 1 2 3/1 0 2/2 0 1 3 4/3 0", AdjacencyLists),
        new("decimal numbers where a vertex would be", ",PC1,PC2/c1,-4.15,7.05/c2,-3.6,6.16", Measurements),
        new("more than two columns of vertices", "cell,nn1,nn2/a,b,c/b,c,a/c,a,b", NeighbourTable, IsGuess: true),
        new("many columns and no header", "1 2 3 4 5/1 3 9 2 7", WideWithoutHeader, IsGuess: true),
        new("two like columns of numbers beside an odd one",
            "1 11 12/2 11 13/1 12 13/2 13 14/1 14 15/2 15 16/1 16 17/1 17 11/2 18 12", OddColumnOut),
        new("the partitions' vertices in the first two columns", "known known2 5/known2 known3 1", KnownFirstTwo),
        new("a time in the first column", "2024-05-17,1,2/2024-05-18,2,3", TimeFirst),
        new("an id in the first column", "0,0,1/1,0,2/2,1,2/3,2,3", IdFirst),
        new("other columns that share their values", "20 11 12/20 12 13/40 13 11", OtherPair),
        new("a few words between two names", "a,x,p/b,x,q/c,x,r/d,x,s/a,x,t", WordsBetween),
        new("headers of runs or of counts", "nCount,nFeature/2410,880/1932,741", HeadedAsValues, IsGuess: true),
        new("one row for each item", "cell,cluster/a,1/b,1/c,2", RowPerItem, IsGuess: true),
        new("many columns and no sign of an edge", "run,n,a,b,c/x,1,p,q,r/x,2,s,t,u", WideWithoutEnds),
        new("nothing against the first two columns", "1 2 0.5/2 3 1", table =>
            new EdgeEnds(table.Start, table.Start + 1)),
    ];

    /// <param name="table">The table.</param>
    /// <param name="format">What says that it is an edge list.</param>
    public static (EndRule Rule, EndVerdict Verdict) Judge(EdgeTable table, Basis format) => All
        .Where(rule => format == Basis.Guessed || !rule.IsGuess)
        .Select(rule => (Rule: rule, Verdict: rule.Judge(table)!))
        .First(judged => judged.Verdict is not null);

    private static EdgeEnds? SourceAndTarget(EdgeTable table) =>
        ColumnPair.Ends(table.Names) is { } ends ? new EdgeEnds(ends.First, ends.Second, Basis.Named) : null;

    private static EdgeEnds? PairedNames(EdgeTable table)
    {
        bool HoldsIds(int column) => table[column].Kind is CellKind.Whole or CellKind.Text;
        bool ComesFirst(ColumnPair pair) => (pair.First, pair.Second) == (table.Start, table.Start + 1)
            && !HasNamedRows(table) && !Vocabulary.IsNeighbour(table.First.Name);

        ColumnPair? found = ColumnPair.All(table.Names)
            .Find(pair => (pair.NamesVertices || ComesFirst(pair)) && HoldsIds(pair.First) && HoldsIds(pair.Second));

        // In "ann,bob,gene1,gene2" the names themselves show that the pair only describes an edge.
        return found is null || (found.First > table.Start + 1 && ShareNames(table.First, table.Second)) ? null
            : new EdgeEnds(found.First, found.Second, Basis.Named);
    }

    public static EdgeEnds? Sif(EdgeTable table)
    {
        bool isNamedSo = FileNames.Extension(table.File) == ".sif";
        if (table.Names.Length > 0 || table.Sample.Separator is not (Fields.Whitespace or (byte)'\t')
            || !table.Rows.Exists(row => row.Count > 2) || !(isNamedSo || AreLinkTypes(table.Second)))
        {
            return null;
        }

        // Numbers after a target that is a name are weights or scores, which SIF lacks. Nor is a type ever a vertex.
        bool hasValues = table.Third.Kind == CellKind.Decimal || table[3].Kind == CellKind.Decimal
            || table[3].Values.SetEquals(["="]) || (table.First.IsText && table.Third.IsText && table[3].IsNumeric)
            || (table.First.IsText && table.Third.IsNumeric && table.Second.Meets(table.First));
        return hasValues ? null : new EdgeEnds(0, 2, isNamedSo ? Basis.Named : Basis.Guessed) { AreSif = true };
    }

    private static EdgeEnds? LinkTypeBetween(EdgeTable table)
    {
        if (table.Count < 3 || !table.Second.IsText || table.First.Kind != table.Third.Kind || !table.Third.LooksLikeIds
            || table.Second.Meets(table.First) || table.Second.Meets(table.Third))
        {
            return null;
        }

        bool fewTypes = table.Second.Values.Count < Math.Max(table.First.Values.Count, table.Third.Values.Count);
        bool linked = ShareNames(table.First, table.Third)
            || (table.Second.Values.Count == 1 && table.First.Meets(table.Third) && table.First.Loops(table.Third) < 1);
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

    public static EdgeEnds? KnownFirstTwo(EdgeTable table) =>
        table.Known is not null && table.First.ShareOfValues(table.IsKnown) == 1
            && table.Second.ShareOfValues(table.IsKnown) == 1
            ? new EdgeEnds(table.Start, table.Start + 1)
            : null;

    /// <summary>A layer, a year or a count beside the ends. Its numbers may be those of vertices too.</summary>
    private static NoEnds? OddColumnOut(EdgeTable table)
    {
        (SampleColumn first, SampleColumn second, SampleColumn third) = (table.First, table.Second, table.Third);
        if (table.Rows.Count < FewRows || second.Kind != CellKind.Whole || third.Kind != CellKind.Whole
            || !third.LooksLikeIds
            || third.Largest <= 10 || (table.Known is not null && third.ShareOfValues(table.IsKnown) < 1))
        {
            return null;
        }

        // Weights that happen to have the range of the vertices equal them in one row of so many.
        bool AreEnds(SampleColumn end) => end.Meets(third) && end.Loops(third) * third.Values.Count <= 0.25;
        bool AreFewer(SampleColumn a, SampleColumn b) => 3 * a.Values.Count <= b.Values.Count;

        // The top of a sorted list has few and small sources too, but repeats no edge.
        bool mayBeTop = !table.Sample.Lines.IsWhole && first.IsGrouped;
        bool isOneLayer = first.Values.Count <= 3 && AreFewer(first, second)
            && second.Values.Count <= third.Values.Count
            && first.NewPairs(second) < 0.6 && second.NewPairs(third) > 0.9;
        bool isOdd = !first.IsNumeric || first.Largest > 2 * second.Largest
            ? !first.IsUnique && first.ShareIn(second) < 0.3
            : !mayBeTop && AreFewer(first, second);
        bool isSecond = AreEnds(second) && (isOneLayer || (isOdd && second.HasNumbersLike(third)));
        bool isFirst = AreFewer(second, first) && first.HasNumbersLike(third) && AreEnds(first);
        return isSecond || isFirst ? LookLikeEnds(isSecond ? second : first, third) : null;
    }

    private static NoEnds? TimeFirst(EdgeTable table) =>
        table.Count >= 3 && table.Third.Kind == table.Second.Kind && IsTime(table.First) && !IsTime(table.Second)
            ? new NoEnds($"{table.First.Title} looks like the id or time of an edge, not one of its ends")
            : null;

    private static NoEnds? IdFirst(EdgeTable table)
    {
        if (table.Count < 3 || !table.First.IsUnique || table.Rows.Count < 3 || table.Second.Kind != table.Third.Kind
            || !table.Third.LooksLikeIds || IsTreeOrCycles(table.First, table.Second)
            || (IsPath(table) && table.First.Loops(table.Second) == 0))
        {
            return null;
        }

        // A path, a star or a few edges also have each source once, with weights in the third column.
        (SampleColumn first, SampleColumn second, SampleColumn third) = (table.First, table.Second, table.Third);
        bool nextAreEdges = second.Loops(third) <= 0.02 && second.NewPairs(third) >= 0.7 && third.Values.Count >= 3;
        bool firstAreNot = (table.Rows.Count < FewRows, first.IsAscending) switch
        {
            (true, bool ascends) => ascends && first.Loops(second) > 0,
            (_, true) => second.Values.Count > 1 || third.IsAscending,
            _ => ShareValues(second, third),
        };
        return nextAreEdges && firstAreNot
            ? new NoEnds($"{first.Title} has no value twice, so it may number the rows, with the edge in the next two")
            : null;
    }

    private static NoEnds? OtherPair(EdgeTable table)
    {
        if (table.Count < 3 || table.Rows.Count < 3 || table.First.ShareIn(table.Second) >= 0.3
            || ShareNames(table.First, table.Second)
            || IsTreeOrCycles(table.First, table.Second))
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
                LookLikeEnds)
            .FirstOrDefault();
    }

    private static NoEnds LookLikeEnds(SampleColumn a, SampleColumn b) =>
        new($"{a.Title} and {b.Title} are alike as the ends of edges are, and the first two are not");

    private static NoEnds? WordsBetween(EdgeTable table) =>
        table.Count >= 3 && table.Second.IsText && table.First.Kind == table.Third.Kind && table.Third.LooksLikeIds
        && !table.Second.Meets(table.First) && 4 * table.Second.Values.Count <= table.Third.Values.Count
        && table.Second.Values.Count < table.First.Values.Count
            ? new NoEnds(
                $"{table.Second.Title} repeats a few words, so it may be the type of a link between its neighbours")
            : null;

    private static bool AreLinkTypes(SampleColumn column) =>
        column.IsText && column.ShareOfValues(Vocabulary.IsLinkType) > 0.6;

    private static bool IsTime(SampleColumn column) => column.Kind == CellKind.Date || Vocabulary.IsRowFact(column.Name)
        || (column.LooksLikeUnixTime && column.Values.Count > 1);

    public static bool IsPath(EdgeTable table) => table.First.ShareOfRows(row =>
        row > 0 && (table.First.Cells[row] == table.Second.Cells[row - 1]
            || table.Second.Cells[row] == table.First.Cells[row - 1])) >= 0.6;

    /// <summary>
    /// Whether each vertex follows its parent, or has one successor. Sorted sources are below the ids of their rows
    /// too.
    /// </summary>
    private static bool IsTreeOrCycles(SampleColumn first, SampleColumn second) =>
        first.IsUnique && first.Cells.Length >= FewRows
        && (first.Values.SetEquals(second.Values)
            || (!second.NeverFalls && first.Meets(second)
                && first.ShareOfRows(row => second.Number(row) < first.Number(row)) == 1));

    /// <summary>Whether two columns draw on one set of names, and seldom hold the same one in a row.</summary>
    public static bool ShareNames(SampleColumn a, SampleColumn b) =>
        a.IsText && b.IsText && Math.Max(a.ShareIn(b), b.ShareIn(a)) >= 0.2 && a.Loops(b) < 0.3;

    private static bool ShareValues(SampleColumn a, SampleColumn b) =>
        a.LooksLikeIds && b.LooksLikeIds && Math.Min(a.ShareIn(b), b.ShareIn(a)) >= 0.3;
}
