using ConsensusCluster.Core;

namespace ConsensusCluster.Formats;

/// <summary>Reads a list of edges between numbered or named vertices, in parallel.</summary>
internal static class EdgeListReader
{
    public static GraphFile Read(TextInput input, InputRequest request, KnownVertices? known, EdgeSinks sinks, List<string> notes)
    {
        if (input.Peek().IsEmpty && known is null)
        {
            throw input.Error("the file is empty");
        }

        EdgeListLayout layout = EdgeListLayout.Detect(input, request, known?.Ids, notes);
        input.SkipLines(layout.FirstLine - 1);
        long? offset = input.Offset;
        if (known is null)
        {
            known = new KnownVertices(ReadUnknown(input, layout, request, sinks, notes), input.Name, "");
        }
        else if (sinks.WantEdges)
        {
            ReadKnown(input, layout, known, sinks, request.Threads).Report(input.Name, notes);
            known.ReportUnseen(input.Name, notes);
        }

        return new GraphFile(input.Name, known.Ids.Count)
        {
            Namings = [new Naming("id", known.Ids)],
            ListsVertices = false,
            Lines = offset is not null && known.Ids.Codes.NameCount == 0 ? new EdgeListLines(offset.Value, layout, known) : null,
            ReadAgain = (_, text, target, threads, later) =>
            {
                KnownVertices vertices = known.Unvisited();
                text.SkipLines(layout.FirstLine - 1);
                ReadKnown(text, layout, vertices, target, threads).Report(text.Name, later);
                vertices.ReportUnseen(text.Name, later);
            },
        };
    }

    /// <summary>Reads rows whose vertices must be among the known ones.</summary>
    public static SkippedComments ReadKnown(TextInput input, EdgeListLayout layout, KnownVertices known, EdgeSinks sinks, int threads)
    {
        var comments = new SkippedComments();
        List<EdgeListParser> parsers = Parse(input, layout, known, sinks.Open, comments, threads);
        return parsers.Exists(parser => parser.Strangers.Count > 0) ? throw Mismatch(input.Name, parsers, known) : comments;
    }

    private static List<EdgeListParser> Parse(
        TextInput input, EdgeListLayout layout, KnownVertices? known, Func<EdgeSink> openSink, SkippedComments comments, int threads)
    {
        var fields = new Fields(layout.Separator);
        ReadOnlySpan<byte> head = input.Peek();
        bool weights = !head.IsEmpty && fields.Split(head[..head.IndexOf((byte)'\n')]) && fields.Width > 2;
        var parsers = new List<EdgeListParser>();
        input.ReadBlocks(threads, () =>
        {
            parsers.Add(new EdgeListParser(input.Name, layout, weights, openSink(), known, comments));
            return parsers[^1].ParseBlock;
        });
        return parsers;
    }

    /// <summary>Reads rows under each thread's own codes. The edges wait, if wanted, until all ids are known.</summary>
    private static IdList ReadUnknown(TextInput input, EdgeListLayout layout, InputRequest request, EdgeSinks sinks, List<string> notes)
    {
        List<(NumberSet Numbers, KeptEdges Edges)> lanes = [];
        EdgeSink OpenLane()
        {
            (NumberSet numbers, KeptEdges kept) = (new(), new());
            lanes.Add((numbers, kept));
            return sinks.Open(edges =>
            {
                numbers.AddEnds(edges);
                kept.Add(sinks.WantEdges ? edges : []);
            });
        }

        var comments = new SkippedComments();
        List<EdgeListParser> parsers = Parse(input, layout, null, OpenLane, comments, request.Threads);
        sinks.Finish();
        comments.Report(input.Name, sinks.WantEdges ? notes : []);

        // Sorted ids make a numbering that depends on neither the order of the edges nor the threads.
        IdCodes codes = (parsers.Find(parser => parser.Codes.LegacyName is not null) ?? parsers[0]).Codes;
        List<int[]> shared = parsers.ConvertAll(parser => SharedCodes(parser.Codes, codes));
        lanes[1..].ForEach(lane => lanes[0].Numbers.UnionWith(lane.Numbers));
        IdList ids = IdList.Of([.. Enumerable.Range(-codes.NameCount, codes.NameCount), .. lanes[0].Numbers.ToList()], codes).Sorted();
        List<BatchHandler> handlers = lanes.ConvertAll(_ => sinks.OpenHandler());
        new Parallelism(request.Threads).For(lanes.Count, lane => Renumber(lanes[lane].Edges, shared[lane], ids, handlers[lane]));

        long rows = parsers.Sum(parser => parser.Rows);
        if (request.GraphHeader is null && layout.FirstRow is { } first && first[1] == $"{rows - 1}"
            && int.TryParse(first[0], out int size) && size >= ids.Count - 2)
        {
            notes.Add($"{input.Name}: took line {first.Line} ({first.Quoted}) as an edge; "
                + "if it counts the vertices and edges, --graph-header yes skips it");
        }

        return ids;
    }

    private static int[] SharedCodes(IdCodes own, IdCodes shared)
    {
        int[] codes = new int[own.NameCount];
        for (int name = 0; name < codes.Length; name++)
        {
            codes[name] = own == shared ? ~name : shared.Add(own.Text(~name, []));
        }

        return codes;
    }

    private static void Renumber(KeptEdges kept, int[] sharedCodes, IdList ids, BatchHandler handler)
    {
        int[] vertexOfName = Array.ConvertAll(sharedCodes, ids.PositionOf);
        kept.Drain(edges =>
        {
            foreach (ref RawEdge edge in edges)
            {
                (int u, int v, float weight) = edge;
                edge = new RawEdge(u < 0 ? vertexOfName[~u] : ids.PositionOf(u), v < 0 ? vertexOfName[~v] : ids.PositionOf(v), weight);
            }

            handler(edges);
        });
    }

    private static InputException Mismatch(string file, List<EdgeListParser> parsers, KnownVertices known)
    {
        var codes = new IdCodes();
        byte[] digits = new byte[IdCodes.DigitBytes];
        HashSet<int> all = [.. Enumerable.Range(0, known.Ids.Count).Where(vertex => known.Seen[vertex])
            .Select(vertex => codes.Add(known.Ids.Text(vertex, digits)))];
        foreach (EdgeListParser parser in parsers)
        {
            all.UnionWith(parser.Strangers.Select(code => codes.Add(parser.Codes.Text(code, digits))));
        }

        long line = parsers.Min(parser => parser.FirstStrangerLine);
        return IdMismatch.Error(file, line, IdList.Of([.. all], codes).Sorted(), known.Source, known.Ids,
            known.Reading.Length > 0 ? $"{known.Source} was {known.Reading}" : "");
    }
}
