namespace ConsensusCluster.Formats;

/// <summary>Finds the header of a label table, below any title.</summary>
internal static class TableHeader
{
    private const int MostTitleRows = 10;

    private enum Kind
    {
        Data,

        /// <summary>A first cell alone: a title, or a vertex without labels.</summary>
        Bare,
        Title,
        Header,

        /// <summary>A header by its words or its empty corner.</summary>
        SureHeader,
    }

    /// <summary>The header, if there is one, and the index of the first row of data.</summary>
    public static (SampleRow? Header, int FirstRow) Find(Sample sample, bool? given, string file, List<string>? notes)
    {
        List<SampleRow> rows = sample.Rows;
        (SampleRow? header, int first, Kind found) = (null, 0, Kind.Data);
        for (int i = 0; given != false && found != Kind.SureHeader && i < Math.Min(rows.Count, MostTitleRows); i++)
        {
            Kind kind = KindOf(sample, i, afterTitle: header is null && first > 0);

            // A title can pass for a header, until a better one follows it.
            bool replaces = kind == Kind.SureHeader
                || (kind == Kind.Header && rows[i].Count == sample.Width && (header?.Count != sample.Width || IsAllText(sample, rows[i])));
            if (kind == Kind.Data || (header is not null && !replaces))
            {
                break;
            }

            (header, first, found) = kind switch
            {
                Kind.Bare => (header, first, found),
                Kind.Title => (null, i + 1, kind),
                _ => (rows[i], i + 1, kind),
            };
        }

        if (header is null && first < rows.Count && (given == true || (given is null && StandsOut(sample, first))))
        {
            header = rows[first++];
        }

        if (given is null && header is not null && found != Kind.SureHeader && header.Count == sample.Width && !(sample.Width > 1 && IsForeign(sample, header, 0)))
        {
            notes?.Add($"{file}: took line {header.Line} ({header.Quoted}) as a header; --table-header no reads it as a vertex");
        }

        if (first > (header is null ? 0 : 1))
        {
            notes?.Add($"{file}: skipped {rows[0].Quoted} as a title");
        }

        return (header, first);
    }

    private static Kind KindOf(Sample sample, int index, bool afterTitle)
    {
        SampleRow row = sample.Rows[index];
        int width = sample.Width, filled = Array.FindLastIndex(row.Cells, cell => cell.Length > 0) + 1;
        bool fits = row.Count == width || row.Count == width - 1 || (row.Count > width && filled <= width);
        bool isLast = index == sample.Rows.Count - 1;
        if (fits && filled >= Math.Min(2, width) && ((row[0].Length == 0 && width > 1) || HasHeaderWord(sample, index)))
        {
            return Kind.SureHeader;
        }

        if (isLast)
        {
            return Kind.Data;
        }

        if (row.Count == width - 1)
        {
            // R leaves out the corner. A row of plain numbers is rather data that lacks a label.
            bool startsWithId = Sample.IsWhole(row[0]) || LooksLike(row[0], sample.Rows[index + 1][0]);
            return startsWithId && Array.TrueForAll(row.Cells[1..], Sample.IsWhole) ? Kind.Data : Kind.Header;
        }

        if (!fits)
        {
            return Array.TrueForAll(row.Cells, Sample.IsReal) || (!afterTitle && index > 0) || LooksLike(row[0], sample.Rows[index + 1][0]) ? Kind.Data : Kind.Title;
        }

        if (filled == 1 && width > 1)
        {
            return IsForeign(sample, row, 0) ? Kind.Title : Kind.Bare;
        }

        // One odd label among numbers is no header, unless the id beside it is odd too.
        int foreign = Enumerable.Range(0, width).Count(column => IsForeign(sample, row, column) && !Recurs(sample, index, column));
        bool usualId = width > 1 && (LooksLike(row[0], sample.Rows[index + 1][0]) || HasUsualLength(sample, index));
        return foreign > (usualId ? 1 : 0) ? Kind.Header : Kind.Data;
    }

    private static bool HasUsualLength(Sample sample, int index) =>
        !IsForeign(sample, sample.Rows[index], 0) && sample.Rows.FindIndex(index, row => row[0].Length != sample.Rows[index][0].Length) < 0;

    private static bool HasHeaderWord(Sample sample, int index)
    {
        string[] cells = sample.Rows[index].Cells;
        for (int column = 0; column < cells.Length; column++)
        {
            if ((HeaderWords.IsId(cells[column]) || HeaderWords.IsLabel(cells[column])) && !Recurs(sample, index, column)
                && !Array.Exists(cells, cell => cell.EndsWith(':')) && !(column > 0 && LooksLike(cells[0], sample.Rows[^1][0]) && index + 1 < sample.Rows.Count))
            {
                return true;
            }
        }

        return false;
    }

    /// <summary>Whether two ids are of one family: both numbers, or names that are alike but for their digits or bases.</summary>
    private static bool LooksLike(string a, string b) => a.Length > 0 && Shape(a) == Shape(b);

    private static string Shape(string id) => string.Concat(id.Select(letter => letter is 'C' or 'G' or 'T' ? 'A' : letter).Where(letter => !char.IsAsciiDigit(letter)))
        + (id.Any(char.IsAsciiDigit) ? "0" : "");

    private static bool IsForeign(Sample sample, SampleRow row, int column) =>
        !Sample.IsMissing(row[column]) && !Sample.IsWhole(row[column])
        && sample.ColumnIs(column, Sample.IsReal(row[column]) ? Sample.IsWhole : Sample.IsReal);

    private static bool IsAllText(Sample sample, SampleRow row) => sample.Width > 1 && !Array.Exists(row.Cells, Sample.IsReal) && !LooksLike(row[0], sample.Rows[^1][0]);

    private static bool Recurs(Sample sample, int index, int column) =>
        sample.Rows.FindIndex(index + 1, row => row[column] == sample.Rows[index][column]) >= 0;

    // Where every cell is text, only this sets a header apart: labels repeat, and it does not.
    private static bool StandsOut(Sample sample, int index)
    {
        List<SampleRow> below = sample.Rows[(index + 1)..];
        SampleRow row = sample.Rows[index];
        int firstLabel = Math.Min(1, sample.Width - 1);
        return below.Count > 1 && (sample.Width == 1 || !LooksLike(row[0], below[0][0])) && Enumerable.Range(firstLabel, sample.Width - firstLabel).All(column =>
            !Sample.IsReal(row[column]) && !Sample.IsMissing(row[column]) && !sample.ColumnIs(column, Sample.IsReal) && !Recurs(sample, index, column)
            && !LooksLike(row[column], below[0][column]) && 2 * Sample.Distinct(below, column) <= below.Count);
    }
}
