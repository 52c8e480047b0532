using ConsensusCluster.Core;

namespace ConsensusCluster.Formats;

/// <summary>
/// An open graph file of a known format. Its edges are read later, when the partitions have said what the ids are.
/// </summary>
internal sealed class GraphSource : IDisposable
{
    private readonly InputRequest request;
    private readonly ByteSource bytes;
    private readonly TextInput text;

    // The file, if its edges are to be streamed, until a StreamedGraph takes it over.
    private HeldFile? held;
    private MatrixMarketReader? matrix;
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

    /// <summary>The format, once <see cref="ReadHeader"/> has settled it.</summary>
    public GraphPlan Plan { get; private set; } = new(GraphFormat.Auto, Basis.Guessed);

    /// <summary>Settles the format, and refuses a job whose size is already known to be too large.</summary>
    public void ReadHeader(int partitions)
    {
        (this.partitions, Plan) = (partitions, GraphSniffer.Plan(text, bytes.IsHdf5, request));
        if (Plan.Matrix is { } dense)
        {
            Limits.CheckSize(request, text.Name, 0, dense.Size, 0, partitions);
        }
        else if (Plan.Format == GraphFormat.MatrixMarket)
        {
            matrix = new MatrixMarketReader(text);
            Limits.CheckSize(request, text.Name, text.Line, matrix.VertexCount, matrix.EntryCount, partitions);
        }
    }

    /// <summary>
    /// Plans the columns of an edge list. The ids of the partitions are the best evidence, but those that may be only
    /// some of the vertices count only if the first edges keep to them.
    /// </summary>
    public EdgeListPlan PlanEdgeList(KnownVertices? known)
    {
        EdgeListPlan plan = new EdgeListSniffer(text, Plan, request, known?.Ids).Plan();
        bool Fits(EdgeTable table) => plan.Layout is not null
            && table[plan.Ends.Source].Values.Concat(table[plan.Ends.Target].Values).All(table.IsKnown);
        return known is null or { Coverage: Coverage.All } || plan.Table is null || Fits(plan.Table)
            ? plan : PlanEdgeList(null);
    }

    /// <summary>Reads the vertices and, unless they are to be streamed, the edges.</summary>
    /// <param name="known">For an edge list, the vertices that the partitions name.</param>
    /// <param name="cells">For an AnnData file, its cell names if they came with the partitions.</param>
    /// <param name="findings">Where to add, also when the graph is built.</param>
    public GraphFile Read(KnownVertices? known, IdList? cells, List<Finding> findings)
    {
        GraphAssembly? assembly = held is null ? new GraphAssembly(text.Name, request) : null;
        EdgeSinks sinks = assembly?.Sinks ?? new EdgeSinks(text.Name, WeightRules.Of(request), null);
        if (Plan.Matrix is { } dense)
        {
            new ColumnChecks(text.Name, request, findings).Check(Plan, dense);
        }

        GraphFile graph = Plan.IsEdgeList ? ReadEdgeList(known, sinks, findings)
            : matrix?.Read(sinks, request.Threads) ?? ReadListed(bytes, text, cells, sinks, request.Threads, findings);
        EdgeCounts counts = sinks.Finish();
        graph = graph with { ExpectedEdges = counts.Links > 0 ? counts.Links : graph.ExpectedEdges };
        return graph with { Edges = assembly is null ? Stream : Build };

        Graph Build(int vertexCount, int[]? map)
        {
            Graph built = assembly.Build(vertexCount, map);
            counts.Report(graph, request, built.EdgeCount, findings);
            findings.AddRange(EdgeWeights.Review(built) is { } odd ? [odd.About(graph.Name)] : []);
            return built;
        }

        StreamedGraph Stream(int vertexCount, int[]? map)
        {
            IdList? ids = graph.Namings is [var naming, ..] ? naming.Ids : null;
            EdgePass pass = graph.ReadAgain
                ?? ((again, lines, target, threads, _) => ReadListed(again, lines, ids, target, threads, []));
            (HeldFile file, held) = (held!, null);
            return new StreamedGraph(file, graph, request, pass, vertexCount, map);
        }
    }

    public void Dispose()
    {
        text.Dispose();
        bytes.Dispose();
        held?.Dispose();
    }

    private GraphFile ReadEdgeList(KnownVertices? known, EdgeSinks sinks, List<Finding> findings)
    {
        long lines = bytes.EstimateLines();
        Limits.CheckSize(request, text.Name, 0, known?.Ids.Count ?? 0, lines, known is null ? 0 : partitions);
        if (text.Peek().IsEmpty && known is null)
        {
            throw text.Error("the file is empty");
        }

        EdgeListPlan plan = PlanEdgeList(known);
        EdgeListLayout layout = plan.Layout ?? throw plan.Refusal!;
        new ColumnChecks(text.Name, request, findings).Check(plan);
        (GraphFile graph, long rows) = EdgeListReader.Read(text, layout, known, sinks, request.Threads, findings);

        // The partitions vouch for the vertices that they name.
        IdList ids = graph.Namings[0].Ids;
        if (plan.Table is { } table && ids != known?.Ids && !(known is not null && ids.IsWithin(known.Ids)))
        {
            new VertexChecks(plan, table, ids, rows, findings).Check(Plan.Basis);
        }

        return graph with { ExpectedEdges = lines };
    }

    /// <summary>Reads, from its start, a file of a format that lists its vertices.</summary>
    private GraphFile ReadListed(ByteSource source, TextInput input, IdList? cells, EdgeSinks sinks, int threads,
        List<Finding> findings) =>
        Plan.Format switch
        {
            GraphFormat.MatrixMarket => new MatrixMarketReader(input).Read(sinks, threads),
            GraphFormat.Metis => MetisReader.Read(input, request, partitions, sinks),
            GraphFormat.Pajek => new PajekReader(input, request, sinks.Open()).Read(),
            GraphFormat.Gml => new GmlReader(input, request, sinks.Open()).Read(),
            GraphFormat.GraphML => new GraphMLReader(input, request, sinks.Open()).Read(),
            GraphFormat.DenseMatrix => new DenseMatrixReader(input, Plan.Matrix!, sinks.Open()).Read(request, findings),
            _ => AnnDataGraphReader.Read(source, request, cells, sinks, findings, input.Cancellation),
        };
}
