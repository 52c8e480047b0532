using ConsensusCluster.Core;

namespace ConsensusCluster.Formats;

/// <summary>
/// Reads a square matrix in text, with or without names. A zero, an empty cell or a missing value is no edge.
/// </summary>
internal sealed class DenseMatrixReader(TextInput input, MatrixLayout layout, EdgeSink sink)
{
    private readonly Fields fields = layout.Sample.NewFields();
    private readonly IdCodes codes = new();
    private readonly int?[] rowNames = new int?[layout.Size];
    private readonly int size = layout.Size, offset = layout.HasRowNames ? 1 : 0;
    private bool isReordered;
    private long missing, notPositive, loops;
    private float smallest = float.MaxValue, largest;

    public GraphFile Read(InputRequest request, List<Finding> findings)
    {
        input.SkipLines(layout.Sample.Rows[layout.FirstRow].Line - 1);
        int row = 0;
        while (input.TryReadLine(out ReadOnlySpan<byte> line))
        {
            if (Token.IsComment(Token.Trim(line)) && !Token.StartsWith(line, "#N/A"))
            {
                continue;
            }

            fields.SplitRecord(input, line);
            if (fields.Width > 0 || (fields.Count == size && row < size))
            {
                ReadRow(row < size ? row++ : throw NotSquare("more"));
            }
        }

        if (row < size)
        {
            throw NotSquare($"{row}");
        }

        Explain(request, findings);
        IdList? ids = Ids();
        return new GraphFile(input.Name, size).NamedBy(ids) with
        {
            FirstId = ids?.RangeStart == 1 || (ids is null && layout.ColumnNames is [[.., '1'], ..]) ? 1 : 0,
            ListsBothDirections = true,
        };
    }

    private InputException NotSquare(string rows) => input.Error(
        $"the matrix has {size} columns and {rows} rows, but that of a graph is square; {Wording.UsePoints}");

    private void ReadRow(int row)
    {
        if (fields.Count < size + offset || fields.Width > size + offset)
        {
            throw input.Error(
                $"expected a row of {size} values{(offset > 0 ? " after a name" : "")}, "
                    + $"but found {fields.Count} fields");
        }

        row = layout.HasRowNames ? VertexOf(row) : row;

        for (int column = 0; column < size; column++)
        {
            ReadOnlySpan<byte> cell = fields[column + offset];
            float value = 0;
            if (cell is not [(byte)'0'] && !MatrixLayout.TryParseValue(cell, out value)
                && !(row == column && cell is [(byte)'-']))
            {
                throw input.Error(
                    $"expected a number in column {column + offset + 1} of the matrix, "
                        + $"but found {Wording.Quote(cell)}");
            }

            if (row == column)
            {
                loops += value == 0 ? 0 : 1;
                continue;
            }

            missing += float.IsNaN(value) ? 1 : 0;
            notPositive += value > 0 ? 0 : 1;
            if (value is > 0 or < 0)
            {
                (smallest, largest) = (Math.Min(smallest, value), Math.Max(largest, value));
                sink.Add(row, column, value, input.Line);
            }
        }
    }

    // The rows may come in another order than the columns.
    private int VertexOf(int row)
    {
        string name = Token.Decode(fields[0]);
        int vertex = layout.ColumnOf(row, name);
        if (vertex < 0)
        {
            throw input.Error($"row {row + 1} of the matrix is named {Wording.Quote(name)} and column {row + 1} "
                + $"{Wording.Quote(layout.ColumnNames[row])}; a graph's matrix has the same names along both");
        }

        isReordered |= vertex != row;
        rowNames[vertex] = rowNames[vertex] is null ? codes.Add(fields[0]) : throw NamedTwice(name);
        return vertex;
    }

    private IdList? Ids()
    {
        string[] header = layout.HeaderCounts ? [] : layout.ColumnNames;
        int[] names = layout.HasRowNames ? Array.ConvertAll(rowNames, name => name!.Value)
            : Array.ConvertAll(header, name => codes.Add(Token.Encode(name)));
        return names.Length == 0 ? null
            : IdList.TryCreate(names, codes, out int repeat) ?? throw NamedTwice(codes.ToString(names[repeat]));
    }

    private InputException NamedTwice(string name) => new(input.Name,
        $"the matrix names two vertices {Wording.Quote(name)}; if it has no names, say --graph-header no");

    private void Explain(InputRequest request, List<Finding> findings)
    {
        if (isReordered)
        {
            findings.Note(input.Name, "matrix_order", "its rows are in another order than its columns, and were "
                + "matched with them by name; the vertices follow the columns");
        }

        if (missing > 0)
        {
            findings.Add(InputFindings.MissingMatrixValues(missing).About(input.Name));
        }

        if (request.KeepWeights && loops == 0 && notPositive == 0 && smallest < largest)
        {
            findings.Add(InputFindings.MatrixOfDistances().About(input.Name));
        }
    }
}
