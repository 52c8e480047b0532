using ConsensusCluster.Core;

namespace ConsensusCluster.Formats;

/// <summary>Tells the title and header of an edge list from its first edges.</summary>
/// <param name="sample">The top of the file.</param>
/// <param name="known">The ids that the partitions use, which are the best evidence.</param>
/// <param name="ragged">Whether the rows of edges may differ in width.</param>
/// <param name="ends">The columns in which vertices are expected.</param>
internal sealed class EdgeListHeader(Sample sample, IdList? known, bool ragged, EdgeEnds ends)
{
    private List<SampleRow> Rows => sample.Rows;

    /// <summary>Whether a cell is a piece of the line that Markdown and database shells draw under a header.</summary>
    public static bool IsRule(string cell) => cell.Length > 1 && !cell.AsSpan().ContainsAnyExcept("-=:+");

    public static bool IsUnderlined(List<SampleRow> rows, int index) =>
        index >= 0 && index + 1 < rows.Count && Array.Exists(rows[index + 1].Cells, IsRule)
        && Array.TrueForAll(rows[index + 1].Cells, cell => cell is "" or "-" || IsRule(cell))
        && !Array.Exists(rows[index].Cells, IsRule);

    /// <summary>The index of the first row that is an edge.</summary>
    public int FirstEdgeRow(bool? hasHeader)
    {
        int first = 0;
        bool afterHeader = false;
        for (; hasHeader != false && first < Math.Min(Rows.Count, Sample.MostTitleRows); first++)
        {
            SampleRow row = Rows[first];
            // A title can be underlined too.
            if (IsUnderlined(Rows, first) && row.Count == sample.Width && Rows[first + 1].Count == sample.Width
                && !IsKnown(Rows[first + 1][ends.Target]))
            {
                return first + 2;
            }

            if (ColumnPair.Ends(row.Cells) is not null && !IsKnown(row[ends.Source]))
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
    public Phrase? Doubt(int first)
    {
        if (first > 1 || (first == 1 && ColumnPair.Ends(Rows[0].Cells) is null))
        {
            return $"took the text down to line {Rows[first - 1].Line} ({Rows[first - 1].Quoted}) as a header; "
                + $"{Setting.Option("graph-header", "no")} reads it as edges";
        }

        bool couldBeHeader = first == 0 && known is null && Rows.Count > 1 && !Sample.IsReal(Rows[0][ends.Source])
            && IsStranger(0)
            && (Shape(Rows[0][ends.Source]) != Shape(Rows[1][ends.Source])
                || Shape(Rows[0][ends.Target]) != Shape(Rows[1][ends.Target]));
        Phrase taken = $"took line {Rows.FirstOrDefault()?.Line} ({Rows.FirstOrDefault()?.Quoted}) as an edge; "
            + $"{Setting.Option("graph-header", "yes")} skips it";
        return couldBeHeader ? taken : null;
    }

    // "v1 v2" above "v3 v4" is an edge, and so is "u v" above "a b".
    private static bool SameStem(string cell, string below) =>
        cell.Length == 1 ? below.Length == 1 && !char.IsAsciiDigit(below[0])
            : below.StartsWith(cell[..^1], StringComparison.Ordinal);

    // cell7 and cell12 have one shape.
    private static string Shape(string cell) => string.Concat(cell.Where(letter => !char.IsAsciiDigit(letter)));

    private static bool IsDateOrFlag(string cell) =>
        cell.ToUpperInvariant() is "TRUE" or "FALSE" || SampleColumn.IsDate(cell);

    private bool IsTitle(int index)
    {
        SampleRow row = Rows[index];
        string[] words = Array.FindAll(row.Cells, cell => cell.Length > 0 && !Sample.IsReal(cell));
        if (index + 1 == Rows.Count || words.Length == 0 || IsKnown(row[ends.Source]))
        {
            return false;
        }

        // A faulty first edge has another width too, but it shares a vertex with the rest.
        bool sharesVertex = (Sample.IsReal(row[0]) && ComesAgain(row[0], index))
            || Array.Exists(words, word =>
                !Vocabulary.IsSource(word) && !Vocabulary.IsTarget(word) && ComesAgain(word, index));
        return row[1].Length == 0 || (!ragged && row.Count != sample.Width && !sharesVertex);
    }

    /// <summary>The first rule that has an answer decides.</summary>
    private bool IsHeader(int index) =>
        EmptyCorner(index) ?? ColumnNumbers(index) ?? KnownVertex(index) ?? WordsOverNumbers(index)
        ?? LooksLikeTheRest(index) ?? WordOverValues(index) ?? StrangersOverKnown(index) ?? WordsOverCodes(index)
        ?? PairedWords(index);

    // ,0,1
    private bool? EmptyCorner(int index) => Rows[index][0].Length == 0 && ends.Source == 0
        ? Rows[index][1].Length > 0 && Rows[index][2].Length > 0
        : null;

    // 0,1,2 above ann,bob,3 or above 4,5,1.0, as pandas heads columns that have no names
    private bool? ColumnNumbers(int index)
    {
        string[] cells = Rows[index].Cells;
        bool IsUnlike(int column) =>
            Rows.Skip(index + 1).All(row => !Sample.IsWhole(row[column]) || row[column].Contains('.'));
        return index == 0 && Rows.Count > EndRules.FewRows && cells.Length > 1 && sample.Separator != Fields.Whitespace
            && cells.Index().All(cell => cell.Item == $"{cell.Index}")
            && Enumerable.Range(0, cells.Length).Any(IsUnlike)
            ? true : null;
    }

    // ann,bob where the partitions have ann
    private bool? KnownVertex(int index) =>
        IsKnown(Rows[index][ends.Source]) || IsKnown(Rows[index][ends.Target]) ? false : null;

    // left,right above 1,2
    private bool? WordsOverNumbers(int index) =>
        IsTextOverNumbers(Rows[index], ends.Source) && IsTextOverNumbers(Rows[index], ends.Target) ? true : null;

    // ann,bob above bob,cy
    private bool? LooksLikeTheRest(int index) => index + 1 == Rows.Count || !IsStranger(index)
        || (Sample.IsReal(Rows[index][ends.Source]) && sample.ColumnIs(ends.Source, Sample.IsReal)) ? false : null;

    // boss,staff,hours above ann,bob,3
    private bool? WordOverValues(int index)
    {
        SampleRow row = Rows[index];
        bool allWords = row.Count > 2 && !ragged && !Array.Exists(row.Cells, Sample.IsReal);
        return IsTextOverNumbers(row, ends.Target + 1)
            || (Vocabulary.IsWeight(row[ends.Target]) && IsTextOverNumbers(row, ends.Target))
            || (allWords && Vocabulary.IsRowFact(row[0]))
            || (allWords && Enumerable.Range(0, Math.Min(row.Count, 64)).Any(column => IsTextOverNumbers(row, column)
                || (!IsDateOrFlag(row[column]) && !Sample.IsMissing(row[column])
                    && sample.ColumnIs(column, IsDateOrFlag))))
            ? true : null;
    }

    // boss,staff above ann,bob where the partitions have only the latter
    private bool? StrangersOverKnown(int index) =>
        IsKnown(Rows[index + 1][ends.Source]) && IsKnown(Rows[index + 1][ends.Target]) ? true : null;

    // boss,staff above nothing but ids such as e17,e204
    private bool? WordsOverCodes(int index)
    {
        int Coded(SampleRow row) =>
            (row[ends.Source].Any(char.IsAsciiDigit) ? 1 : 0) + (row[ends.Target].Any(char.IsAsciiDigit) ? 1 : 0);
        return Rows.Count - index > 2 * EndRules.FewRows && Coded(Rows[index]) == 0
            && Rows.Skip(index + 1).All(row => Coded(row) == 2)
            ? true : null;
    }

    // gene1,gene2 above TP53,MDM2
    private bool PairedWords(int index)
    {
        (SampleRow row, SampleRow next) = (Rows[index], Rows[index + 1]);
        bool IsNew(int column) => !Rows.Skip(index + 1).Any(other => other.Cells.Contains(row[column]));
        return (known is null && ColumnPair.LookPaired(row[ends.Source], row[ends.Target])
            && !SameStem(row[ends.Source], next[ends.Source]))
            || (Vocabulary.IsId(row[0]) && (Vocabulary.IsLabel(row[1]) || Vocabulary.IsNeighbour(row[1])))
            || ColumnPair.All(row.Cells).Exists(pair =>
                pair.NamesVertices && !SameStem(row[pair.First], next[pair.First])
                && IsNew(pair.First) && IsNew(pair.Second));
    }

    private bool IsTextOverNumbers(SampleRow row, int column) =>
        !Sample.IsReal(row[column]) && !Sample.IsMissing(row[column]) && sample.ColumnIs(column, Sample.IsReal);

    private bool IsKnown(string cell) => known?.Has(cell) == true;

    private bool IsStranger(int index) =>
        !ComesAgain(Rows[index][ends.Source], index) && !ComesAgain(Rows[index][ends.Target], index);

    private bool ComesAgain(string cell, int index) =>
        Rows.FindIndex(index + 1, row => row[ends.Source] == cell || row[ends.Target] == cell) >= 0;
}
