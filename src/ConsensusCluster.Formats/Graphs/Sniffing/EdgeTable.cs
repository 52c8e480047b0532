namespace ConsensusCluster.Formats;

/// <summary>The top of a file that may be an edge list: its header, and its first rows column by column.</summary>
internal sealed class EdgeTable : SampleTable
{
    /// <summary>Takes the rows of a sample from <paramref name="firstRow"/> on; there is at least one.</summary>
    public EdgeTable(string file, Sample sample, int firstRow, IdList? known)
        : base(sample.Rows[firstRow..].ConvertAll(row => WithoutComment(row, sample.Separator)))
    {
        (File, Sample, Known) = (file, sample, known);
        int header = firstRow - (EdgeListHeader.IsUnderlined(sample.Rows, firstRow - 2) ? 2 : 1);
        Names = header >= 0 && sample.Rows[header].Count >= 2 ? sample.Rows[header].Cells : NamesInComment();
        Names = Names.Length == sample.Width - 1 && Names.Length > 0 && HasRowLabels() ? ["", .. Names] : Names;
        Width = Math.Max(sample.Width, Names.Length);
        Start = Names is ["", _, _, ..] ? 1 : 0;
        Count = Width - Start;
        while (Count > 2 && this[Start + Count - 1].IsBlank)
        {
            Count--;
        }
    }

    public string File { get; }

    public Sample Sample { get; }

    /// <summary>The ids that the partitions use.</summary>
    public IdList? Known { get; }

    public int Width { get; }

    /// <summary>1 if the first column holds the row labels of pandas or R, else 0.</summary>
    public int Start { get; }

    /// <summary>The number of columns from <see cref="Start"/> to the last that holds anything.</summary>
    public int Count { get; }

    public SampleColumn First => this[Start];

    public SampleColumn Second => this[Start + 1];

    public SampleColumn Third => this[Start + 2];

    /// <summary>The columns after the row labels; of a very wide table, only the first few.</summary>
    public IEnumerable<SampleColumn> Columns =>
        Enumerable.Range(Start, Math.Min(Count, 12)).Select(index => this[index]);

    public bool IsKnown(string cell) => Known?.Has(cell) == true;

    private static SampleRow WithoutComment(SampleRow row, byte separator)
    {
        int comment = separator != Fields.Whitespace || row.Count < 3 ? -1
            : Array.FindIndex(row.Cells, 2, cell => cell is ['#' or '%', ..]);
        return comment < 0 ? row : row with { Cells = row.Cells[..comment] };
    }

    // "# source target weight"
    private string[] NamesInComment()
    {
        var fields = new Fields(Sample.Separator);
        if (Sample.Width < 3 || !fields.Split(Token.Encode(Sample.Comment)) || fields.Count != Sample.Width)
        {
            return [];
        }

        string[] names = [.. Enumerable.Range(0, fields.Count).Select(index => Token.Decode(fields[index]))];
        return ColumnPair.NameEnds(names) ? names : [];
    }

    // R labels its rows under a header that is one cell short; "from to" above three columns may also mean unnamed
    // weights.
    private bool HasRowLabels()
    {
        var labels = new SampleColumn(0, "", Rows);
        bool countFromOne = Rows.Count > 1 && Rows[0][0] == "1" && Rows[^1][0] == $"{Rows.Count}";
        return labels.IsUnique && (labels.Kind == CellKind.Whole
            ? countFromOne || !Sample.ColumnIs(2, Sample.IsReal)
            : Rows.Count > 2 && Sample.ColumnIs(1, Sample.IsReal) && ColumnPair.Ends(Names) is null);
    }
}
