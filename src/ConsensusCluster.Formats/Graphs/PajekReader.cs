using System.Runtime.InteropServices;

namespace ConsensusCluster.Formats;

/// <summary>Reads a Pajek network: <c>*Vertices</c>, then edges or arcs as pairs, lists or a matrix.</summary>
internal sealed class PajekReader(TextInput input, InputRequest request, EdgeSink sink)
{
    private readonly Fields fields = new(Fields.Whitespace);
    private readonly IdCodes codes = new();
    private readonly Dictionary<int, int> labelOfVertex = [];
    private int size = -1, matrices;
    private long matrixCells;

    public static bool Recognises(ReadOnlySpan<byte> firstLine) => Token.StartsWith(firstLine, "*Vertices") || Token.StartsWith(firstLine, "*Network");

    public GraphFile Read()
    {
        string section = "";
        while (input.TryReadContent(out ReadOnlySpan<byte> line))
        {
            if (!fields.Split(line) && fields.Count < 2)
            {
                throw input.Error("a quote is not closed");
            }

            if (line[0] == '*')
            {
                section = StartSection(Token.Decode(fields[0]).ToUpperInvariant(), section);
            }
            else
            {
                ReadRow(section);
            }
        }

        StartSection("*END", section);
        return size < 0 ? throw NoVertices() : new GraphFile(input.Name, size)
        {
            Namings = Labels(),
            FirstId = 1,
            IsNumbered = request.VertexKey is null or "id",
            ListsBothDirections = matrices > 0,
        };
    }

    private string StartSection(string name, string previous)
    {
        if (previous == "*MATRIX" && matrixCells != (long)size * size)
        {
            throw input.Error($"the matrix has {matrixCells} values, not {size} for each of {size} rows");
        }

        matrixCells = 0;
        switch (name)
        {
            // A project file repeats *Vertices under each partition and vector.
            case "*VERTICES" when previous is "*PARTITION" or "*VECTOR" or "*PERMUTATION" or "*CLUSTER":
                return previous;
            case "*VERTICES" when size >= 0:
                throw input.Error("the file holds more than one network");
            case "*VERTICES":
                long count = Numbers.TryParseCount(fields[1], out long given) ? given : throw input.Error("expected the number of vertices after *Vertices");
                Limits.CheckSize(request, input.Name, input.Line, count, 0, 0);
                size = (int)count;
                return name;
            case "*EDGES" or "*ARCS" or "*EDGESLIST" or "*ARCSLIST" or "*MATRIX":
                matrices += name == "*MATRIX" ? 1 : 0;
                return size < 0 ? throw NoVertices() : name;
            case "*NETWORK" or "*PARTITION" or "*VECTOR" or "*PERMUTATION" or "*CLUSTER" or "*END":
                return name;
            default:
                throw input.Error($"{Wording.Quote(name)} is not a section that is read");
        }
    }

    private void ReadRow(string section)
    {
        switch (section)
        {
            case "*VERTICES":
                int vertex = Vertex(0);
                if (!labelOfVertex.TryAdd(vertex, fields.Count > 1 ? codes.Add(fields[1]) : vertex + 1))
                {
                    throw input.Error($"vertex {vertex + 1} is listed twice");
                }

                break;
            case "*EDGES" or "*ARCS":
                sink.Add(Vertex(0), Vertex(1), Numbers.TryParseReal(fields[2], out float weight) ? weight : 1, input.Line);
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
            case "" or "*NETWORK":
                throw NoVertices();
        }
    }

    private void ReadMatrixRow()
    {
        for (int i = 0; i < fields.Count; i++, matrixCells++)
        {
            if (!Numbers.TryParseReal(fields[i], out float value) || matrixCells >= (long)size * size)
            {
                throw input.Error($"expected a matrix of {size} by {size} numbers, but found {Wording.Quote(fields[i])}");
            }

            if (value != 0)
            {
                sink.Add((int)(matrixCells / size), (int)(matrixCells % size), value, input.Line);
            }
        }
    }

    private int Vertex(int field) => Numbers.TryParseCount(fields[field], out long number) && number >= 1 && number <= size
        ? (int)number - 1
        : throw input.Error($"expected a vertex from 1 to {size}, but found {(field < fields.Count ? Wording.Quote(fields[field]) : "the end of the line")}");

    private Naming[] Labels()
    {
        List<int> labels = labelOfVertex.Count == size ? [.. Enumerable.Range(0, size).Select(vertex => labelOfVertex[vertex])] : [];
        IdList? list = labels.Count > 0 && request.VertexKey != "id" ? IdList.TryCreate(CollectionsMarshal.AsSpan(labels), codes, out _) : null;
        if (list is null && request.VertexKey is not (null or "id"))
        {
            throw new InputException(input.Name, $"--vertex-key {request.VertexKey} needs every vertex to have a label of its own");
        }

        return list is null ? [] : [new Naming("label", list)];
    }

    private InputException NoVertices() => input.Error("a Pajek network starts with '*Vertices N'; if this is another format, name it with --graph-format");
}
