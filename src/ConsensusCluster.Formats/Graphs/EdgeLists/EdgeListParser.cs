namespace ConsensusCluster.Formats;

/// <summary>
/// One thread's reader of the rows of an edge list. Where the partitions have given the ids, edges go straight into
/// the graph. Otherwise they wait, under this thread's codes, until all ids are known.
/// </summary>
internal sealed class EdgeListParser(string file, EdgeListLayout layout, bool plainWeights, EdgeSink sink, KnownVertices? known, SkippedComments comments)
    : EdgeLineParser(FastSeparator(layout), plainWeights)
{
    private readonly Fields fields = new(layout.Separator);
    private readonly LastVertex lastSource = new(), lastTarget = new();

    public IdCodes Codes { get; } = new();

    public long Rows { get; private set; }

    /// <summary>The codes of ids that the partitions lack.</summary>
    public HashSet<int> Strangers { get; } = [];

    public long FirstStrangerLine { get; private set; } = long.MaxValue;

    protected override void AddPlain(RawEdge[] edges, int count, long firstLine)
    {
        Rows += count;
        for (int i = 0; i < count; i++)
        {
            RawEdge edge = edges[i];
            if (known is null)
            {
                sink.Add(edge.U, edge.V, edge.Weight, firstLine + i);
                continue;
            }

            int u = known.Visit(known.Ids.PositionOf(edge.U)), v = known.Visit(known.Ids.PositionOf(edge.V));
            if ((u | v) >= 0)
            {
                sink.Add(u, v, edge.Weight, firstLine + i);
            }
            else
            {
                AddStrangers(u < 0 ? edge.U : edge.V, v < 0 ? edge.V : edge.U, firstLine + i);
            }
        }
    }

    protected override void ParseLine(ReadOnlySpan<byte> text, long line)
    {
        if (comments.Skips(text, line))
        {
            return;
        }

        bool closed = fields.Split(text);
        int width = FieldsBeforeComment();
        if (closed && width == 0)
        {
            return;
        }

        ReadOnlySpan<byte> source = fields[layout.Source], target = fields[layout.Target];
        if (!closed || source.IsEmpty || target.IsEmpty || width > layout.Width || width <= layout.Target)
        {
            string cause = !closed ? "a quote is not closed"
                : width > layout.Width ? $"expected at most {layout.Width} fields (a name that holds the separator needs quotes)" : "expected two vertices";
            throw new InputException(file, line, $"{cause}: {Wording.Quote(Token.Trim(text))}");
        }

        Rows++;
        float weight = layout.HasAttributes ? AttributeWeight(text, line) : layout.Weight >= 0 && layout.Weight < width ? ParseWeight(fields[layout.Weight], line) : 1;
        if (known is null)
        {
            sink.Add(Codes.Add(source), Codes.Add(target), weight, line);
            return;
        }

        int u = lastSource.Find(source, known), v = lastTarget.Find(target, known);
        if ((u | v) >= 0)
        {
            sink.Add(u, v, weight, line);
        }
        else
        {
            AddStrangers(Codes.Add(u < 0 ? source : target), Codes.Add(v < 0 ? target : source), line);
        }
    }

    private static byte FastSeparator(EdgeListLayout layout) => layout is { Source: 0, Target: 1, Weight: 2, HasAttributes: false } ? layout.Separator : (byte)0;

    private int FieldsBeforeComment()
    {
        int width = fields.Width;
        for (int i = 2; i < width && layout.Separator == Fields.Whitespace; i++)
        {
            if (Token.IsComment(fields[i]))
            {
                return i;
            }
        }

        return width;
    }

    private float AttributeWeight(ReadOnlySpan<byte> text, long line)
    {
        int at = text.IndexOf("'weight':"u8);
        if (at < 0)
        {
            return 1;
        }

        // NumPy 2 prints its numbers as np.float64(0.5).
        ReadOnlySpan<byte> value = text[(at + "'weight':".Length)..];
        value = value[..(value.IndexOfAny(",})"u8) is >= 0 and int end ? end : value.Length)];
        return ParseWeight(Token.Trim(value[(value.IndexOf((byte)'(') + 1)..]), line);
    }

    private float ParseWeight(ReadOnlySpan<byte> text, long line)
    {
        if (Numbers.TryParseReal(text, out float weight))
        {
            return weight;
        }

        return text.IsEmpty ? 1
            : Token.IsMissing(text) || Token.StartsWith(text.TrimStart("+-"u8), "inf") && text.TrimStart("+-"u8).Length is 3 or 8 ? float.NaN
            : throw new InputException(file, line, $"the weight {Wording.Quote(text)} is not a number (a name that holds the separator needs quotes)");
    }

    private void AddStrangers(int code, int other, long line)
    {
        Strangers.Add(code);
        Strangers.Add(other);
        FirstStrangerLine = Math.Min(FirstStrangerLine, line);
    }

    /// <summary>Lists tend to give a vertex's edges together, and looking a name up costs several cache misses.</summary>
    private sealed class LastVertex
    {
        private readonly byte[] name = new byte[128];
        private int length, vertex;

        public int Find(ReadOnlySpan<byte> id, KnownVertices known)
        {
            if (!id.SequenceEqual(name.AsSpan(0, length)))
            {
                vertex = known.Visit(known.Ids.PositionOf(id));
                length = id.TryCopyTo(name) ? id.Length : 0;
            }

            return vertex;
        }
    }
}
