namespace ConsensusCluster.Formats;

/// <summary>
/// Reads a square matrix in text, with or without names. A zero, an empty cell or a missing value is no edge.
/// </summary>
internal sealed class DenseMatrixReader(TextInput input, DenseMatrixLayout layout, EdgeSink sink)
{
    private readonly Fields fields = layout.Sample.NewFields();
    private readonly IdCodes codes = new();
    private readonly List<int> names = [];
    private readonly int size = layout.Size, offset = layout.HasRowNames ? 1 : 0;
    private long missing, notPositive, loops;
    private float smallest = float.MaxValue, largest;

    public GraphFile Read(InputRequest request, List<string> notes)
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

        Explain(request, notes);
        IdList? ids = Ids();
        return new GraphFile(input.Name, size)
        {
            Namings = ids is null ? [] : [new Naming("id", ids)],
            IsNumbered = ids is null || ids.RangeStart is 0 or 1 || !ids.AreNumbers,
            FirstId = ids?.RangeStart == 1 || (ids is null && layout.ColumnNames is [[.., '1'], ..]) ? 1 : 0,
            ListsBothDirections = true,
        };
    }

    private InputException NotSquare(string rows) =>
        input.Error($"the matrix has {size} columns and {rows} rows, but that of a graph "
        + "is square; if it is whole and holds measurements, make a graph of nearest neighbours from it first");

    private void ReadRow(int row)
    {
        if (fields.Count < size + offset || fields.Width > size + offset)
        {
            throw input.Error(
                $"expected a row of {size} values{(offset > 0 ? " after a name" : "")}, "
                    + $"but found {fields.Count} fields");
        }

        if (layout.HasRowNames)
        {
            AddName(row);
        }

        for (int column = 0; column < size; column++)
        {
            ReadOnlySpan<byte> cell = fields[column + offset];
            float value = 0;
            if (cell is not [(byte)'0'] && !DenseMatrixLayout.TryParseValue(cell, out value)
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

    private void AddName(int row)
    {
        string name = Token.Decode(fields[0]);
        if (layout.ColumnNames.Length > 0 && !layout.HeaderCounts
            && !DenseMatrixLayout.AreOneName(layout.ColumnNames[row], name))
        {
            throw input.Error($"row {row + 1} of the matrix is named {Wording.Quote(name)} and column {row + 1} "
                + $"{Wording.Quote(layout.ColumnNames[row])}; a graph's matrix has the same vertices in the same "
                + "order along both");
        }

        names.Add(codes.Add(fields[0]));
    }

    private IdList? Ids()
    {
        if (!layout.HasRowNames && !layout.HeaderCounts)
        {
            names.AddRange(layout.ColumnNames.Select(name => codes.Add(Token.Encode(name))));
        }

        return names.Count == 0 ? null : IdList.TryCreate([.. names], codes, out int repeat)
            ?? throw new InputException(input.Name,
                $"the matrix names two vertices {Wording.Quote(codes.ToString(names[repeat]))}");
    }

    private void Explain(InputRequest request, List<string> notes)
    {
        if (request.GraphFormat == GraphFormat.Auto)
        {
            notes.Add($"{input.Name}: read as the matrix of {Wording.Vertices(size)}, since {layout.Evidence()}"
                + (size + offset <= 4 ? "; --graph-format edges reads its rows as edges" : ""));
        }

        if (missing > 0)
        {
            notes.Add($"{input.Name}: took {Wording.Count(missing, "missing value")} of the matrix as no edge");
        }

        if (request.KeepWeights && loops == 0 && notPositive == 0 && smallest < largest)
        {
            notes.Add(
                $"{input.Name}: only the diagonal is zero, so the values may be distances, "
                    + $"{WeightColumn.DistanceAdvice}");
        }
    }
}
