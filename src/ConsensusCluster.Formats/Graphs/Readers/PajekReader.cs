namespace ConsensusCluster.Formats;

/// <summary>
/// Reads a Pajek network: <c>*Vertices</c>, then edges or arcs as pairs, lists or a matrix. Infomap's dialect may leave
/// out the count, number its vertices freely, and call its edges <c>*Links</c> or <c>*Bipartite</c>.
/// </summary>
internal sealed class PajekReader(TextInput input, InputRequest request, EdgeSink sink)
{
    private const int MostTitleLines = 10;

    private readonly Fields fields = new(Fields.Whitespace);
    private PajekVertices? vertices;
    private int firstMode, matrices;
    private long matrixCells;

    // A two-mode matrix has a row for each vertex of the first kind, and a column for each of the second.
    private (int Rows, int Columns) Shape =>
        firstMode > 0 ? (firstMode, vertices!.Count - firstMode) : (vertices!.Count, vertices.Count);

    /// <summary>Whether <c>*Vertices</c> or <c>*Network</c> comes first, or after a title.</summary>
    public static bool Recognises(ReadOnlySpan<byte> head)
    {
        for (int line = 0; line <= MostTitleLines && !(head = Token.FirstContent(head)).IsEmpty; line++)
        {
            if (Token.StartsWith(head, "*Vertices") || Token.StartsWith(head, "*Network"))
            {
                return true;
            }

            head = head[(head.IndexOf((byte)'\n') is >= 0 and int end ? end : head.Length)..];
        }

        return false;
    }

    /// <summary>
    /// Whether a text starts with a section, where a link list of Infomap starts with a link or <c>*Edges</c>.
    /// </summary>
    public static bool StartsWithSection(ReadOnlySpan<byte> head) => Token.FirstContent(head) is [(byte)'*', ..] first
        && !Token.StartsWith(first, "*Edges\n") && !Token.StartsWith(first, "*Edges ")
        && !Token.StartsWith(first, "*Arcs\n") && !Token.StartsWith(first, "*Arcs ")
        && !Token.StartsWith(first, "*Links");

    public GraphFile Read()
    {
        string section = "";
        for (int titles = 0; input.TryReadContent(out ReadOnlySpan<byte> line);)
        {
            bool closed = fields.Split(line), isTitle = section is "" or "*NETWORK" && line[0] != '*';
            if (isTitle ? ++titles > MostTitleLines : !closed && fields.Count < 2)
            {
                throw isTitle ? NoVertices() : input.Error("a quote is not closed");
            }

            if (line[0] == '*')
            {
                section = StartSection(Token.Decode(fields[0]).ToUpperInvariant(), section);
            }
            else
            {
                ReadRow(section, line);
            }
        }

        StartSection("*END", section);
        GraphFile graph = (vertices ?? throw NoVertices()).Describe(request);
        return graph with { ListsBothDirections = matrices > 0 && firstMode == 0 };
    }

    private string StartSection(string name, string previous)
    {
        if (previous == "*MATRIX" && matrixCells != (long)Shape.Rows * Shape.Columns)
        {
            throw input.Error(
                $"the matrix has {matrixCells} values, not {Shape.Columns} for each of {Shape.Rows} rows");
        }

        if (previous == "*VERTICES")
        {
            vertices!.Close();
        }

        matrixCells = 0;
        switch (name)
        {
            // A project file repeats *Vertices under each partition and vector.
            case "*VERTICES" when previous is "*PARTITION" or "*VECTOR" or "*PERMUTATION" or "*CLUSTER":
                return previous;
            case "*VERTICES":
                vertices = vertices is null ? new PajekVertices(input, ReadCounts())
                    : throw input.Error("the file holds more than one network");
                return name;
            case "*EDGES" or "*ARCS" or "*LINKS" or "*BIPARTITE" or "*EDGESLIST" or "*ARCSLIST" or "*MATRIX":
                matrices += name == "*MATRIX" ? 1 : 0;
                return vertices is null ? throw NoVertices() : name;
            case "*NETWORK" or "*PARTITION" or "*VECTOR" or "*PERMUTATION" or "*CLUSTER" or "*END":
                return name;
            case "*STATES" or "*MULTILAYER" or "*MULTIPLEX" or "*INTRA" or "*INTER":
                throw input.Error(
                    $"{Wording.Quote(fields[0])} starts a state or multilayer network of Infomap, which is not read; "
                    + "write the links between its physical nodes as an edge list");
            default:
                throw input.Error($"{Wording.Quote(name)} is not a section that is read");
        }
    }

    private int? ReadCounts()
    {
        if (fields.Count == 1 || Token.IsComment(fields[1]))
        {
            return null;
        }

        long count = Numbers.TryParseCount(fields[1], out long given)
            ? given : throw input.Error("expected the number of vertices after *Vertices");
        Limits.CheckSize(request, input.Name, input.Line, count, 0, 0);
        firstMode = Numbers.TryParseCount(fields[2], out long first) && first < count ? (int)first : 0;
        return (int)count;
    }

    private void ReadRow(string section, ReadOnlySpan<byte> line)
    {
        switch (section)
        {
            case "*VERTICES":
                vertices!.Add(fields[0], Label(line));
                break;
            case "*EDGES" or "*ARCS" or "*LINKS" or "*BIPARTITE":
                // Words in the weight's place, such as "c Blue", say how to draw the edge.
                sink.Add(Vertex(0), Vertex(1), fields.Count > 2 && Numbers.TryParseWeight(fields[2], out float weight)
                    ? weight : 1, input.Line);
                break;
            case "*EDGESLIST" or "*ARCSLIST":
                for (int i = 1; i < fields.Count; i++)
                {
                    sink.Add(Vertex(0), Vertex(i), 1, input.Line);
                }

                break;
            case "*MATRIX":
                ReadMatrixRow();
                break;
        }
    }

    // Infomap does not escape quotes: its label runs from the first to the last.
    private ReadOnlySpan<byte> Label(ReadOnlySpan<byte> line) =>
        fields[1] is [(byte)'"', ..] && !fields.WasQuoted(1) && line.Count((byte)'"') > 2
            ? line[(line.IndexOf((byte)'"') + 1)..line.LastIndexOf((byte)'"')]
            : fields[Math.Min(1, fields.Count - 1)];

    private void ReadMatrixRow()
    {
        (int rows, int columns) = Shape;
        for (int i = 0; i < fields.Count; i++, matrixCells++)
        {
            if (!Numbers.TryParseReal(fields[i], out float value) || matrixCells >= (long)rows * columns)
            {
                throw input.Error(
                    $"expected a matrix of {rows} by {columns} numbers, but found {Wording.Quote(fields[i])}");
            }

            if (value != 0)
            {
                sink.Add((int)(matrixCells / columns), firstMode + (int)(matrixCells % columns), value, input.Line);
            }
        }
    }

    private int Vertex(int field) => vertices!.Find(fields[field]);

    private InputException NoVertices() =>
        input.Error(
            "a Pajek network starts with '*Vertices N'; if this is another format, name it with --graph-format");
}
