namespace ConsensusCluster.Formats;

/// <summary>Where an edge list keeps what, told from its first rows.</summary>
/// <param name="Separator">The byte between fields.</param>
/// <param name="FirstLine">The line of the first edge.</param>
/// <param name="Width">The most fields in a row.</param>
/// <param name="Source">The column of one end.</param>
/// <param name="Target">The column of the other end.</param>
/// <param name="Weight">The column of the weight, or -1.</param>
internal sealed record EdgeListLayout(byte Separator, long FirstLine, int Width, int Source, int Target, int Weight)
{
    /// <summary>Whether the rest of a row is NetworkX's <c>{'weight': 2}</c>.</summary>
    public bool HasAttributes { get; init; }

    /// <summary>The first row of edges, if there is one.</summary>
    public SampleRow? FirstRow { get; init; }

    /// <summary>Reads what <see cref="Write"/> wrote.</summary>
    public static EdgeListLayout Read(BinaryReader reader) => new(reader.ReadByte(), 1, reader.ReadCount(int.MaxValue),
        reader.ReadCount(int.MaxValue), reader.ReadCount(int.MaxValue), reader.ReadCount(int.MaxValue) - 1)
    {
        HasAttributes = reader.ReadBoolean(),
    };

    /// <summary>Writes what a worker needs to read the rows.</summary>
    public void Write(BinaryWriter writer)
    {
        writer.Write(Separator);
        Array.ForEach([Width, Source, Target, Weight + 1], writer.Write);
        writer.Write(HasAttributes);
    }

    public static EdgeListLayout Detect(TextInput input, InputRequest request, IdList? known, List<string> notes)
    {
        Sample sample = Sample.Take(input);
        bool attributes = sample.Rows is [.., var last] && Array.Exists(last.Cells, cell => cell == "{}" || cell.Contains("{'", StringComparison.Ordinal));
        bool alignedByTabs = sample.Separator == '\t' && sample.Rows.Exists(row => row[1].Length == 0 && row[2].Length > 0) && sample.ColumnIs(0, Sample.IsWhole);
        if (alignedByTabs || (attributes && !sample.Rows[^1][2].StartsWith('{')))
        {
            sample = Sample.Take(input, Fields.Whitespace);
        }

        var headers = new EdgeListHeader(sample, known, ragged: attributes);
        int first = headers.FirstEdgeRow(request.GraphHeader);
        if (request.GraphHeader is null && headers.Doubt(first) is { } doubt)
        {
            notes.Add($"{input.Name}: {doubt}");
        }

        List<SampleRow> rows = sample.Rows[first..];
        if (rows.Count == 0 || attributes)
        {
            long firstLine = rows.Count > 0 ? rows[0].Line : first > 0 ? sample.Rows[^1].Line + 1 : 1;
            return new EdgeListLayout(sample.Separator, firstLine, int.MaxValue, 0, 1, -1) { HasAttributes = attributes };
        }

        string[] names = first > 0 && sample.Rows[first - 1].Count >= 2 ? sample.Rows[first - 1].Cells : [];
        names = names.Length == sample.Width - 1 && names.Length > 0 && HasRowNumbers(sample, rows) ? ["", .. names] : names;
        EdgeListLayout layout = ByColumns(input.Name, sample, names, rows);
        if (request.KeepWeights && layout.Weight >= 0)
        {
            ExplainWeights(input.Name, names, rows, layout.Weight, notes);
        }

        return layout;
    }

    private static EdgeListLayout ByColumns(string file, Sample sample, string[] names, List<SampleRow> rows)
    {
        bool named = EdgeListHeader.NamesBothEnds(names);
        int width = Math.Max(sample.Width, names.Length);
        if (!named && LooksLikeMatrix(sample, names, rows[0]))
        {
            throw new InputException(file, rows[0].Line, $"an edge list has two vertices and perhaps a weight on each line, but this has {width} fields; "
                + "head its columns 'source' and 'target', or name another format with --graph-format");
        }

        int source = named ? Array.FindIndex(names, HeaderWords.IsSource) : names is ["", _, _, ..] ? 1 : 0;
        int target = named ? Array.FindIndex(names, HeaderWords.IsTarget) : source + 1;
        int weight = WeightColumn(sample, names, rows, source, target);
        return new EdgeListLayout(sample.Separator, rows[0].Line, Math.Max(width, weight + 1), source, target, weight) { FirstRow = rows[0] };
    }

    private static int WeightColumn(Sample sample, string[] names, List<SampleRow> rows, int source, int target)
    {
        bool IsNumeric(int column) => rows.Count == 1 ? Sample.IsReal(rows[0][column]) : sample.ColumnIs(column, Sample.IsReal);
        int likely = -1, next = Math.Max(source, target) + 1;
        for (int column = 0; column < names.Length; column++)
        {
            if (column != source && column != target && HeaderWords.IsWeight(names[column]))
            {
                if (names[column].Equals("weight", StringComparison.OrdinalIgnoreCase))
                {
                    return column;
                }

                likely = IsNumeric(column) ? column : likely;
            }
        }

        // Without a header a third field must be a weight, or an unquoted name with a space would pass for two vertices.
        bool required = names.Length <= next && (sample.Separator == Fields.Whitespace || sample.Width <= next);
        return likely >= 0 ? likely : required || (names.Length <= next + 1 && IsNumeric(next)) ? next : -1;
    }

    private static void ExplainWeights(string file, string[] names, List<SampleRow> rows, int weight, List<string> notes)
    {
        if (weight < names.Length && !names[weight].Equals("weight", StringComparison.OrdinalIgnoreCase))
        {
            notes.Add($"{file}: took the column {Wording.Quote(names[weight])} as weights; --ignore-weights leaves it out");
        }

        if (rows.Find(row => row[weight].Contains(',') && Sample.IsReal(row[weight])) is { } comma)
        {
            notes.Add($"{file}:{comma.Line}: took the comma in weights such as {Wording.Quote(comma[weight])} as a decimal point");
        }
    }

    // In an adjacency matrix with names, the first row is named as the first column is.
    private static bool LooksLikeMatrix(Sample sample, string[] names, SampleRow first) => names.Length == 0
        ? sample.Width > 4 && (sample.ColumnIs(4, Sample.IsReal) || sample.Separator == Fields.Whitespace)
        : first[0] == names[names[0].Length == 0 ? 1 : 0] && (sample.Width > 4 || !Sample.IsWhole(first[0]));

    // R numbers its rows under a header that is one cell short; "from to" above three columns may also mean unnamed weights.
    private static bool HasRowNumbers(Sample sample, List<SampleRow> rows) =>
        sample.ColumnIs(0, Sample.IsWhole) && Sample.Distinct(rows, 0) == rows.Count
        && (!sample.ColumnIs(2, Sample.IsReal) || (rows.Count > 1 && rows[0][0] == "1" && rows[^1][0] == $"{rows.Count}"));
}
