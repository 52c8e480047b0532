using ConsensusCluster.Core;

namespace ConsensusCluster.Formats;

/// <summary>Reads a list of edges between numbered or named vertices, in parallel.</summary>
internal static class EdgeListReader
{
    /// <summary>Reads the list. The rows are counted only where its vertices were not all known.</summary>
    public static (GraphFile Graph, long Rows) Read(
        TextInput input, EdgeListLayout layout, KnownVertices? known, EdgeSinks sinks, int threads,
        List<Finding> findings)
    {
        input.SkipLines(layout.FirstLine - 1);
        (long? offset, long rows) = (input.Offset, 0);
        if (known?.Coverage != Coverage.All)
        {
            (known, rows) = ReadUnknown(input, layout, known, sinks, threads, findings);
        }
        else if (sinks.WantEdges)
        {
            ReadKnown(input, layout, known, sinks, threads).Report(input.Name, findings);
            known.ReportUnseen(input.Name, findings);
        }

        bool isNumeric = known.Ids.Codes.NameCount == 0 && layout is { Sides: null, WeightScale: 1 };
        var graph = new GraphFile(input.Name, known.Ids.Count)
        {
            Namings = [new Naming("id", known.Ids)],
            ListsVertices = false,
            Lines = offset is not null && isNumeric ? new EdgeListLines(offset.Value, layout, known) : null,
            ReadAgain = (_, text, target, threads, later) =>
            {
                KnownVertices vertices = known.Unvisited();
                text.SkipLines(layout.FirstLine - 1);
                ReadKnown(text, layout, vertices, target, threads).Report(text.Name, later);
                vertices.ReportUnseen(text.Name, later);
            },
        };
        return (graph, rows);
    }

    /// <summary>Reads rows whose vertices must be among the known ones.</summary>
    public static SkippedComments ReadKnown(TextInput input, EdgeListLayout layout, KnownVertices known,
        EdgeSinks sinks, int threads)
    {
        Sides? marks = layout.Sides?.AreMarkedIn(known.Ids) == true ? layout.Sides : null;
        bool[]? onSide = layout.Sides is not null && marks is null ? new bool[2 * known.Ids.Count] : null;
        var comments = new SkippedComments();
        List<EdgeCoder> coders = Parse(input, layout, () =>
            new EdgeCoder(sinks.Open(), known, marks, onSide), comments, threads);
        for (int vertex = 0; onSide is not null && vertex < known.Ids.Count; vertex++)
        {
            if (onSide[2 * vertex] && onSide[(2 * vertex) + 1])
            {
                throw layout.Sides!.SharedId(input.Name, known.Ids[vertex], known.Source);
            }
        }

        return coders.Exists(coder => coder.Strangers.Count > 0) ? throw Mismatch(input.Name, coders, known) : comments;
    }

    private static List<EdgeCoder> Parse(
        TextInput input, EdgeListLayout layout, Func<EdgeCoder> makeCoder, SkippedComments comments, int threads)
    {
        Fields fields = layout.NewFields();
        ReadOnlySpan<byte> head = input.Peek();
        bool weights = !head.IsEmpty && fields.Split(head[..head.IndexOf((byte)'\n')]) && fields.Width > 2;
        List<EdgeCoder> coders = [];
        BlockHandler MakeHandler()
        {
            coders.Add(makeCoder());
            return new EdgeListParser(input.Name, layout, weights, coders[^1], comments).ParseBlock;
        }

        input.ReadBlocks(threads, MakeHandler, fields.WholeRecords);
        return coders;
    }

