using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using ConsensusCluster.Core;

namespace ConsensusCluster.Formats;

/// <summary>Why a line holds no point.</summary>
internal enum GapKind
{
    Blank,
    Comment,
    EmptyCells,
}

/// <summary>A row of the target whose line held no point.</summary>
internal readonly record struct RowGap(int Row, GapKind Kind);

/// <summary>
/// Parses blocks of lines for one thread. A plain line is scanned in place; any other is split by
/// <see cref="Fields"/>, which also finds the words for a fault.
/// </summary>
internal sealed class TextRowParser
{
    private readonly PointFile file;
    private readonly TextLayout layout;
    private readonly PointTarget target;
    private readonly Fields fields;
    private readonly byte separator, decimalMark;

    /// <summary>Each column's feature, or -1.</summary>
    private readonly int[] featureOf;

    /// <summary>Where each column that is no feature lies in the line just scanned.</summary>
    private readonly Slice[] cells;

    // The ids and labels of a block wait here, so that the tables of names are locked once a block.
    private readonly List<byte> texts = [];
    private readonly List<(int Row, int End)> textEnds = [];

    public TextRowParser(PointFile file, TextLayout layout, PointTarget target)
    {
        (this.file, this.layout, this.target, fields) = (file, layout, target, layout.NewFields());
        (separator, decimalMark, cells) = (layout.Separator, layout.DecimalMark, new Slice[layout.Width]);
        featureOf = [.. Enumerable.Repeat(-1, layout.Width)];
        foreach ((int feature, int column) in target.Features.Index())
        {
            featureOf[column] = feature;
        }
    }

    public List<RowGap> Gaps { get; } = [];

    public static InputException Changed(string file) => new(file, "it changed while it was read");

    public void Parse(ReadOnlySpan<byte> lines, long firstLine)
    {
        int features = target.Features.Length;
        Span<float> values = target.Values.Span;
        for (int row = (int)(firstLine - layout.FirstLine); !lines.IsEmpty; row++)
        {
            Span<float> point = row < values.Length / features
                ? values.Slice(row * features, features) : throw Changed(file.Name);
            int length = ScanPlain(lines, point);
            if (length > 0)
            {
                for (int text = 0; text < target.Texts.Count; text++)
                {
                    Keep(row, cells[target.Texts[text].Column].Of(lines));
                }
            }
            else
            {
                length = ParseAny(lines, point, ref row);
            }

            lines = lines[length..];
        }

        CodeTexts();
    }

    /// <summary>The length of a plain line with its line feed, or 0 for any other.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private int ScanPlain(ReadOnlySpan<byte> lines, Span<float> point)
    {
        int at = 0;
        for (int column = 0; column < featureOf.Length; column++)
        {
            while (lines[at] == ' ')
            {
                at++;
            }

            int feature = featureOf[column];
            int length = feature >= 0
                ? PlainDecimals.Scan(lines, at, decimalMark, out point[feature])
                : ScanText(lines, at, out cells[column]);
            if (length == 0 || (feature >= 0 && !float.IsFinite(point[feature])))
            {
                return 0;
            }

            at += length;
            byte ending = column + 1 < featureOf.Length ? separator : (byte)'\n';
            while (lines[at] == ' ' && ending != ' ')
            {
                at++;
            }

            if (lines[at++] != ending)
            {
                return 0;
            }
        }

        return at;
    }

    /// <summary>The length of a cell of plain text, with its quotes if it has them, or 0 for any other.</summary>
    private int ScanText(ReadOnlySpan<byte> lines, int at, out Slice cell)
    {
        ReadOnlySpan<byte> rest = lines[at..];
        bool isQuoted = rest[0] == '"';
        int length = isQuoted
            ? rest[1..].IndexOfAny((byte)'"', (byte)'\n')
            : rest[..rest.IndexOfAny(separator, (byte)'\n', (byte)'\t')].TrimEnd((byte)' ').Length;
        cell = new Slice(at + (isQuoted ? 1 : 0), length);

        // Fields knows what other first letters mean: comments, guarded formulas, no-break spaces.
        ReadOnlySpan<byte> text = cell.Of(lines);
        bool isPlain = text is [byte first, ..] && char.IsAsciiLetterOrDigit((char)first) && text[^1] < 0x80;
        if (isQuoted)
        {
            return isPlain && rest[length + 1] == '"' ? length + 2 : 0;
        }

        return isPlain && text[^1] is not ((byte)';' or (byte)',') ? length : 0;
    }

