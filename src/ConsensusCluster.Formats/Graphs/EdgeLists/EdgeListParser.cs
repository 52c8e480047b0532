using System.Globalization;

namespace ConsensusCluster.Formats;

/// <summary>One thread's reader of the rows of an edge list.</summary>
internal sealed class EdgeListParser(string file, EdgeListLayout layout, bool plainWeights, EdgeCoder edges,
    SkippedComments comments)
    : EdgeLineParser(NumbersAreFast(layout, plainWeights) ? layout.Separator : (byte)0, plainWeights)
{
    private const string Advice = "put quotes around a name that holds the separator, or give --edge-columns";

    private static readonly CultureInfo Invariant = CultureInfo.InvariantCulture;

    private readonly Fields fields = layout.NewFields();
    private readonly PlainRowScanner? scanner = IsRegular(layout) ? new PlainRowScanner(layout) : null;

    protected override void AddPlain(RawEdge[] batch, int count, long firstLine) =>
        edges.AddNumbers(batch.AsSpan(0, count), firstLine);

    protected override int ParseNext(ReadOnlySpan<byte> lines, ref long line)
    {
        if (scanner is not null && scanner.Scan(lines, out int length) is > 0 and int rows)
        {
            edges.AddRows(lines, scanner.Ends.AsSpan(0, 2 * rows), scanner.Weights, line);
            line += rows;
            return length;
        }

        ReadOnlySpan<byte> record = lines[..lines.IndexOf((byte)'\n')];
        long first = line++;
        if (comments.Skips(record, first))
        {
            return record.Length + 1;
        }

        if (!fields.Split(record))
        {
            ReadOnlySpan<byte> opening = record;
            bool closed = fields.SplitRecord(lines, out record);
            line += record.Count((byte)'\n');
            if (!closed)
            {
                throw line - first >= Limits.LinesInField ? Fields.OpenQuote(file, first, line - first)
                    : Fault("a quote is not closed", opening, first);
            }
        }

        AddRow(record, first);
        return record.Length + 1;
    }

    private static bool IsRegular(EdgeListLayout layout) =>
        layout is { Tail: RowTail.Columns, Terminator: 0, Sides: null, WeightScale: 1 };

    private static bool NumbersAreFast(EdgeListLayout layout, bool hasThird) =>
        IsRegular(layout) && layout is { Source: 0, Target: 1 }
            && (layout.Weight == 2 || (layout.Weight < 0 && !hasThird));

    private void AddRow(ReadOnlySpan<byte> text, long line)
    {
        int width = FieldsBeforeComment();
        if (width == 0)
        {
            return;
        }

        ReadOnlySpan<byte> source = fields[layout.Source], target = fields[layout.Target];
        if (layout.Tail == RowTail.Targets && width == 1)
        {
            edges.Add(source, source, 1, line);
        }
        else if (width > layout.Width)
        {
            throw Fault($"expected at most {layout.Width} fields", text, line, Advice);
        }
        else if (source.IsEmpty || target.IsEmpty || width <= Math.Max(layout.Source, layout.Target))
        {
            throw Fault(layout.Tail == RowTail.Targets
                ? "expected a vertex, a type of link and a target" : "expected two vertices", text, line);
        }
        else
        {
            ReadOnlySpan<byte> cell = layout.Weight >= 0 && layout.Weight < width ? fields[layout.Weight] : [];
            cell = layout.Tail == RowTail.Attributes ? AttributeWeight(text, width, line) : cell;
            edges.Add(source, target, ParseWeight(cell, line), line);
        }

        for (int more = layout.Target + 1; layout.Tail == RowTail.Targets && more < width; more++)
        {
            edges.Add(source, fields[more].IsEmpty ? source : fields[more], 1, line);
        }
    }

    private InputException Fault(string cause, ReadOnlySpan<byte> text, long line, string remedy = "") =>
        new(file, line, $"{cause}: {Wording.Quote(Token.Trim(text))}{IdMismatch.Aside(remedy)}");

    private int FieldsBeforeComment()
    {
        int width = fields.Width;
        for (int i = 2; i < width && layout.Separator == Fields.Whitespace; i++)
        {
            if (Token.IsComment(fields[i]) && !fields.WasQuoted(i))
            {
                return i;
            }
        }

        return width;
    }

    private ReadOnlySpan<byte> AttributeWeight(ReadOnlySpan<byte> text, int width, long line)
    {
        if (width > 2 && fields[2] is not [(byte)'{', ..])
        {
            throw Fault("expected two vertices before NetworkX's {...}", text, line,
                "names with spaces need another delimiter, as in write_edgelist(G, path, delimiter='\\t')");
        }

        int at = text.IndexOf("'weight':"u8);
        if (at < 0)
        {
            return [];
        }

        // NumPy 2 prints its numbers as np.float64(0.5).
        ReadOnlySpan<byte> value = text[(at + "'weight':".Length)..];
        value = value[..(value.IndexOfAny(",})"u8) is >= 0 and int end ? end : value.Length)];
        return Token.Trim(value[(value.IndexOf((byte)'(') + 1)..]);
    }

    private float ParseWeight(ReadOnlySpan<byte> text, long line) => text switch
    {
        [] => (float)layout.WeightScale,
        _ when layout.WeightScale != 1 && double.TryParse(text, NumberStyles.Float, Invariant, out double huge) =>
            (float)(huge * layout.WeightScale),
        _ when Numbers.TryParseWeight(text, out float weight) => (float)(weight * layout.WeightScale),
        _ => throw new InputException(file, line, $"the weight {Wording.Quote(text)} is not a number; {Advice}"),
    };
}
