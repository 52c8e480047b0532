using ConsensusCluster.Core;

namespace ConsensusCluster.Formats;

/// <summary>Names the vertices from a list, such as the barcodes that go with a Matrix Market file.</summary>
internal static class VertexNames
{
    /// <summary>The graph under its new names. Without a graph, the list stands for one that has no edges.</summary>
    public static GraphFile Apply(GraphFile? graph, InputRequest request, CancellationToken cancellation)
    {
        (string path, string? column) = PartitionPaths.SplitColumn(request.VertexNames!) ?? new(request.VertexNames!);
        string file = ByteSource.NameOf(path);
        IdList names = Read(path, column, graph is { ListsVertices: true } ? graph.VertexCount : null, cancellation);
        graph ??= new GraphFile(file, names.Count);
        graph = graph.ListsVertices ? graph : Listed(graph, names.Count, request.FirstId, file);
        return graph.VertexCount == names.Count ? graph.NamedBy(names) : throw new InputException(file,
            $"it has {Words.Count(names.Count, "name")}, but {graph.Name} has {Words.Vertices(graph.VertexCount)}");
    }

    /// <summary>An edge list whose numbers are places in a list of vertices, of which some may have no edge.</summary>
    private static GraphFile Listed(GraphFile graph, int count, int? firstId, string file)
    {
        IdList numbers = graph.Namings[0].Ids;
        int[] starts = Array.FindAll(
            firstId is { } given ? [given] : (int[])[0, 1], first => numbers.IsWithin(IdList.Range(first, count)));
        if (starts is not [int start])
        {
            throw new InputException(graph.Name, starts.Length > 1
                ? $"its numbers could count the names in {file} from 0 or from 1; say which with --first-id"
                : $"its vertices must be numbers that count the {Words.Count(count, "name")} in {file}, from 0 or 1");
        }

        int[] places = numbers.PositionsIn(IdList.Range(start, count));
        return new GraphFile(graph.Name, count) { FirstId = start, Edges = (_, _) => graph.Edges(count, places) };
    }

    private static IdList Read(string path, string? column, int? expected, CancellationToken cancellation)
    {
        using var bytes = ByteSource.Open(path);
        using var input = new TextInput(bytes, cancellation);

        // A name may hold spaces, and in a plain list commas too.
        Sample sample = Sample.Take(input);
        bool isTable = sample.Separator == '\t' || (sample.Separator != Fields.Whitespace
            && (column is not null || FileNames.Extension(path) == ".csv"));
        sample = isTable ? sample : new Sample(sample.Lines, Fields.None);
        SampleRow top = sample.Rows is [var first, ..] ? first : throw input.Error("the file lists no names");

        // pandas and R put row numbers before the names, and head them 0, x or V1.
        bool hasRowNumbers = top is { Count: > 1, Cells: ["", ..] } && sample.ColumnIs(0, Sample.IsWhole);
        int named = Array.IndexOf(top.Cells, column), place = column switch
        {
            null => hasRowNumbers ? 1 : 0,
            _ when named >= 0 => named,
            _ => int.TryParse(column, out int number) && number >= 1 && number <= sample.Width ? number - 1
                : throw input.Error($"{Wording.Quote(column)} is none of the columns {Wording.List(top.Cells)}"),
        };
        bool isHeaded = named >= 0 || top[0].Length == 0;
        bool mayBeHeaded = Vocabulary.IsId(top[place]) || top[place] is "x" or "V1"
            || (top[place] == "0" && !sample.ColumnIs(place, Sample.IsWhole));
        (Fields fields, IdCodes codes, List<int> names, List<long> lines) = (sample.NewFields(), new(), [], []);
        for (input.SkipLines(top.Line - (isHeaded ? 0 : 1)); input.TryReadLine(out ReadOnlySpan<byte> line);)
        {
            fields.SplitRecord(input, line);
            if (fields.Width > 0)
            {
                names.Add(fields[place].IsEmpty ? throw input.Error("this row has no name") : codes.Add(fields[place]));
                lines.Add(input.Line);
            }
        }

        int skipped = !isHeaded && mayBeHeaded && names.Count != expected ? 1 : 0;
        return IdList.TryCreate([.. names[skipped..]], codes, out int repeat) ?? throw new InputException(
            input.Name, lines[skipped + repeat], $"the name {codes.Quoted(names[skipped + repeat])} is listed twice");
    }
}
