using System.Text;
using ConsensusCluster.Core;

namespace ConsensusCluster.Formats;

/// <summary>A delimited text in which every row has a time: its columns, and then its rows one by one.</summary>
internal sealed class TimedTable : IDisposable
{
    private const int MostColumnsNamed = 12;

    private readonly ByteSource source;
    private readonly TextInput input;
    private readonly Sample sample;
    private readonly long firstLine;
    private byte[]? lastText;
    private (double Time, bool IsDate) last;

    private TimedTable(ByteSource source, bool? hasHeader, CancellationToken cancellation)
    {
        (this.source, input) = (source, new TextInput(source, cancellation));
        sample = SeparatorChoice.Choose(new SampleLines(input), needsColumns: true);
        Cells = sample.NewFields();
        if (sample.Rows.Count == 0)
        {
            return;
        }

        // Every row has a time, so one without is the header. SNAP's files keep theirs in a comment.
        SampleRow top = sample.Rows[0];
        bool isHeader = hasHeader ?? !top.Cells.Any(cell => Times.TryParse(cell, out _, out _));
        string[] commented = sample.Comment.Split([' ', '\t', ','], StringSplitOptions.RemoveEmptyEntries);
        Names = commented.Length == sample.Width && commented.Any(Vocabulary.IsTime) ? commented : [];
        if (isHeader)
        {
            // R leaves out the header of its row names.
            Names = top.Count == sample.Width - 1 ? ["", .. top.Cells] : top.Cells;
        }

        firstLine = top.Line + (isHeader ? 1 : 0);
        Width = Math.Max(Names.Length, sample.Width);
    }

    public string File => input.Name;

    /// <summary>The headers; none if the table has none.</summary>
    public string[] Names { get; } = [];

    /// <summary>The number of columns; 0 in an empty file.</summary>
    public int Width { get; }

    public bool IsPartedBySpaces => sample.Separator == Fields.Whitespace;

    /// <summary>The row last read.</summary>
    public Fields Cells { get; }

    public string ColumnsInWords => Names.Length > 0
        ? $"its columns are {Words.Examples(Names.Select(Wording.Quote), MostColumnsNamed)}"
        : $"it has {Words.Count(Width, "column")}, numbered from 1, and no header";

    /// <summary>The columns headed as times are. Beside 'time', those such as 'year' are only its parts.</summary>
    public int[] TimeColumns
    {
        get
        {
            int[] all = [.. Enumerable.Range(0, Names.Length).Where(column => Vocabulary.IsTime(Names[column]))];
            int whole = Array.FindIndex(Names, name => Vocabulary.Plain(name) is "TIME" or "TIMESTAMP" or "DATETIME");
            return whole >= 0 ? [whole] : all;
        }
    }

    /// <summary>Opens a file; null if it is HDF5.</summary>
    public static TimedTable? Open(string path, bool? hasHeader, CancellationToken cancellation)
    {
        var source = ByteSource.Open(path);
        TimedTable? table = null;
        try
        {
            return table = source.IsHdf5 ? null : new TimedTable(source, hasHeader, cancellation);
        }
        finally
        {
            (table is null ? source : null)?.Dispose();
        }
    }

    /// <summary>The column with this header or this number from 1, or -1.</summary>
    public int Find(string key)
    {
        if (int.TryParse(key, out int number) && number >= 1 && number <= Width)
        {
            return number - 1;
        }

        int exact = Array.IndexOf(Names, key);
        return exact >= 0
            ? exact
            : Array.FindIndex(Names, name => name.Equals(key, StringComparison.OrdinalIgnoreCase));
    }

    /// <summary>Like <see cref="Find"/>, but refuses a key that an option gave in vain.</summary>
    public int Require(string key, string option) => Find(key) is >= 0 and int column
        ? column
        : throw new InputException(File, $"{option} names {Wording.Quote(key)}, which is no column; {ColumnsInWords}");

    public string NameOf(int column) => column < Names.Length ? Names[column] : "";

    public string TitleOf(int column) => NameOf(column) is "" ? $"column {column + 1}" : Wording.Quote(Names[column]);

    public bool ColumnIs(int column, Func<string, bool> kind) => sample.ColumnIs(column, kind);

    public InputException Error(string cause) => input.Error(cause);

    /// <summary>Moves to the next row that is not blank or a comment.</summary>
    public bool TryReadRow()
    {
        while (input.TryReadLine(out ReadOnlySpan<byte> line))
        {
            if (input.Line < firstLine || Token.IsComment(Token.Trim(line)))
            {
                continue;
            }

            Cells.SplitRecord(input, line);
            if (Cells.Width > Width)
            {
                throw Error($"this row has {Cells.Width} fields, not {Width}; quote names that hold a separator");
            }

            if (Cells.Width > 0)
            {
                return true;
            }
        }

        return false;
    }

    /// <summary>A cell of the row that must not be empty.</summary>
    public ReadOnlySpan<byte> Filled(int column, string what) =>
        Cells[column].IsEmpty ? throw Error($"this row has no {what} in {TitleOf(column)}") : Cells[column];

    /// <summary>The row's time. Rows of one time mostly come together, so the last one is kept.</summary>
    public (double Time, bool IsDate) TimeIn(int column)
    {
        ReadOnlySpan<byte> text = Filled(column, "time");
        if (lastText is null || !text.SequenceEqual(lastText))
        {
            string words = Encoding.UTF8.GetString(text);
            lastText = Times.TryParse(words, out last.Time, out last.IsDate)
                ? text.ToArray()
                : throw Error($"the time {Wording.Quote(words)} in {TitleOf(column)} is neither a number nor "
                    + "an ISO date such as 2024-03-31 or 2024-03-31T14:00:00");
        }

        return last;
    }

    public void Dispose()
    {
        input.Dispose();
        source.Dispose();
    }
}
