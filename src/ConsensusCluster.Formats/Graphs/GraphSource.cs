using ConsensusCluster.Core;

namespace ConsensusCluster.Formats;

/// <summary>
/// An open graph file of a known format. Its edges are read later, when the partitions have said what the ids are.
/// </summary>
internal sealed class GraphSource : IDisposable
{
    private const int HeadBytes = 1 << 16;

    private readonly InputRequest request;
    private readonly ByteSource bytes;
    private readonly TextInput text;

    // The file, if its edges are to be streamed, until a StreamedGraph takes it over.
    private HeldFile? held;
    private MatrixMarketReader? matrix;
    private DenseMatrixLayout? dense;
    private Sample? sample;
    private int partitions;

    public GraphSource(string path, InputRequest request, CancellationToken cancellation)
    {
        this.request = request;
        held = request.StreamEdges ? HeldFile.Open(path, cancellation) : null;
        try
        {
            bytes = held is null ? ByteSource.Open(path) : ByteSource.Open(held.Name, held.Slice(0, held.Length));
        }
        catch
        {
            held?.Dispose();
            throw;
        }

        text = new TextInput(bytes, cancellation);
    }

    public GraphFormat Format { get; private set; }

    private Sample Sample => sample ??= EdgeListSniffer.TakeSample(text);

    /// <summary>The format that a file's name suggests.</summary>
    public static GraphFormat FormatOfName(string path) => FileNames.Extension(path) switch
    {
        ".mtx" or ".mm" => GraphFormat.MatrixMarket,
        ".graph" or ".metis" => GraphFormat.Metis,
        ".net" or ".paj" or ".pajek" => GraphFormat.Pajek,
        ".gml" => GraphFormat.Gml,
        ".graphml" or ".graphmlz" => GraphFormat.GraphML,
        ".h5ad" => GraphFormat.AnnData,
        ".edges" or ".edgelist" or ".el" or ".ncol" => GraphFormat.EdgeList,
        ".sif" => GraphFormat.Sif,
        _ => GraphFormat.Auto,
    };

    /// <summary>Settles the format, and refuses a job whose size is already known to be too large.</summary>
    public void ReadHeader(int partitions)
    {
        this.partitions = partitions;
        Format = request.GraphFormat == GraphFormat.Auto ? Detect() : request.GraphFormat;
        if (request.EdgeColumns.Count > 0 && Format != GraphFormat.EdgeList)
        {
            throw new InputException(text.Name,
                "--edge-columns picks the columns of an edge list, and this file has another format; "
                + "--graph-format edges reads it as one");
        }

        if (Format == GraphFormat.DenseMatrix)
        {
            dense ??= DenseMatrixLayout.Of(Sample, request.GraphHeader) ?? throw new InputException(text.Name,
                "a dense matrix has rows of numbers, perhaps under a header and each after a name, "
                    + "and this file has not");
            Limits.CheckSize(request, text.Name, 0, dense.Size, 0, partitions);
        }
        else if (Format == GraphFormat.MatrixMarket)
        {
            matrix = new MatrixMarketReader(text);
            Limits.CheckSize(request, text.Name, text.Line, matrix.VertexCount, matrix.EntryCount, partitions);
        }
    }

    /// <summary>Reads the vertices and, unless they are to be streamed, the edges.</summary>
    public GraphFile Read(VertexMatcher matcher, List<string> notes)
    {
        GraphAssembly? assembly = held is null ? new GraphAssembly(text.Name, request) : null;
        EdgeSinks sinks = assembly?.Sinks ?? new EdgeSinks(text.Name, WeightRules.Of(request), null);
        GraphFile graph = Format switch
        {
            GraphFormat.MatrixMarket => matrix!.Read(sinks, request.Threads),
            GraphFormat.EdgeList or GraphFormat.Sif => ReadEdgeList(matcher.VerticesForEdgeList(), sinks, notes),
            _ => ReadListed(bytes, text, matcher.IdsOf(bytes.Name), sinks, request.Threads, notes),
        };
        EdgeCounts counts = sinks.Finish();
        graph = graph with { ExpectedEdges = counts.Links > 0 ? counts.Links : graph.ExpectedEdges };
        return graph with { Edges = assembly is null ? Stream : Build };

        Graph Build(int vertexCount, int[]? map)
        {
            Graph built = assembly.Build(vertexCount, map);
            counts.Report(graph, request, built.EdgeCount, notes);
            return built;
        }

        StreamedGraph Stream(int vertexCount, int[]? map)
        {
            IdList? cells = graph.Namings is [var naming, ..] ? naming.Ids : null;
            EdgePass pass = graph.ReadAgain
                ?? ((again, lines, target, threads, _) => ReadListed(again, lines, cells, target, threads, []));
            (HeldFile file, held) = (held!, null);
            return new StreamedGraph(file, graph, request, pass, vertexCount, map);
        }
    }

