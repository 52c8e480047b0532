namespace ConsensusCluster.Formats;

/// <summary>Tables whose first rows show that they hold something other than a label for each vertex.</summary>
/// <param name="sample">The top of the table.</param>
/// <param name="layout">How it would be read.</param>
internal sealed class UnlabelledTable(Sample sample, TableLayout layout)
{
    private const int FewestSides = 8;
    private const string Instead = "save one cluster a line and nothing else, or a table with a row for each vertex";

    private readonly List<SampleRow> rows = sample.Rows.FindAll(row => row.Line >= layout.FirstLine);

    /// <summary>The rules, each with its refusal.</summary>
    public static IReadOnlyList<ReadingRule<UnlabelledTable, string>> Rules { get; } =
    [
        new("its columns are a source and a target", "source,target\na,b\nb,c",
            "this is an edge list for --graph, and no partition",
            table => table.HasEnds),
        new("its rows are named as runs", "May,,,\n,a,b,c\nrun1,0,0,1\nrun2,1,1,0",
            "say --partition-format rows if each row is a run",
            table => table.HasRunsAsIds),
        new("a column lists the members of each cluster", "k,who\n1,a b c d e f\n2,g h i j k l", Instead,
            table => table.HasListsOfMembers),
        new("no value comes twice, so its rows or columns seem to list the members of clusters",
            ",0,1,2,3,4,5\n0,a,b,c,d,e,f\n1,g,h,i,j,k,l", Instead,
            table => table.HoldsOnlyIds),
    ];

    private bool HasEnds =>
        sample.Rows[0].Cells.Any(Vocabulary.IsSource) && sample.Rows[0].Cells.Any(Vocabulary.IsTarget);

    private bool HasRunsAsIds => layout.IdColumn == 0 && rows.Count > 1 && layout.Labels.Count > rows.Count
        && rows.TrueForAll(row => Vocabulary.NamesRun(row[0])) && !layout.Names.Skip(1).Any(Vocabulary.NamesRun);

    private bool HasListsOfMembers => layout.Labels.Exists(ListsMembers);

    private bool HoldsOnlyIds => sample.Lines.IsWhole && layout.HasHeader && layout.Labels.Count > 1 && rows.Count > 1
        && !layout.Labels.Exists(column => Vocabulary.NamesRun(layout.Names[column])
            || Vocabulary.NamesMeasurement(layout.Names[column]))
        && AreIds(rows.SelectMany(row => layout.Labels.Select(column => row[column])));

    /// <summary>
    /// Whether a table is square and its own mirror image, with or without names above and beside it.
    /// </summary>
    public static bool IsSymmetric(Sample sample) =>
        IsSymmetric(sample, 0, 0) || IsSymmetric(sample, 1, 0) || IsSymmetric(sample, 1, 1);

    public void Check(string file)
    {
        if (Rules.FirstOrDefault(rule => rule.Applies(this)) is { } found)
        {
            throw new InputException(file, $"{found.Name}; {found.Verdict}");
        }
    }

    private static bool IsSymmetric(Sample sample, int top, int left)
    {
        int side = sample.Width - left, seen = sample.Rows.Count - top;
        if (seen < FewestSides || (sample.Lines.IsWhole ? seen != side : seen > side))
        {
            return false;
        }

        IEnumerable<(string Cell, string Mirror)> pairs =
            from row in Enumerable.Range(0, seen)
            from column in Enumerable.Range(0, row)
            select (sample.Rows[top + row][left + column], sample.Rows[top + column][left + row]);
        return pairs.All(pair => pair.Cell == pair.Mirror) && pairs.Distinct().Skip(1).Any();
    }

    private static bool AreIds(IEnumerable<string> cells)
    {
        HashSet<string> seen = [];
        return cells.Where(cell => cell.Length > 0)
            .All(cell => seen.Add(cell) && (Sample.IsWhole(cell) || !Sample.IsReal(cell)))
            && seen.Count >= 12;
    }

    private bool ListsMembers(int column)
    {
        IEnumerable<string> members =
            rows.SelectMany(row => row[column].Split([' ', ',', ';', '|'], StringSplitOptions.RemoveEmptyEntries));
        return AreIds(members) && members.Count() >= 3 * rows.Count;
    }
}
