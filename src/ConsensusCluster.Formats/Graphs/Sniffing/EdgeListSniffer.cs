using ConsensusCluster.Core;

namespace ConsensusCluster.Formats;

/// <summary>How an edge list is to be read, and on what grounds. It has either a layout or a refusal.</summary>
/// <param name="Sample">The top of the file.</param>
/// <param name="Table">Its header and first edges; null if it has no edges.</param>
/// <param name="Header">What decided where the edges start.</param>
/// <param name="HeaderDoubt">What to tell the user, where that was a close guess.</param>
internal sealed record EdgeListPlan(Sample Sample, EdgeTable? Table, Basis Header, Phrase? HeaderDoubt)
{
    public EdgeEnds Ends { get; init; } = new(0, 1);

    /// <summary>What decided the ends.</summary>
    public string Evidence { get; init; } = "";

    public EdgeListLayout? Layout { get; init; }

    public InputException? Refusal { get; init; }
}

/// <summary>Plans the reading of an edge list from its first rows, the flags and the partitions' ids.</summary>
internal sealed class EdgeListSniffer(TextInput input, GraphPlan graph, InputRequest request, IdList? known)
{
    private const int RowsOfSecondLook = 4000;

    private readonly IReadOnlyList<string> chosen = request.EdgeColumns;
    private readonly bool hasAttributes = graph.Sample!.Rows is [.., var last] && last.Cells.Any(OpensAttributes);

    private bool IsSif => graph.Format == GraphFormat.Sif;

    public EdgeListPlan Plan()
    {
        Sample sample = BySpacesIfNeeded(graph.Sample!);
        (int first, Phrase? doubt) = FindFirstRow(sample);
        EdgeTable? table = first < sample.Rows.Count ? new EdgeTable(input.Name, sample, first, known) : null;
        EdgeListPlan plan = request.GraphHeader is null ? new(sample, table, Basis.Guessed, doubt)
            : new(sample, table, Basis.Given, null);
        long firstLine = table?.Rows[0].Line ?? (first > 0 ? sample.Rows[^1].Line + 1 : 1);
        var layout =
            new EdgeListLayout(sample.Separator, firstLine, int.MaxValue, 0, 1, -1) { Terminator = sample.Terminator };
        if (table is null)
        {
            return plan with { Layout = layout };
        }

        if (hasAttributes && chosen.Count == 0)
        {
            plan = plan with { Evidence = "NetworkX's attributes after two vertices" };
            return OtherTables.Syntax(table) is { } fault ? plan with { Refusal = fault.Error(table) }
                : plan with { Layout = layout with { Tail = RowTail.Attributes } };
        }

        (EndRule rule, EndVerdict verdict) =
            chosen.Count > 0 ? Apply("--edge-columns", ChosenEnds, table) : FindEnds(table, first);
        if (verdict is not EdgeEnds ends)
        {
            return plan with { Evidence = rule.Name, Refusal = ((NoEnds)verdict).Error(table, rule.IsGuess) };
        }

        int weight =
            chosen.Count == 0 ? WeightColumn.Find(table, ends) : ChosenColumn(table, chosen.ElementAtOrDefault(2));
        layout = layout with
        {
            Width = ends.AreSif || ends.Basis == Basis.Given ? int.MaxValue : Math.Max(table.Width, weight + 1),
            Source = ends.Source,
            Target = ends.Target,
            Weight = weight,
            WeightScale = weight >= 0 ? WeightColumn.Scale(table[weight]) : 1,
            Tail = ends.AreSif ? RowTail.Targets : RowTail.Columns,
            Sides = SidesOf(table, ends),
        };
        return plan with { Ends = ends, Evidence = rule.Name, Layout = layout };
    }

    private static bool OpensAttributes(string cell) => cell == "{}" || cell.Contains("{'", StringComparison.Ordinal);

    private static (EndRule, EndVerdict) Apply(string name, Func<EdgeTable, EndVerdict> judge, EdgeTable table) =>
        (new EndRule(name, "", judge), judge(table));

    /// <summary>The sides that KONECT's <c>% bip</c> declares, or headers of two kinds above numbers.</summary>
    private static Sides? SidesOf(EdgeTable table, EdgeEnds ends)
    {
        if (table.Sample.Lines.Comments is [string first, ..] && first.TrimStart().Split(' ', '\t') is ["bip", ..])
        {
            return new Sides("left:", "right:", "its first line declares it bipartite");
        }

        (SampleColumn source, SampleColumn target) = (table[ends.Source], table[ends.Target]);
        Setting asOne = Setting.Option("edge-columns", $"{source.Key} {target.Key}");
        return ends.Basis != Basis.Given && Vocabulary.AreTwoKinds(source.Name, target.Name)
            && (source.Kind, target.Kind) is (CellKind.Whole, CellKind.Whole)
            ? new($"{source.Name}:", $"{target.Name}:",
                $"its header names two kinds of vertex ({asOne} reads them as one)")
            : null;
    }

