using ConsensusCluster.Core;

namespace ConsensusCluster.Formats;

/// <summary>Reads a METIS graph: a header, then a line for each vertex with its neighbours, numbered from 1.</summary>
internal static class MetisReader
{
    private const string OtherFormat = "if this is not a METIS file, name its format with --graph-format";

    /// <summary>
    /// METIS has no mark of its own, but its first vertices list each other mutually, as the rows of an edge list do
    /// not.
    /// </summary>
    public static bool Recognises(ReadOnlySpan<byte> head, bool isWhole)
    {
        Header? header = null;
        var rows = new List<List<int>>();
        int pairs = 0;
        long entries = 0;
        bool ragged = false;
        for (int length; (length = head.IndexOf((byte)'\n')) >= 0; head = head[(length + 1)..])
        {
            ReadOnlySpan<byte> line = Token.Trim(head[..length]);
            if (Token.IsComment(line) || (line.IsEmpty && (header is null || rows.Count == header.Vertices)))
            {
                continue;
            }

            if (header is null && (header = Header.Parse(line)) is not null)
            {
                continue;
            }

            List<int> row = [];
            if (header is null || rows.Count == header.Vertices || !header.TryParseRow(line, row, null))
            {
                return false;
            }

            foreach (int neighbour in row)
            {
                if (neighbour <= rows.Count && (neighbour == rows.Count || !rows[neighbour].Contains(rows.Count)))
                {
                    return false;
                }

                pairs += neighbour < rows.Count ? 1 : 0;
            }

            ragged |= row.Count > 4;
            entries += row.Count;
            rows.Add(row);
        }

        return header is not null && (isWhole
            ? entries == 2 * header.Edges && pairs == header.Edges && pairs > 0 : pairs > 2 || ragged);
    }

    public static GraphFile Read(TextInput input, InputRequest request, int partitions, EdgeSinks sinks)
    {
        Header header = (input.TryReadContent(out ReadOnlySpan<byte> line) ? Header.Parse(line) : null)
            ?? throw input.Error(
                $"expected the numbers of vertices and edges, and perhaps a format code; {OtherFormat}");
        Limits.CheckSize(request, input.Name, input.Line, header.Vertices, header.Edges, partitions);
        bool sums = GraphAssembly.SumsRepeats(request);
        var graph = new GraphFile(input.Name, (int)header.Vertices)
        {
            FirstId = 1,
            ListsBothDirections = !sums,
            ExpectedEdges = header.Edges,
        };
        if (!sinks.WantEdges)
        {
            return graph;
        }

        EdgeSink sink = sinks.Open();
        List<int> neighbours = [];
        List<float> weights = [];
        long entries = 0;
        int vertex = 0;
        while (input.TryReadLine(out line))
        {
            line = Token.Trim(line);
            if (Token.IsComment(line) || (line.IsEmpty && vertex == header.Vertices))
            {
                continue;
            }

            neighbours.Clear();
            weights.Clear();
            if (vertex == header.Vertices || !header.TryParseRow(line, neighbours, weights))
            {
                throw input.Error(vertex == header.Vertices
                    ? $"the header promises {Words.Vertices(vertex)}, but there are more lines; {OtherFormat}"
                    : $"expected neighbours from 1 to "
                        + $"{header.Vertices}{(header.HasWeights ? ", each with a weight" : "")}, "
                        + $"but found {Wording.Quote(line)}; {OtherFormat}");
            }

            for (int i = 0; i < neighbours.Count; i++)
            {
                // The format lists each edge at both ends, which a sum must not take for a repeat.
                if (!sums || neighbours[i] < vertex)
                {
                    sink.Add(vertex, neighbours[i], weights[i], input.Line);
                }
            }

            entries += neighbours.Count;
            vertex++;
        }

        // The empty lines of isolated vertices at the end are often lost; the count of edges shows that nothing else
        // is.
        return entries == 2 * header.Edges
            ? graph
            : throw input.Error(
                $"the header promises {Words.Count(header.Edges, "edge")}, each listed at both ends, "
                    + $"but {vertex} lines list {entries} neighbours; "
                + $"the file may be cut short, or {OtherFormat}");
    }

    private sealed record Header(long Vertices, long Edges, long LeadingValues, bool HasWeights)
    {
        public static Header? Parse(ReadOnlySpan<byte> line)
        {
            long format = 0, constraints = 1;
            bool valid = Numbers.TryParseCount(Token.NextWord(ref line),
                out long vertices) & Numbers.TryParseCount(Token.NextWord(ref line), out long edges)
                && (line.IsEmpty || Numbers.TryParseCount(Token.NextWord(ref line), out format))
                && (line.IsEmpty || Numbers.TryParseCount(Token.NextWord(ref line), out constraints))
                && line.IsEmpty && format is 0 or 1 or 10 or 11 or 100 or 101 or 110 or 111;
            return valid ? new Header(vertices, edges, (format / 100) + (format / 10 % 10 * constraints),
                format % 10 == 1) : null;
        }

        public bool TryParseRow(ReadOnlySpan<byte> line, List<int> neighbours, List<float>? weights)
        {
            for (long skipped = 0; skipped < LeadingValues && !line.IsEmpty; skipped++)
            {
                Token.NextWord(ref line);
            }

            while (!line.IsEmpty)
            {
                float weight = 1;
                if (!Numbers.TryParseCount(Token.NextWord(ref line), out long neighbour) || neighbour < 1
                    || neighbour > Math.Min(Vertices, int.MaxValue)
                    || (HasWeights && !Numbers.TryParseReal(Token.NextWord(ref line), out weight)))
                {
                    return false;
                }

                neighbours.Add((int)neighbour - 1);
                weights?.Add(weight);
            }

            return true;
        }
    }
}
