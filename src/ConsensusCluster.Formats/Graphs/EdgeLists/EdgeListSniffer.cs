namespace ConsensusCluster.Formats;

/// <summary>Tells the layout of an edge list from its first rows and the user's flags. It reads nothing.</summary>
internal sealed class EdgeListSniffer
{
    private const int RowsOfSecondLook = 4000;

    private readonly TextInput input;
    private readonly InputRequest request;
    private readonly IdList? known;
    private readonly bool hasAttributes;
    private readonly string? doubt;
    private readonly int firstRow;

    public EdgeListSniffer(TextInput input, Sample sample, InputRequest request, IdList? known)
    {
        (this.input, this.request, this.known) = (input, request, known);
        hasAttributes = sample.Rows is [.., var last] && Array.Exists(last.Cells, OpensAttributes);
        Sample = NeedsSpaces(sample) ? new Sample(sample.Lines, Fields.Whitespace, sample.Terminator) : sample;
        (firstRow, doubt) = FindFirstRow();
        Table = firstRow < Sample.Rows.Count ? new EdgeTable(input.Name, Sample, firstRow, known) : null;
    }

    public Sample Sample { get; }

    /// <summary>The header and first rows; null if there are no rows.</summary>
    public EdgeTable? Table { get; }

    /// <summary>The evidence for the layout, once it is detected.</summary>
    public string Evidence { get; private set; } = "";

    private bool IsSif => request.GraphFormat == GraphFormat.Sif;

    public static Sample TakeSample(TextInput input) =>
        SeparatorChoice.Choose(new SampleLines(input), needsColumns: true);

    /// <exception cref="InputException">The file is no edge list, or two readings of it are plausible.</exception>
    public EdgeListLayout Detect(List<string> notes)
    {
        if (request.GraphHeader is null && doubt is not null)
        {
            notes.Add($"{input.Name}: {doubt}");
        }

        if (Table is not { } table)
        {
            return new EdgeListLayout(Sample.Separator, firstRow > 0
                ? Sample.Rows[^1].Line + 1 : 1, int.MaxValue, 0, 1, -1);
        }

        var layout = new EdgeListLayout(Sample.Separator, table.Rows[0].Line, int.MaxValue, 0, 1,
            -1)
        { Terminator = Sample.Terminator };
        bool chosen = request.EdgeColumns.Count > 0;
        if (hasAttributes && !chosen)
        {
            Evidence = "NetworkX's attributes after two vertices";
            return OtherTables.Syntax(table) is { } fault
                ? throw fault.Error(table) : layout with { Tail = RowTail.Attributes };
        }

        int[] columns = [.. request.EdgeColumns.Select(key => ChosenColumn(table, key))];
        EdgeEnds ends = chosen ? ChosenEnds(columns) : FindEnds(table);
        int weight = !chosen ? WeightColumn.Find(table, ends) : columns.Length > 2 ? columns[2] : -1;
        bool told = chosen || Explain(table, ends, weight, notes);
        if (request.KeepWeights && weight >= 0 && weight < table.Width)
        {
            WeightColumn.Explain(table, table[weight], told, notes);
        }

        Sides? sides = Sides.Of(table, ends, chosen);
        return layout with
        {
            Width = ends.AreSif || hasAttributes ? int.MaxValue : Math.Max(table.Width, weight + 1),
            Source = ends.Source,
            Target = ends.Target,
            Weight = weight,
            Tail = ends.AreSif ? RowTail.Targets : RowTail.Columns,
            Sides = sides,
            FirstRow = table.Rows[0],
            Lookup = chosen || sides is not null ? null : LookupTable.Suspect(table, ends),
            EndHeaders = ends.AreNamed && !ends.AreSif ? [table[ends.Source].Name, table[ends.Target].Name] : [],
        };
    }

    private static bool OpensAttributes(string cell) => cell == "{}" || cell.Contains("{'", StringComparison.Ordinal);

    private bool NeedsSpaces(Sample sample)
    {
        // 1<tab><tab>2
        bool alignedByTabs = sample.Separator == '\t' && request.EdgeColumns.Count == 0
            && sample.Rows.Exists(row => row[1].Length == 0 && row[2].Length > 0) && sample.ColumnIs(0, Sample.IsWhole);

        // 1 2 {'weight': 2, 'kind': 'x'}
        bool splitWithinAttributes = hasAttributes && !sample.Rows[^1][2].StartsWith('{')
            && !sample.Rows[^1][1].StartsWith('{')
            && OpensAttributes(sample.Rows[^1][0].Split(' ', '\t').FirstOrDefault(word => word.StartsWith('{')) ?? "");
        return alignedByTabs || splitWithinAttributes || (IsSif && sample.Separator != '\t');
    }

