using ConsensusCluster.Core;

namespace ConsensusCluster.Formats;

/// <summary>Reads a Matrix Market coordinate file as an adjacency matrix. An explicit zero is no edge.</summary>
internal sealed class MatrixMarketReader
{
    private readonly TextInput input;
    private readonly bool hasValues, isGeneral;

    /// <summary>Reads the header only, so that the size is known before any work starts.</summary>
    public MatrixMarketReader(TextInput input)
    {
        this.input = input;
        ReadOnlySpan<byte> line;
        while (input.TryReadLine(out line) && Token.Trim(line).IsEmpty)
        {
        }

        string[] banner = Token.Decode(line).ToUpperInvariant().Split([' ', '\t'],
            StringSplitOptions.RemoveEmptyEntries);
        if (banner is not ["%%MATRIXMARKET" or "%MATRIXMARKET", "MATRIX", string layout, string field, ..])
        {
            throw input.Error(
                "a Matrix Market file starts with '%%MatrixMarket matrix coordinate ...'; if this is another format, "
                    + "name it with --graph-format");
        }

        if (layout != "COORDINATE" || field is not ("PATTERN" or "INTEGER" or "UNSIGNED-INTEGER" or "REAL" or "DOUBLE"))
        {
            throw input.Error("only sparse (coordinate) matrices of pattern, integer or real values are read");
        }

        (hasValues, isGeneral) = (field != "PATTERN", banner is not [_, _, _, _, not "GENERAL", ..]);
        if (!input.TryReadContent(out line) || !Numbers.TryParseCount(Token.NextWord(ref line), out long rows)
            || !Numbers.TryParseCount(Token.NextWord(ref line), out long columns)
            || !Numbers.TryParseCount(Token.NextWord(ref line), out long entries) || !line.IsEmpty)
        {
            throw input.Error(
                "expected the size of the matrix: rows, columns and entries, as three whole numbers within the limits");
        }

        if (rows != columns)
        {
            throw input.Error($"the matrix has {rows} rows and {columns} columns, but that of a graph is square");
        }

        if (entries > input.Length / 4)
        {
            throw input.Error(
                $"the header claims {Words.Count(entries, "entry", "entries")}, "
                    + $"more than the file's {input.Length} bytes can hold; "
                + "it is cut short or the header is wrong");
        }

        (VertexCount, EntryCount) = (rows, entries);
    }

    public long VertexCount { get; }

    public long EntryCount { get; }

    public static bool Recognises(ReadOnlySpan<byte> head) =>
        Token.StartsWith(head.TrimStart(" \t\n%"u8), "MatrixMarket ");

    /// <summary>Reads lines of entries, and counts them.</summary>
    public static long ReadEntries(TextInput input, int size, bool hasValues, EdgeSinks sinks, int threads)
    {
        var parsers = new List<Parser>();
        input.ReadBlocks(threads, () =>
        {
            parsers.Add(new Parser(input.Name, size, hasValues, sinks.Open()));
            return parsers[^1].ParseBlock;
        });

        long found = 0;
        parsers.ForEach(parser => found += parser.Entries);
        return found;
    }

    public GraphFile Read(EdgeSinks sinks, int threads)
    {
        int size = (int)VertexCount;
        var graph = new GraphFile(input.Name, size)
        {
            ListsBothDirections = isGeneral,
            ExpectedEdges = EntryCount,
            Lines = input.Offset is { } offset
                ? new MatrixLines(offset, input.Line + 1, size, hasValues, EntryCount) : null,
        };
        long found = sinks.WantEdges ? ReadEntries(input, size, hasValues, sinks, threads) : EntryCount;
        if (found != EntryCount)
        {
            string claim = $"the header promises {Words.Count(EntryCount, "entry", "entries")}";
            throw input.Error(found < EntryCount
                ? $"the file is cut short: {claim}, but it ends after {found}" : $"{claim}, but the file has {found}");
        }

        return graph;
    }

    private sealed class Parser(string file, int size, bool hasValues, EdgeSink sink)
        : EdgeLineParser((byte)' ', hasValues)
    {
        private readonly bool hasValues = hasValues;

        public long Entries { get; private set; }

        protected override void AddPlain(RawEdge[] batch, int count, long firstLine)
        {
            int usual = 0;
            for (uint limit = (uint)size; usual < count; usual++)
            {
                (int row, int column, float value) = batch[usual];
                if ((uint)(row - 1) >= limit || (uint)(column - 1) >= limit || value == 0)
                {
                    break;
                }

                batch[usual] = new RawEdge(row - 1, column - 1, value);
            }

            sink.AddAll(batch.AsSpan(0, usual), firstLine);
            for (int i = usual; i < count; i++)
            {
                RawEdge edge = batch[i];
                if ((uint)(edge.U - 1) >= (uint)size || (uint)(edge.V - 1) >= (uint)size)
                {
                    throw OutOfRange(edge.U, edge.V, firstLine + i);
                }

                if (edge.Weight != 0)
                {
                    sink.Add(edge.U - 1, edge.V - 1, edge.Weight, firstLine + i);
                }
            }

            Entries += count;
        }

        protected override int ParseNext(ReadOnlySpan<byte> lines, ref long line)
        {
            int length = lines.IndexOf((byte)'\n');
            ParseLine(lines[..length], line++);
            return length + 1;
        }

        private void ParseLine(ReadOnlySpan<byte> text, long line)
        {
            ReadOnlySpan<byte> rest = text = Token.Trim(text);
            if (text.IsEmpty || Token.IsComment(text))
            {
                return;
            }

            float value = 1;
            if (!Numbers.TryParseCount(Token.NextWord(ref rest), out long row)
                || !Numbers.TryParseCount(Token.NextWord(ref rest), out long column)
                || ((hasValues || !rest.IsEmpty) && !Numbers.TryParseReal(Token.NextWord(ref rest), out value))
                || !rest.IsEmpty)
            {
                throw new InputException(file, line,
                    $"expected {(hasValues ? "a row, a column and a value" : "a row and a column")}, "
                        + $"but found {Wording.Quote(text)}");
            }

            AddPlain([Math.Max(row, column) <= size
                ? new RawEdge((int)row, (int)column, value) : throw OutOfRange(row, column, line)], 1, line);
        }

        private InputException OutOfRange(long row, long column, long line) =>
            new(
                file, line,
                $"vertex {(row < 1 || row > size ? row : column)} is out of range: "
                    + $"the rows and columns of this matrix run from 1 to {size}");
    }
}
