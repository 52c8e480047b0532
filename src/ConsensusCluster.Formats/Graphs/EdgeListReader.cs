using System.Collections;
using ConsensusCluster.Core;

namespace ConsensusCluster.Formats;

/// <summary>Reads a list of edges between numbered or named vertices, in parallel.</summary>
internal static class EdgeListReader
{
    public static GraphFile Read(TextInput input, InputRequest request, KnownVertices? known, List<string> notes)
    {
        if (input.Peek().IsEmpty && known is null)
        {
            throw input.Error("the file is empty");
        }

        EdgeListLayout layout = EdgeListLayout.Detect(input, request, known?.Ids, notes);
        input.SkipLines(layout.FirstLine - 1);
        var fields = new Fields(layout.Separator);
        ReadOnlySpan<byte> head = input.Peek();
        bool weights = !head.IsEmpty && fields.Split(head[..head.IndexOf((byte)'\n')]) && fields.Width > 2;

        var parsers = new List<EdgeListParser>();
        var comments = new SkippedComments();
        input.ReadBlocks(request.Threads, () =>
        {
            parsers.Add(new EdgeListParser(input.Name, layout, weights, request.KeepWeights, known, comments));
            return parsers[^1].ParseBlock;
        });
        comments.Report(input.Name, notes);

        long rows = parsers.Sum(parser => parser.Waiting.Sum(chunk => (long)chunk.Count));
        IdList ids = known is null ? NumberVertices(parsers, rows, request.Threads) : CheckVertices(input.Name, parsers, known, notes);
        if (request.GraphHeader is null && layout.FirstRow is { } first && first[1] == $"{rows - 1}" && int.TryParse(first[0], out int size) && size >= ids.Count - 2)
        {
            notes.Add($"{input.Name}: took line {first.Line} ({first.Quoted}) as an edge; if it counts the vertices and edges, --graph-header yes skips it");
        }

        return new GraphFile(input.Name, ids.Count, parsers.ConvertAll(parser => parser.Sink)) { Namings = [new Naming("id", ids)], ListsVertices = false };
    }

    private static IdList CheckVertices(string file, List<EdgeListParser> parsers, KnownVertices known, List<string> notes)
    {
        if (parsers.Exists(parser => parser.Strangers.Count > 0))
        {
            throw Mismatch(file, parsers, known);
        }

        if (Array.IndexOf(known.Seen, false) >= 0)
        {
            string[] isolated = [.. Enumerable.Range(0, known.Ids.Count).Where(vertex => !known.Seen[vertex]).Select(vertex => known.Ids[vertex])];
            notes.Add($"{file}: has no edge for {Wording.Vertices(isolated.Length)} of {known.Source} ({Wording.Examples(isolated)}); they stay in the result");
        }

        return known.Ids;
    }

    private static InputException Mismatch(string file, List<EdgeListParser> parsers, KnownVertices known)
    {
        var codes = new IdCodes();
        byte[] digits = new byte[IdCodes.DigitBytes];
        HashSet<int> all = [.. Enumerable.Range(0, known.Ids.Count).Where(vertex => known.Seen[vertex]).Select(vertex => codes.Add(known.Ids.Text(vertex, digits)))];
        foreach (EdgeListParser parser in parsers)
        {
            all.UnionWith(parser.Strangers.Select(code => codes.Add(parser.Codes.Text(code, digits))));
        }

        return IdMismatch.Error(file, parsers.Min(parser => parser.FirstStrangerLine), IdList.Of([.. all], codes).Sorted(), known.Source, known.Ids,
            known.Reading.Length > 0 ? $"{known.Source} was {known.Reading}" : "");
    }

    /// <summary>Sorts the ids, so that the numbering depends on neither the order of the edges nor the threads, and adds the edges.</summary>
    private static IdList NumberVertices(List<EdgeListParser> parsers, long rows, int threads)
    {
        IdCodes codes = (parsers.Find(parser => parser.Codes.LegacyName is not null) ?? parsers[0]).Codes;
        int[][] sharedCodes = [.. parsers.Select(parser => Enumerable.Range(0, parser.Codes.NameCount).Select(name => codes.Add(parser.Codes.Text(~name, []))).ToArray())];
        IdList ids = IdList.Of([.. Enumerable.Range(-codes.NameCount, codes.NameCount), .. DistinctNumbers(parsers, rows)], codes).Sorted();
        new Parallelism(threads).For(parsers.Count, lane =>
        {
            (EdgeListParser parser, int[] shared) = (parsers[lane], sharedCodes[lane]);
            for (int chunk = 0; chunk < parser.Waiting.Count; parser.Waiting[chunk++] = [])
            {
                foreach ((int u, int v, float weight) in parser.Waiting[chunk])
                {
                    parser.Sink.Add(ids.PositionOf(u < 0 ? shared[~u] : u), ids.PositionOf(v < 0 ? shared[~v] : v), weight, 0);
                }
            }
        });
        return ids;
    }

    private static List<int> DistinctNumbers(List<EdgeListParser> parsers, long rows)
    {
        var distinct = new List<int>();
        var small = new BitArray((int)Math.Min(1 << 30, 1024 + (16 * rows)));
        var large = new HashSet<int>();
        foreach (List<RawEdge> chunk in parsers.SelectMany(parser => parser.Waiting))
        {
            foreach (RawEdge edge in chunk)
            {
                Visit(edge.U);
                Visit(edge.V);
            }
        }

        return distinct;

        void Visit(int code)
        {
            if (code >= 0 && (code < small.Length ? !small[code] && (small[code] = true) : large.Add(code)))
            {
                distinct.Add(code);
            }
        }
    }
}