    /// <summary>Parses a record of any kind, moves to the row of its last line, and returns its length.</summary>
    private int ParseAny(ReadOnlySpan<byte> lines, Span<float> point, ref int row)
    {
        long line = layout.FirstLine + row;
        ReadOnlySpan<byte> record = lines[..lines.IndexOf((byte)'\n')], trimmed = Token.Trim(record);
        bool isBlank = trimmed.IsEmpty && (separator != '\t' || !record.Contains(separator));
        if (isBlank || (Token.IsComment(trimmed) && !IsSpreadsheetError(trimmed)))
        {
            Gaps.Add(new RowGap(row, isBlank ? GapKind.Blank : GapKind.Comment));
            return record.Length + 1;
        }

        if (!fields.SplitRecord(lines, out record))
        {
            throw Fields.OpenQuote(file.Name, line, record.Count((byte)'\n') + 1);
        }

        if (fields.Width == 0)
        {
            Gaps.Add(new RowGap(row, GapKind.EmptyCells));
        }
        else
        {
            TakeFields(point, row, line);
        }

        for (int more = record.Count((byte)'\n'); more > 0; more--)
        {
            Gaps.Add(new RowGap(++row, GapKind.Blank));
        }

        return record.Length + 1;
    }

    // #N/A, #DIV/0!, #VALUE! and their like.
    private static bool IsSpreadsheetError(ReadOnlySpan<byte> line) =>
        line.StartsWith("#N/A"u8)
            || (line is [_, >= (byte)'A' and <= (byte)'Z', ..] && line.IndexOfAny("!?"u8) is > 0 and < 8);

    private void TakeFields(Span<float> point, int row, long line)
    {
        int least = layout.Width - (file.Columns[^1].Role == ColumnRole.Aside ? 1 : 0);
        if (fields.Count < least || fields.Width > layout.Width)
        {
            throw new InputException(
                file.Name,
                line,
                $"the row has {Words.Count(fields.Count, "value")}, but the others have {layout.Width}");
        }

        for (int feature = 0; feature < point.Length; feature++)
        {
            ReadOnlySpan<byte> cell = fields[target.Features[feature]];
            bool isNumber = !cell.IsEmpty && Numbers.ScanReal(cell, 0, decimalMark, out point[feature]) == cell.Length;
            if (!isNumber || !float.IsFinite(point[feature]))
            {
                string column = Wording.Quote(file.Columns[target.Features[feature]].Name);
                throw new InputException(file.Name, line, $"the value in column {column} {Fault(cell)}");
            }
        }

        foreach (TextTarget text in target.Texts)
        {
            Keep(row, fields[text.Column]);
        }
    }

    private string Fault(ReadOnlySpan<byte> cell)
    {
        if (Numbers.TryParseWeight(cell, out float value) && !float.IsFinite(value))
        {
            return PointChecks.Fault(value);
        }

        string mark = decimalMark == ',' ? "comma" : "point";
        return $"is {Wording.Quote(cell)}, not a plain number with a decimal {mark}; "
            + "correct it, or pick other columns with --features";
    }

    private void Keep(int row, ReadOnlySpan<byte> text)
    {
        texts.AddRange(text);
        textEnds.Add((row, texts.Count));
    }

    private void CodeTexts()
    {
        ReadOnlySpan<byte> all = CollectionsMarshal.AsSpan(texts);
        lock (target)
        {
            for (int at = 0, start = 0; at < textEnds.Count; start = textEnds[at++].End)
            {
                TextTarget column = target.Texts[at % target.Texts.Count];
                column.Codes.Span[textEnds[at].Row] = column.Names.Add(all[start..textEnds[at].End]);
            }
        }

        texts.Clear();
        textEnds.Clear();
    }
}