    private Sample BySpacesIfNeeded(Sample sample)
    {
        if (sample.Separator == Fields.Whitespace)
        {
            return sample;
        }

        // 1<tab><tab>2
        bool alignedByTabs = sample.Separator == '\t' && chosen.Count == 0
            && sample.Rows.Exists(row => row[1].Length == 0 && row[2].Length > 0) && sample.ColumnIs(0, Sample.IsWhole);

        // 1 2 {'weight': 2, 'kind': 'x'}
        bool splitWithinAttributes = hasAttributes && !sample.Rows[^1][2].StartsWith('{')
            && !sample.Rows[^1][1].StartsWith('{')
            && OpensAttributes(sample.Rows[^1][0].Split(' ', '\t').FirstOrDefault(word => word.StartsWith('{')) ?? "");
        Sample Spaced() => new(sample.Lines, Fields.Whitespace, sample.Terminator);

        // 1,2-diol pp 2,2-diol
        bool isSpacedSif = sample.Separator != '\t' && chosen.Count == 0 && ((IsSif && graph.Basis == Basis.Given)
            || (sample.Lines.Contain((byte)' ') && Spaced().Rows.FindAll(row => row.Count > 1) is [_, ..] links
                && links.TrueForAll(row => row.Count > 2 && (IsSif || Vocabulary.IsLinkType(row[1])))));
        return alignedByTabs || splitWithinAttributes || isSpacedSif ? Spaced() : sample;
    }

    private (int Row, Phrase? Doubt) FindFirstRow(Sample sample)
    {
        List<SampleRow> rows = sample.Rows;
        string[] headers = [.. chosen.Where(key => !Sample.IsWhole(key))];
        int named = headers.Length == 0 ? -1 : rows.FindIndex(row => Array.Exists(headers, row.Cells.Contains));
        if (named >= 0 && request.GraphHeader != false)
        {
            return (named + (EdgeListHeader.IsUnderlined(rows, named) ? 2 : 1), null);
        }

        // SIF has no header, and a lone vertex at its top is no title.
        if (request.GraphHeader is null && chosen.Count == 0 && StartsAsSif(rows))
        {
            return (0, null);
        }

        EdgeEnds expected = headers.Length == 0 && chosen is [string source, string target, ..]
            && int.TryParse(source, out int u) && int.TryParse(target, out int v) && Math.Min(u, v) > 0
            ? new EdgeEnds(u - 1, v - 1) : new EdgeEnds(0, 1);
        bool ragged = hasAttributes || (chosen.Count > 0 && rows.Skip(2).Any(row => row.Count != sample.Width));
        var header = new EdgeListHeader(sample, known, ragged, expected);
        int first = header.FirstEdgeRow(request.GraphHeader);
        return (first, header.Doubt(first));
    }

    private bool StartsAsSif(List<SampleRow> rows)
    {
        // node1 interaction node2
        bool IsHeader(SampleRow first) =>
            ColumnPair.NameEnds(first.Cells) && rows.Count(row => row[1] == first[1]) == 1;
        return rows.Find(row => row.Count > 2) is { } link
            && (Vocabulary.IsLinkType(link[1]) || (IsSif && !IsHeader(link)));
    }

    private (EndRule, EndVerdict) FindEnds(EdgeTable table, int firstRow)
    {
        if (IsSif && graph.Basis == Basis.Given)
        {
            return Apply("--graph-format", _ => new EdgeEnds(0, 2, Basis.Given) { AreSif = true }, table);
        }

        if (IsSif && EndRules.Sif(table) is { } sif)
        {
            return Apply("its extension", _ => sif, table);
        }

        // The top of a sorted list may be one vertex's edges, and that of a large one may have no vertex twice.
        Basis declared = IsSif ? Basis.Guessed : graph.Basis;
        (EndRule rule, EndVerdict verdict) = EndRules.Judge(table, declared);
        bool thirdMayBeEnd = table.Count == 3 && table.Third.LooksLikeIds
            && (table.Third.IsText || table.First.IsUnique || 2 * table.Third.Values.Count > table.Second.Values.Count);
        if (table.Sample.Lines.IsWhole || verdict is EdgeEnds { Basis: Basis.Named }
            || (verdict is EdgeEnds && table.Count <= 3 && !thirdMayBeEnd))
        {
            return (rule, verdict);
        }

        var larger =
            new Sample(new SampleLines(input, RowsOfSecondLook), table.Sample.Separator, table.Sample.Terminator);
        return EndRules.Judge(new EdgeTable(input.Name, larger, firstRow, known), declared);
    }

    private EndVerdict ChosenEnds(EdgeTable table)
    {
        int[] columns = [.. chosen.Select(key => ChosenColumn(table, key))];
        if (Array.IndexOf(columns, -1) is >= 0 and int unknown)
        {
            bool isShared = table.Names.Contains(chosen[unknown], StringComparer.OrdinalIgnoreCase);
            string what = isShared ? "more than one" : "no";
            return new NoEnds(
                $"--edge-columns names {Wording.Quote(chosen[unknown])}, which is {what} column",
                table.Names.Length > 0 ? $"its columns are {Wording.List(table.Names)}"
                    : $"it has {Words.Count(table.Width, "column")}, numbered from 1, and no header");
        }

        return columns.Length is 2 or 3 && columns.Distinct().Count() == columns.Length
            ? new EdgeEnds(columns[0], columns[1], Basis.Given)
            : new NoEnds("--edge-columns takes two or three different columns", "give SOURCE TARGET [WEIGHT]");
    }

    // A number is a place, unless it is out of range and heads a column, as pandas' 0 does.
    private static int ChosenColumn(EdgeTable table, string? key)
    {
        if (int.TryParse(key, out int number) && number >= 1 && number <= table.Width)
        {
            return number - 1;
        }

        string[] matches = table.Names.Contains(key) ? Array.FindAll(table.Names, name => name == key)
            : Array.FindAll(table.Names, name => name.Equals(key, StringComparison.OrdinalIgnoreCase));
        return matches is [string only] ? Array.IndexOf(table.Names, only) : -1;
    }
}