    /// <summary>Reads rows under each thread's own codes. The edges wait, if wanted, until all ids are known.</summary>
    private static (KnownVertices Vertices, long Rows) ReadUnknown(
        TextInput input, EdgeListLayout layout, KnownVertices? known, EdgeSinks sinks, int threads,
        List<Finding> findings)
    {
        List<WaitingEdges> lanes = [];
        EdgeCoder OpenLane()
        {
            lanes.Add(new WaitingEdges(sinks.WantEdges));
            return new EdgeCoder(sinks.Open(lanes[^1].Add), null, layout.Sides, null);
        }

        var comments = new SkippedComments();
        List<EdgeCoder> coders = Parse(input, layout, OpenLane, comments, threads);
        sinks.Finish();
        comments.Report(input.Name, sinks.WantEdges ? findings : []);

        IdCodes codes = (coders.Find(coder => coder.Codes.LegacyName is not null) ?? coders[0]).Codes;
        List<int[]> shared = coders.ConvertAll(coder => codes.AddAll(coder.Codes));
        lanes[1..].ForEach(lane => lanes[0].Numbers.UnionWith(lane.Numbers));
        int[] all = [.. Enumerable.Range(-codes.NameCount, codes.NameCount), .. lanes[0].Numbers.ToList()];
        var plain = new IdCodes();
        bool isMarked = known is not null && layout.Sides?.AreMarkedIn(known.Ids) == true;
        if (!isMarked && layout.Sides?.TryUnmark(codes, plain) is { } unmarked)
        {
            (all, codes) = (unmarked, plain);
            shared = shared.ConvertAll(own => Array.ConvertAll(own, code => unmarked[~code]));
        }
        else if (!isMarked)
        {
            layout.Sides?.Report(input.Name, findings);
        }

        // Where the partitions have every vertex after all, their numbering saves building the graph twice.
        int[] places = known?.Coverage == Coverage.Some ? IdList.Of(all, codes).PositionsIn(known.Ids) : [-1];
        if (Array.IndexOf(places, -1) < 0)
        {
            Array.ForEach(places, place => known!.Visit(place));
            known!.ReportUnseen(input.Name, sinks.WantEdges ? findings : []);
        }
        else
        {
            // Sorted ids make a numbering that depends on neither the order of the edges nor the threads.
            known = new KnownVertices(IdList.Of(NaturalOrder.Sort(all, codes), codes), input.Name);
        }

        IdList ids = known.Ids;
        int Place(int code) =>
            code >= 0 || ids.Codes == codes ? ids.PositionOf(code) : ids.PositionOf(codes.Text(code, []));
        List<BatchHandler> handlers = lanes.ConvertAll(_ => sinks.OpenHandler());
        new Parallelism(threads).For(lanes.Count, lane =>
            lanes[lane].Renumber(Array.ConvertAll(shared[lane], Place), ids, handlers[lane]));
        return (known, coders.Sum(coder => coder.Rows));
    }

    private static InputException Mismatch(string file, List<EdgeCoder> coders, KnownVertices known)
    {
        var codes = new IdCodes();
        byte[] digits = new byte[IdCodes.DigitBytes];
        HashSet<int> all = [.. Enumerable.Range(0, known.Ids.Count).Where(vertex => known.Seen[vertex])
            .Select(vertex => codes.Add(known.Ids.Text(vertex, digits)))];
        foreach (EdgeCoder coder in coders)
        {
            all.UnionWith(coder.Strangers.Select(code => codes.Add(coder.Codes.Text(code, digits))));
        }

        return IdMismatch.Error(file, coders.Min(coder => coder.FirstStrangerLine), IdList.Of([.. all], codes).Sorted(),
            known.Source, known.Ids, $"{known.Source} was {known.Reading}", known.MaySample);
    }

    /// <summary>One thread's edges under its own codes, and the numbers among their ids.</summary>
    private sealed class WaitingEdges(bool keep)
    {
        private readonly KeptEdges kept = new();

        public NumberSet Numbers { get; } = new();

        public void Add(Span<RawEdge> edges)
        {
            Numbers.AddEnds(edges);
            kept.Add(keep ? edges : []);
        }

        /// <summary>Hands the edges on, between places in the list of all ids, given that of each name.</summary>
        public void Renumber(int[] named, IdList ids, BatchHandler handler) => kept.Drain(edges =>
        {
            Renumber(edges, named, ids);
            handler(edges);
        });

        private static void Renumber(Span<RawEdge> edges, int[] named, IdList ids)
        {
            int Place(int code) => code < 0 ? named[~code] : ids.PositionOf(code);
            foreach (ref RawEdge edge in edges)
            {
                edge = new RawEdge(Place(edge.U), Place(edge.V), edge.Weight);
            }
        }
    }
}
