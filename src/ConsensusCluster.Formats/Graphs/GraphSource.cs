namespace ConsensusCluster.Formats;

/// <summary>An open graph file of a known format. Its edges are read later, when the partitions have said what the ids are.</summary>
internal sealed class GraphSource : IDisposable
{
    private const int HeadBytes = 1 << 16;

    private readonly InputRequest request;
    private readonly ByteSource bytes;
    private readonly TextInput text;
    private readonly CancellationToken cancellation;
    private MatrixMarketReader? matrix;

    public GraphSource(string path, InputRequest request, CancellationToken cancellation)
    {
        (this.request, this.cancellation) = (request, cancellation);
        bytes = ByteSource.Open(path);
        text = new TextInput(bytes, cancellation);
    }

    public GraphFormat Format { get; private set; }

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
        _ => GraphFormat.Auto,
    };

    /// <summary>Settles the format, and refuses a job whose size is already known to be too large.</summary>
    public void ReadHeader(int partitions)
    {
        Format = request.GraphFormat == GraphFormat.Auto ? Detect() : request.GraphFormat;
        if (Format == GraphFormat.MatrixMarket)
        {
            matrix = new MatrixMarketReader(text);
            Limits.CheckSize(request, text.Name, text.Line, matrix.VertexCount, matrix.EntryCount, partitions);
        }
        else if (Format == GraphFormat.EdgeList && text.Length > HeadBytes * 16)
        {
            // Ids tend to grow longer down a file, and too high an estimate would refuse a job that fits.
            Limits.CheckSize(request, text.Name, 0, 0, text.Length.Value / (Sample.Take(text, Fields.None).LongestLine + 10), 0);
        }
    }

    public GraphFile Read(VertexMatcher matcher, List<string> notes) => Format switch
    {
        GraphFormat.MatrixMarket => matrix!.Read(request),
        GraphFormat.Metis => MetisReader.Read(text, request),
        GraphFormat.Pajek => new PajekReader(text, request).Read(),
        GraphFormat.Gml => new GmlReader(text, request).Read(),
        GraphFormat.GraphML => new GraphMLReader(text, request).Read(),
        GraphFormat.AnnData => AnnDataGraphReader.Read(bytes, request, matcher.IdsOf(bytes.Name), cancellation),
        _ => EdgeListReader.Read(text, request, matcher.VerticesForEdgeList(), notes),
    };

    public void Dispose()
    {
        text.Dispose();
        bytes.Dispose();
    }

    // A mark in the content outranks the name. A name alone still counts, so that a file without its header is not misread.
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
        return first.StartsWith("<?xml"u8) || first.StartsWith("<graphml"u8) || first.StartsWith("<!"u8) ? GraphFormat.GraphML
            : PajekReader.Recognises(first) ? GraphFormat.Pajek
            : GmlReader.Recognises(head) ? GraphFormat.Gml
            : named != GraphFormat.Auto ? named
            : MetisReader.Recognises(head, isWhole) ? GraphFormat.Metis
            : GraphFormat.EdgeList;
    }
}
