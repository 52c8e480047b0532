namespace ConsensusCluster.Formats;

/// <summary>What can be said of a text of partitions from its name and its first rows.</summary>
internal sealed class PartitionText
{
    private readonly TextInput input;
    private readonly Sample sample;
    private readonly SampleRow? header;
    private readonly int firstRow, cells;

    // The rows below any title and header.
    private readonly List<SampleRow> rows;
    private readonly SampleTable body;

    /// <param name="input">The text, of which nothing has been read.</param>
    /// <param name="sample">Its first rows.</param>
    /// <param name="request">The user's flags.</param>
    /// <param name="picksColumns">Whether the user picks columns from it.</param>
    public PartitionText(TextInput input, Sample sample, InputRequest request, bool picksColumns)
    {
        (this.input, this.sample) = (input, sample);
        (header, firstRow) = TableHeader.Find(sample, request.TableHeader);
        body = sample.From(firstRow);
        rows = body.Rows;
        var distinct = new HashSet<string>(StringComparer.Ordinal);
        foreach (SampleRow row in rows)
        {
            foreach (string cell in row.Cells)
            {
                cells += cell.Length > 0 ? 1 : 0;
                Repeats += cell.Length > 0 && !distinct.Add(cell) ? 1 : 0;
            }
        }

        IsDeclaredTable = picksColumns || request.TableHeader == true || request.IdColumn is not null
            || (header is not null
                && (header[0].Length == 0
                    || Array.Exists(header.Cells, cell => Vocabulary.IsId(cell) || Vocabulary.IsLabel(cell))));
    }

    public string Extension => FileNames.Extension(input.Name);

    public bool IsNamedClusterList => FileNames.IsClusterList(input.Name);

    public bool IsEmpty => sample.Rows.Count == 0;

    public bool HasHeader => header is not null;

    public int RowCount => rows.Count;

    public int Width => sample.Width;

    /// <summary>How many cells have the value of an earlier one.</summary>
    public int Repeats { get; }

    public bool MostCellsRepeat => 2 * Repeats > cells;

    public bool ManyCellsRepeat => 4 * Repeats > cells;

    public bool IsRectangular => rows.TrueForAll(row => row.Count == Width);

    public bool IsMostlyRectangular => 2 * sample.UsualRows > rows.Count;

    /// <summary>Whether a flag or the words of a header say that this is a table.</summary>
    public bool IsDeclaredTable { get; }

    public bool SeemsTable => IsDeclaredTable || Extension is ".csv" or ".tsv";

    public bool StartsAsPajek => sample.Rows[0][0].StartsWith("*Vertices", StringComparison.OrdinalIgnoreCase)
        || sample.Rows[0][0].Equals("*Partition", StringComparison.OrdinalIgnoreCase);

    /// <summary>Whether the rows start with a path such as <c>1:2:7</c> and a flow, as Infomap's trees do.</summary>
    public bool HasTreeRows => sample.Separator == Fields.Whitespace
        && sample.Rows.TakeWhile(row => !row[0].StartsWith('*')).ToList() is [_, ..] leaves
        && leaves.TrueForAll(row => row.Count > 2 && row[0].Split(':') is [_, _, ..] path && path.All(Sample.IsWhole)
            && Sample.IsReal(row[1]))
        && (Extension is ".tree" or ".ftree" || CommentHas("path") || !sample.ColumnIs(1, Sample.IsWhole));

    public bool HasInfomapComment => CommentHas("node") && CommentHas("flow");

    /// <summary>Whether every row has one value. Wider rows of numbers above them are no title, but clusters.</summary>
    public bool HasSingleValues => rows.TrueForAll(row => row.Count == 1)
        && (firstRow == 0 || Repeats > 0 || SeemsTable || !Sample.IsWhole(sample.Rows[0][0]));

    /// <summary>Whether whole lines of words repeat.</summary>
    public bool HasPhrases => sample.Separator == Fields.Whitespace
        && (Extension is ".csv" or ".tsv" || 2 * body[0].Distinct <= rows.Count)
        && rows.Select(row => string.Join(' ', row.Cells)).Distinct().Count() < rows.Count
        && !sample.ColumnIs(0, Sample.IsReal) && !HasColumnsOfOneKind;

    /// <summary>Whether long rows hold ids of one family, none twice in a row and few twice at all.</summary>
    public bool HasRowsOfIds => !IsDeclaredTable && !ManyCellsRepeat
        && sample.Rows.Max(row => row.Count) >= Math.Max(4, IsRectangular ? rows.Count + 1 : 0)
        && sample.Rows.TrueForAll(row => Values(row).Distinct().Count() == Values(row).Count())
        && sample.Rows.SelectMany(Values).ToList() is var ids
        && (ids.TrueForAll(Sample.IsWhole) || !ids.Exists(Sample.IsReal));

    /// <summary>Whether each row is a name that ends in a colon, and then ids that come only once.</summary>
    public bool HasMembersAfterNames => !IsDeclaredTable && Width > 3 && sample.Rows.Count > 1
        && sample.Rows.TrueForAll(row => row[0].EndsWith(':') || row[1].EndsWith(':'))
        && sample.Rows.SelectMany(row => Values(row).Skip(2)).CountBy(id => id).All(id => id.Value == 1);

    public bool HasNamesOverNumbers =>
        header is { Count: > 1 } && !Array.Exists(header.Cells, Sample.IsWhole) && Sample.IsWhole(rows[^1].Cells[^1]);

    /// <summary>
    /// Whether a column repeats. A lone repeat in wide rows of numbers is rather a vertex listed twice.
    /// </summary>
    public bool HasColumnOfLabels => (ManyCellsRepeat || Width == 2 || !Sample.IsWhole(rows[0][0]))
        && Enumerable.Range(0, Width).Any(column => body[column].Repeats);

    // The words of a phrase differ in kind, as in "type 3" and "B cell", while runs draw on the same labels.
    private bool HasColumnsOfOneKind => Width > 1 && IsRectangular && rows.TrueForAll(row =>
        Sample.Shape(row[0]) == Sample.Shape(row[1]) || body[1].Cells.Contains(row[0]));

    /// <summary>Whether the first column holds the numbers from 0 or 1 on, in any order.</summary>
    public bool CountsRows()
    {
        HashSet<string> ids = body[0].Values;
        return rows.Count > 1
            && Enumerable.Range(ids.Contains("0") ? 0 : 1, rows.Count).All(id => ids.Contains($"{id}"));
    }

    /// <summary>Whether a line with several values comes anywhere in the text.</summary>
    public bool HasWiderLine()
    {
        ReadOnlySpan<byte> text = input.Peek(Limits.LineBytes / 2);
        for (int end; (end = text.IndexOf((byte)'\n')) >= 0; text = text[(end + 1)..])
        {
            ReadOnlySpan<byte> line = Token.Trim(text[..end]);
            bool isOneQuote = line is [(byte)'"', .., (byte)'"'] && line.Count((byte)'"') == 2;
            if (line.IndexOfAny((byte)' ', (byte)'\t') > 0 && !Token.IsComment(line) && !isOneQuote)
            {
                return true;
            }
        }

        return false;
    }

    private static IEnumerable<string> Values(SampleRow row) => row.Cells.Where(cell => cell.Length > 0);

    private bool CommentHas(string word) => sample.Comment.Contains(word, StringComparison.Ordinal);
}