    /// <summary>
    /// How the top of the file is understood. Call it after <see cref="ReadHeader"/>, and before or in place of
    /// reading.
    /// </summary>
    /// <param name="known">The ids that partitions give the vertices, if there are any.</param>
    public GraphDescription Describe(IdList? known = null) => Format switch
    {
        GraphFormat.EdgeList or GraphFormat.Sif =>
            GraphDescription.Of(new EdgeListSniffer(text, Sample, request, known)),
        GraphFormat.DenseMatrix => GraphDescription.Of(dense!),
        _ => GraphDescription.Of(Format),
    };

    public void Dispose()
    {
        text.Dispose();
        bytes.Dispose();
        held?.Dispose();
    }

    private GraphFile ReadEdgeList(KnownVertices? known, EdgeSinks sinks, List<string> notes)
    {
        long rows = bytes.EstimateLines();
        Limits.CheckSize(request, text.Name, 0, known?.Ids.Count ?? 0, rows, known is null ? 0 : partitions);
        if (text.Peek().IsEmpty && known is null)
        {
            throw text.Error("the file is empty");
        }

        EdgeListLayout layout = new EdgeListSniffer(text, Sample, request, known?.Ids).Detect(notes);
        return EdgeListReader.Read(text, layout, request, known, sinks, notes) with { ExpectedEdges = rows };
    }

    /// <summary>Reads, from its start, a file of a format that lists its vertices.</summary>
    private GraphFile ReadListed(ByteSource source, TextInput input, IdList? cells, EdgeSinks sinks, int threads,
        List<string> notes) =>
        Format switch
        {
            GraphFormat.MatrixMarket => new MatrixMarketReader(input).Read(sinks, threads),
            GraphFormat.Metis => MetisReader.Read(input, request, partitions, sinks),
            GraphFormat.Pajek => new PajekReader(input, request, sinks.Open()).Read(),
            GraphFormat.Gml => new GmlReader(input, request, sinks.Open()).Read(),
            GraphFormat.GraphML => new GraphMLReader(input, request, sinks.Open()).Read(),
            GraphFormat.DenseMatrix => new DenseMatrixReader(input, dense!, sinks.Open()).Read(request, notes),
            _ => AnnDataGraphReader.Read(source, request, cells, sinks, notes, input.Cancellation),
        };

    // A mark in the content outranks the name. A name alone still counts, so that a file without its header is not
    // misread.
    private GraphFormat Detect()
    {
        if (bytes.IsHdf5)
        {
            return GraphFormat.AnnData;
        }

        ReadOnlySpan<byte> head = text.Peek(HeadBytes);
        bool isWhole = head.Length < HeadBytes;
        head = head[..Math.Min(head.Length, HeadBytes)];
        if (MatrixMarketReader.Recognises(head))
        {
            return GraphFormat.MatrixMarket;
        }

        ReadOnlySpan<byte> first = Token.FirstContent(head);
        GraphFormat named = FormatOfName(text.Name);
        if (first.StartsWith("<?xml"u8) || first.StartsWith("<graphml"u8) || first.StartsWith("<!"u8)
            || first.StartsWith("<gexf"u8))
        {
            return GraphFormat.GraphML;
        }

        // Infomap calls a plain list of links .net too.
        return PajekReader.Recognises(head) ? GraphFormat.Pajek
            : GmlReader.Recognises(head) ? GraphFormat.Gml
            : named == GraphFormat.Pajek && !PajekReader.StartsWithSection(head) ? DetectTable()
            : named is GraphFormat.EdgeList or GraphFormat.Sif || request.EdgeColumns.Count > 0 ? DetectTable()
            : named != GraphFormat.Auto ? named
            : MetisReader.Recognises(head, isWhole) ? GraphFormat.Metis
            : DetectTable();
    }

    private GraphFormat DetectTable()
    {
        if (request.EdgeColumns.Count > 0)
        {
            return GraphFormat.EdgeList;
        }

        ForeignGraphs.Refuse(text.Name, Sample.Lines);
        dense = Sample.Width > 2 && Sample.Rows.Count <= Sample.Width + DenseMatrixLayout.MostTitleRows
            ? DenseMatrixLayout.Of(Sample, request.GraphHeader) : null;
        return dense?.Evidence() is null ? GraphFormat.EdgeList : GraphFormat.DenseMatrix;
    }
}
