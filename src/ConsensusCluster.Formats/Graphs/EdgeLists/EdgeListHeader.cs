namespace ConsensusCluster.Formats;

/// <summary>Tells the title and header of an edge list from its first edges.</summary>
/// <param name="sample">The top of the file.</param>
/// <param name="known">The ids that the partitions use, which are the best evidence.</param>
/// <param name="ragged">Whether the rows of edges may differ in width.</param>
internal sealed class EdgeListHeader(Sample sample, IdList? known, bool ragged)
{
    private const int MostTitleRows = 10;

    private List<SampleRow> Rows => sample.Rows;

    public static bool NamesBothEnds(string[] cells) => Array.Exists(cells, HeaderWords.IsSource) && Array.Exists(cells, HeaderWords.IsTarget);

    /// <summary>The index of the first row that is an edge.</summary>
    public int FirstEdgeRow(bool? hasHeader)
    {
        int first = 0;
        bool afterHeader = false;
        for (; hasHeader != false && first < Math.Min(Rows.Count, MostTitleRows); first++)
        {
            SampleRow row = Rows[first];
            if (NamesBothEnds(row.Cells) && !IsKnown(row[0]))
            {
                return first + 1;
            }

            if (!afterHeader && IsTitle(first))
            {
                continue;
            }

            if (!IsHeader(first) || (afterHeader && Array.Exists(row.Cells, Sample.IsReal)))
            {
                break;
            }

            afterHeader = true;
        }

        return hasHeader == true && !afterHeader ? Math.Min(Rows.Count, first + 1) : first;
    }

    /// <summary>What to tell the user, where the choice of the first edge was not certain.</summary>
    public string? Doubt(int first)
    {
        if (first > 1 || (first == 1 && !NamesBothEnds(Rows[0].Cells)))
        {
            return $"took the text down to line {Rows[first - 1].Line} ({Rows[first - 1].Quoted}) as a header; --graph-header no reads it as edges";
        }

        bool couldBeHeader = first == 0 && known is null && Rows.Count > 1 && !Sample.IsReal(Rows[0][0]) && IsStranger(0);
        return couldBeHeader ? $"took line {Rows[0].Line} ({Rows[0].Quoted}) as an edge; --graph-header yes skips it" : null;
    }

    private bool IsTitle(int index)
    {
        SampleRow row = Rows[index];
        string[] words = Array.FindAll(row.Cells, cell => cell.Length > 0 && !Sample.IsReal(cell));
        if (index + 1 == Rows.Count || words.Length == 0 || IsKnown(row[0]))
        {
            return false;
        }

        // A faulty first edge has another width too, but it shares a vertex with the rest.
        bool sharesVertex = (Sample.IsReal(row[0]) && ComesAgain(row[0], index))
            || Array.Exists(words, word => !HeaderWords.IsSource(word) && !HeaderWords.IsTarget(word) && ComesAgain(word, index));
        return row[1].Length == 0 || (!ragged && row.Count != sample.Width && !sharesVertex);
    }

    private bool IsHeader(int index)
    {
        SampleRow row = Rows[index];
        if (row[0].Length == 0)
        {
            return row[1].Length > 0 && row[2].Length > 0;
        }

        if (IsKnown(row[0]) || IsKnown(row[1]))
        {
            return false;
        }

        if (IsTextOverNumbers(row, 0) && IsTextOverNumbers(row, 1))
        {
            return true;
        }

        if (index + 1 == Rows.Count || !IsStranger(index) || (Sample.IsReal(row[0]) && sample.ColumnIs(0, Sample.IsReal)))
        {
            return false;
        }

        SampleRow next = Rows[index + 1];
        return IsTextOverNumbers(row, 2)
            || (known is null ? HeaderWords.ArePair(row[0], row[1]) && !SameStem(row[0], next[0]) : IsKnown(next[0]) && IsKnown(next[1]));
    }

    // "v1 v2" above "v3 v4" is an edge, and so is "u v" above "a b".
    private static bool SameStem(string cell, string below) =>
        cell.Length == 1 ? below.Length == 1 : below.StartsWith(cell[..^1], StringComparison.Ordinal);

    private bool IsTextOverNumbers(SampleRow row, int column) =>
        !Sample.IsReal(row[column]) && !Sample.IsMissing(row[column]) && sample.ColumnIs(column, Sample.IsReal);

    private bool IsKnown(string cell) => known?.PositionOf(Token.Encode(cell)) >= 0;

    private bool IsStranger(int index) => !ComesAgain(Rows[index][0], index) && !ComesAgain(Rows[index][1], index);

    private bool ComesAgain(string cell, int index) => Rows.FindIndex(index + 1, row => row[0] == cell || row[1] == cell) >= 0;
}