    private (int Row, string? Doubt) FindFirstRow()
    {
        List<SampleRow> rows = Sample.Rows;
        string[] headers = [.. request.EdgeColumns.Where(key => !Sample.IsWhole(key))];
        int named = headers.Length == 0 ? -1 : rows.FindIndex(row => Array.Exists(headers, row.Cells.Contains));
        if (named >= 0 && request.GraphHeader != false)
        {
            return (named + (EdgeListHeader.IsUnderlined(rows, named) ? 2 : 1), null);
        }

        // SIF has no header, and a lone vertex at its top is no title.
        if (rows.Count > 0 && request is { GraphHeader: null, EdgeColumns.Count: 0 } && StartsAsSif())
        {
            return (0, null);
        }

        EdgeEnds expected = headers.Length == 0 && request.EdgeColumns is [string source, string target, ..]
            && int.TryParse(source, out int u) && int.TryParse(target, out int v) && Math.Min(u, v) > 0
            ? new EdgeEnds(u - 1, v - 1) : new EdgeEnds(0, 1);
        var header = new EdgeListHeader(Sample, known, ragged: hasAttributes, expected);
        int first = header.FirstEdgeRow(request.GraphHeader);
        return (first, header.Doubt(first));
    }

    private bool StartsAsSif()
    {
        if (Sample.Rows.Find(row => row.Count > 2) is not { } first)
        {
            return false;
        }

        // node1 interaction node2
        bool isHeader = (EdgeWords.Ends(first.Cells) is not null
            || EdgeWords.Pairs(first.Cells).Exists(pair => pair.NamesVertices))
            && Sample.Rows.Count(row => row[1] == first[1]) == 1;
        return EdgeWords.IsLinkType(first[1]) || ((IsSif || FileNames.Extension(input.Name) == ".sif") && !isHeader);
    }

    private EdgeEnds FindEnds(EdgeTable table)
    {
        if (IsSif)
        {
            Evidence = "--graph-format";
            return new EdgeEnds(0, 2) { AreSif = true, AreNamed = true };
        }

        (EndRule rule, EndVerdict verdict) = EndRules.Judge(table);

        // The top of a sorted list may be one vertex's edges, and that of a large one may have no vertex twice.
        if (!Sample.Lines.IsWhole && verdict is not EdgeEnds { AreNamed: true }
            && (verdict is NoEnds || MayHideMore(table)))
        {
            var larger = new Sample(new SampleLines(input, RowsOfSecondLook), Sample.Separator, Sample.Terminator);
            (rule, verdict) = EndRules.Judge(new EdgeTable(input.Name, larger, firstRow, known));
        }

        Evidence = rule.Name;
        return verdict as EdgeEnds ?? throw ((NoEnds)verdict).Error(table);
    }

    private static bool MayHideMore(EdgeTable table) =>
        table.Count > 3 || (table.Count == 3 && table.Third.LooksLikeIds
            && (table.Third.IsText || table.First.IsUnique
                || 2 * table.Third.Values.Count > table.Second.Values.Count));

    private EdgeEnds ChosenEnds(int[] columns)
    {
        Evidence = "--edge-columns";
        return columns.Length is 2 or 3 && columns.Distinct().Count() == columns.Length
            ? new EdgeEnds(columns[0], columns[1])
            : throw new InputException(input.Name,
                "--edge-columns takes two or three different columns: SOURCE TARGET [WEIGHT]");
    }

    // A number is a place, unless it is out of range and heads a column, as pandas' 0 does.
    private static int ChosenColumn(EdgeTable table, string key)
    {
        if (int.TryParse(key, out int number) && number >= 1 && number <= table.Width)
        {
            return number - 1;
        }

        string[] exact = Array.FindAll(table.Names, name => name == key);
        string[] matches = exact.Length > 0
            ? exact : Array.FindAll(table.Names, name => name.Equals(key, StringComparison.OrdinalIgnoreCase));
        string columns = table.Names.Length > 0
            ? $"its columns are {Wording.Examples(table.Names.Select(Wording.Quote), 12)}"
            : $"it has {Wording.Count(table.Width, "column")}, numbered from 1, and no header";
        return matches.Length == 1 ? Array.IndexOf(table.Names, matches[0])
            : throw table.Refusal(
                $"--edge-columns names {Wording.Quote(key)}, which is {(matches.Length > 1 ? "more than one" : "no")} "
                    + "column",
                columns);
    }

    /// <summary>
    /// Says which columns were taken, unless the table has no others and they stand where one expects.
    /// </summary>
    private bool Explain(EdgeTable table, EdgeEnds ends, int weight, List<string> notes)
    {
        bool isUsual = ends.AreNamed || (ends.Source, ends.Target) == (table.Start, table.Start + 1);
        bool dropsNumbers = request.KeepWeights && weight < 0 && table.Count == 3 && table.Third.IsNumeric
            && Math.Max(ends.Source, ends.Target) < table.Third.Index;
        if (ends.AreSif ? ends.AreNamed : table.Count <= 3 && isUsual && !dropsNumbers)
        {
            return false;
        }

        if (ends.AreSif)
        {
            notes.Add(
                $"{input.Name}: read as SIF: a vertex, the type of link, and its targets; "
                    + "--edge-columns picks columns instead");
            return true;
        }

        bool weighted = weight >= 0 && weight < table.Width;
        string weights = !request.KeepWeights ? "" : weighted
            ? $", and {table[weight].Title} as weights" : ", and no column as weights";
        notes.Add(
            $"{input.Name}: of {table.Width} columns, took {table[ends.Source].Title} and {table[ends.Target].Title} "
            + $"as the ends of each edge{weights}; --edge-columns SOURCE TARGET [WEIGHT] picks others");
        return true;
    }
}
