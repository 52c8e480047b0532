namespace ConsensusCluster.Formats;

/// <summary>
/// Turns the ids of one thread's edges into numbers. Where the partitions have given the ids, those are the vertices.
/// Otherwise they are this thread's own codes.
/// </summary>
internal sealed class EdgeCoder
{
    private readonly EdgeSink sink;
    private readonly KnownVertices? known;
    private readonly int[] found = new int[2 * PlainRowScanner.MostRows];
    private readonly RawEdge[] batch = new RawEdge[PlainRowScanner.MostRows];

    // What goes before the ids of a bipartite list; or else, for each vertex, whether it was a source and a target.
    private readonly byte[] left = [], right = [];
    private readonly bool[]? onSide;

    public EdgeCoder(EdgeSink sink, KnownVertices? known, Sides? marks, bool[]? onSide)
    {
        (this.sink, this.known, this.onSide) = (sink, known, onSide);
        if (marks is not null)
        {
            (left, right) = (Token.Encode(marks.Left), Token.Encode(marks.Right));
        }
    }

    public IdCodes Codes { get; } = new();

    public long Rows { get; private set; }

    /// <summary>The codes of ids that the partitions lack.</summary>
    public HashSet<int> Strangers { get; } = [];

    public long FirstStrangerLine { get; private set; } = long.MaxValue;

    /// <summary>Adds the edges of consecutive lines, between ids that are numbers.</summary>
    public void AddNumbers(Span<RawEdge> edges, long firstLine)
    {
        Rows += edges.Length;
        for (int done = 0; done < edges.Length; done++)
        {
            int count = known?.VisitEnds(edges[done..]) ?? edges.Length;
            sink.AddAll(edges.Slice(done, count), firstLine + done);
            done += count;
            if (done < edges.Length)
            {
                (int u, int v, _) = edges[done];
                (bool hasU, bool hasV) = (Vertex(u) >= 0, Vertex(v) >= 0);
                AddStrangers(hasU ? v : u, hasV ? u : v, firstLine + done);
            }
        }
    }

    /// <summary>Adds the edges of consecutive lines, whose sources and targets alternate in the slices.</summary>
    public void AddRows(ReadOnlySpan<byte> text, ReadOnlySpan<Slice> ends, float[] weights, long firstLine)
    {
        Span<int> codes = found.AsSpan(0, ends.Length);
        (known?.Ids.Codes ?? Codes).CodeAll(text, ends, codes, add: known is null);
        Span<RawEdge> edges = batch.AsSpan(0, ends.Length / 2);
        for (int row = 0; row < edges.Length; row++)
        {
            edges[row] = new RawEdge(codes[2 * row], codes[(2 * row) + 1], weights[row]);
        }

        int count = known?.VisitEnds(edges) ?? edges.Length;
        Rows += count;
        sink.AddAll(edges[..count], firstLine);
        for (int row = count; row < edges.Length; row++)
        {
            Add(ends[2 * row].Of(text), ends[(2 * row) + 1].Of(text), weights[row], firstLine + row);
        }
    }

    public void Add(ReadOnlySpan<byte> source, ReadOnlySpan<byte> target, float weight, long line)
    {
        Rows++;
        if (left.Length > 0)
        {
            source = Marked(left, source);
            target = Marked(right, target);
        }

        if (known is null)
        {
            sink.Add(Codes.Add(source), Codes.Add(target), weight, line);
            return;
        }

        int u = Vertex(known.Ids.Codes.Find(source)), v = Vertex(known.Ids.Codes.Find(target));
        if ((u | v) < 0)
        {
            AddStrangers(Codes.Add(u < 0 ? source : target), Codes.Add(v < 0 ? target : source), line);
            return;
        }

        sink.Add(u, v, weight, line);
        if (onSide is not null)
        {
            onSide[2 * u] = onSide[(2 * v) + 1] = true;
        }
    }

    // 3.0 is the id 3 on a side too.
    private static byte[] Marked(byte[] side, ReadOnlySpan<byte> id) =>
        [.. side, .. id.Contains((byte)'.') || id.Contains((byte)'+') ? Plainly(id) : id];

    private static ReadOnlySpan<byte> Plainly(ReadOnlySpan<byte> id) =>
        Numbers.TryParseWhole(id, out long number) ? Token.Encode($"{number}") : id;

    private int Vertex(int code) => known!.Visit(known.Ids.PositionOf(code));

    private void AddStrangers(int code, int other, long line)
    {
        Strangers.Add(code);
        Strangers.Add(other);
        FirstStrangerLine = Math.Min(FirstStrangerLine, line);
    }
}
