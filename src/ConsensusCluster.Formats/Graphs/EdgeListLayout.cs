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
    private const int MostTitleRows = 10;

    /// <summary>Whether the rest of a row is NetworkX's <c>{'weight': 2}</c>.</summary>
    public bool HasAttributes { get; init; }

    public static EdgeListLayout Detect(TextInput input, bool? hasHeader, IdList? known, List<string> notes)
    {
        Sample sample = Sample.Take(input);
        if (sample.Separator == '\t' && sample.Rows.Exists(row => row[1].Length == 0 && row[2].Length > 0) && sample.ColumnIs(0, Sample.IsWhole))
        {
            sample = Sample.Take(input, Fields.Whitespace);
        }

        bool attributes = sample.Rows.Count > 0 && sample.Rows[^1].Cells.Any(cell => cell.Contains("{'", StringComparison.Ordinal) || cell == "{}");
        if (attributes && !sample.Rows[^1][2].StartsWith('{'))
        {
            sample = Sample.Take(input, Fields.Whitespace);
        }

        int first = FirstEdgeRow(sample, hasHeader, known, attributes);
        SampleRow? header = first > 0 && hasHeader != false && sample.Rows[first - 1].Count >= 2 ? sample.Rows[first - 1] : null;
        long firstLine = first < sample.Rows.Count ? sample.Rows[first].Line : first > 0 ? sample.Rows[^1].Line + 1 : 1;
        if (hasHeader is null)
        {
            Explain(input.Name, sample, first, known, notes);
        }

        if (attributes)
        {
            return new EdgeListLayout(sample.Separator, firstLine, int.MaxValue, 0, 1, -1) { HasAttributes = true };
        }

        string[] names = header?.Cells ?? [];
        bool named = Array.Exists(names, HeaderWords.IsSource) && Array.Exists(names, HeaderWords.IsTarget);
        if (header is not null && header.Count == sample.Width - 1 && Sample.Distinct(sample.Rows[first..], 0) == sample.Rows.Count - first
            && sample.ColumnIs(0, Sample.IsWhole) && HasRowNames(sample, first, known))
        {
            names = ["", .. names];
        }

        int source = named ? Array.FindIndex(names, HeaderWords.IsSource) : names is ["", _, _, ..] ? 1 : 0;
        int target = named ? Array.FindIndex(names, HeaderWords.IsTarget) : source + 1;
        int width = Math.Max(sample.Width, names.Length), weight = Array.FindLastIndex(names, name => name.Equals("weight", StringComparison.OrdinalIgnoreCase));
        weight = weight >= 0 ? weight : Array.FindLastIndex(names, HeaderWords.IsWeight);
        if (weight < 0 || weight == source || weight == target)
        {
            weight = UnnamedWeight(sample, names, Math.Max(source, target) + 1, first);
        }

        if (!named && first < sample.Rows.Count && LooksLikeMatrix(sample, first, header))
        {
            throw new InputException(input.Name, firstLine, $"an edge list has two vertices and perhaps a weight on each line, but this has {width} fields; "
                + "head its columns 'source' and 'target', or name another format with --graph-format");
        }

        if (weight >= 0 && sample.Rows.Find(row => row[weight].Contains(',') && Sample.IsReal(row[weight])) is { } comma)
        {
            notes.Add($"{input.Name}:{comma.Line}: took the comma in weights such as {Wording.Quote(comma[weight])} as a decimal point");
        }

        return new EdgeListLayout(sample.Separator, firstLine, Math.Max(width, weight + 1), source, target, weight);
    }

    // Without a header a third field must be a weight, or an unquoted name with a space would pass for two vertices.
    private static int UnnamedWeight(Sample sample, string[] names, int column, int first)
    {
        bool numeric = sample.ColumnIs(column, Sample.IsReal) || (first == sample.Rows.Count - 1 && Sample.IsReal(sample.Rows[first][column]));
        bool unheaded = names.Length <= column;
        return (unheaded && (sample.Separator == Fields.Whitespace || sample.Width <= column)) || (numeric && names.Length <= column + 1) ? column : -1;
    }

    private static bool LooksLikeMatrix(Sample sample, int first, SampleRow? header) =>
        header is null
            ? sample.Width > 4 && (sample.ColumnIs(4, Sample.IsReal) || sample.Separator == Fields.Whitespace)
            : sample.Rows[first][0] == header[header[0].Length == 0 ? 1 : 0] && (sample.Width > 4 || !Sample.IsWhole(sample.Rows[first][0]));

    // R numbers its rows under a header that is one cell short; "from to" above three columns may also mean unnamed weights.
    private static bool HasRowNames(Sample sample, int first, IdList? known) =>
        sample.Rows[first][0] == "1" && sample.Rows[^1][0] == $"{sample.Rows.Count - first}" && sample.Rows.Count - first > 1
        || !sample.ColumnIs(1, Sample.IsWhole) || known is { AreNumbers: false };

    private static int FirstEdgeRow(Sample sample, bool? hasHeader, IdList? known, bool attributes)
    {
        List<SampleRow> rows = sample.Rows;
        int first = 0;
        bool afterHeader = false;
        for (; hasHeader != false && first < Math.Min(rows.Count, MostTitleRows); first++)
        {
            SampleRow row = rows[first];
            bool sure = Array.Exists(row.Cells, HeaderWords.IsSource) && Array.Exists(row.Cells, HeaderWords.IsTarget) && !IsKnown(row[0], known);
            bool title = !afterHeader && first + 1 < rows.Count && !Array.TrueForAll(row.Cells, cell => cell.Length == 0 || Sample.IsReal(cell))
                && (row[1].Length == 0 || (!attributes && row.Count != sample.Width && !IsKnown(row[0], known) && !SharesName(sample, first)));
            if (!sure && !title && !(IsHeader(sample, first, known) && (!afterHeader || !Array.Exists(row.Cells, Sample.IsReal))))
            {
                break;
            }

            afterHeader |= sure || !title;
            if (sure)
            {
                return first + 1;
            }
        }

        return hasHeader == true && !afterHeader ? Math.Min(rows.Count, first + 1) : first;
    }

    private static bool IsHeader(Sample sample, int index, IdList? known)
    {
        SampleRow row = sample.Rows[index];
        if (IsKnown(row[0], known) || IsKnown(row[1], known) && row[0].Length > 0)
        {
            return false;
        }

        bool TextOverNumbers(int column) => row[column].Length > 0 && !Sample.IsReal(row[column]) && !Sample.IsMissing(row[column]) && sample.ColumnIs(column, Sample.IsReal);
        return (TextOverNumbers(0) && TextOverNumbers(1)) || (row[0].Length == 0 && row[1].Length > 0 && row[2].Length > 0)
            || (IsStranger(sample, index) && !(Sample.IsReal(row[0]) && sample.ColumnIs(0, Sample.IsReal))
                && (TextOverNumbers(2) || (index + 1 < sample.Rows.Count && (known is null ? HeaderWords.ArePair(row[0], row[1]) && !SameStem(sample, index) : HasKnownRowAfter(sample, index, known)))));
    }

    private static bool SameStem(Sample sample, int index) =>
        sample.Rows[index + 1][0].StartsWith(sample.Rows[index][0][..^1], StringComparison.Ordinal) && sample.Rows[index][0].Length > 1
        || (sample.Rows[index][0].Length == 1 && sample.Rows[index + 1][0].Length == 1);

    private static bool HasKnownRowAfter(Sample sample, int index, IdList known) =>
        IsKnown(sample.Rows[index + 1][0], known) && IsKnown(sample.Rows[index + 1][1], known);

    private static bool IsKnown(string cell, IdList? known) => known?.PositionOf(Token.Encode(cell)) >= 0;

    /// <summary>Whether neither of a row's first two cells comes again below.</summary>
    private static bool IsStranger(Sample sample, int index)
    {
        (string a, string b) = (sample.Rows[index][0], sample.Rows[index][1]);
        return sample.Rows.FindIndex(index + 1, row => row[0] == a || row[1] == a || row[0] == b || row[1] == b) < 0;
    }

    private static bool SharesName(Sample sample, int index) => !IsStranger(sample, index) && Sample.IsReal(sample.Rows[index][0])
        || sample.Rows[index].Cells.Any(cell => cell.Length > 0 && !Sample.IsReal(cell) && !HeaderWords.IsTarget(cell) && !HeaderWords.IsSource(cell)
            && sample.Rows.FindIndex(index + 1, row => row[0] == cell || row[1] == cell) >= 0);

    private static void Explain(string file, Sample sample, int first, IdList? known, List<string> notes)
    {
        if (first > 1 || (first == 1 && !Array.Exists(sample.Rows[0].Cells, HeaderWords.IsSource)))
        {
            notes.Add($"{file}: took the text down to line {sample.Rows[first - 1].Line} ({Wording.Quote(string.Join(' ', sample.Rows[first - 1].Cells))}) "
                + "as a header; --graph-header no reads it as edges");
        }
        else if (first == 0 && known is null && sample.Rows.Count > 1 && !Sample.IsReal(sample.Rows[0][0]) && IsStranger(sample, 0))
        {
            notes.Add($"{file}: took line {sample.Rows[0].Line} ({Wording.Quote(string.Join(' ', sample.Rows[0].Cells))}) as an edge; --graph-header yes skips it");
        }
    }
}
