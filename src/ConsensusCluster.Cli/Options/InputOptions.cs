using System.CommandLine;
using ConsensusCluster.Formats;

namespace ConsensusCluster.Cli;

/// <summary>The options that name input files and say how to read them.</summary>
internal sealed class InputOptions
{
    private static readonly (string, PartitionFormat)[] PartitionFormats =
    [
        ("auto", PartitionFormat.Auto), ("clusters", PartitionFormat.Clusters), ("labels", PartitionFormat.Labels),
        ("pairs", PartitionFormat.Pairs), ("table", PartitionFormat.Table), ("clu", PartitionFormat.Clu),
        ("h5ad", PartitionFormat.AnnData), ("tree", PartitionFormat.InfomapTree), ("rows", PartitionFormat.Transposed),
    ];

    private static readonly (string, bool)[] YesOrNo = [("yes", true), ("no", false)];

    private readonly Option<string> graph = new("--graph")
    {
        Description = "The graph: an edge list, Matrix Market, METIS, Pajek, GML, "
            + "GraphML or AnnData. It may be gzipped, or - for standard input.",
        HelpName = "FILE",
    };

    private readonly Option<string[]> partitions = new("--partitions")
    {
        Description =
            "The partitions: files, folders, patterns, label tables or AnnData files. FILE:COLUMN picks from one file.",
        HelpName = "PATH...",
        AllowMultipleArgumentsPerToken = true,
    };

    private readonly Option<string[]> columns = new("--columns")
    {
        Description = "The columns to take from label tables or AnnData's obs, by name or pattern, such as 'run_*'.",
        HelpName = "NAME...",
        AllowMultipleArgumentsPerToken = true,
    };

    private readonly Option<string> truth = new("--truth")
    {
        Description =
            "A known partition to measure accuracy against: FILE, FILE:COLUMN, or a column of the table being read.",
        HelpName = "FILE",
    };

    private readonly Option<string> vertexNames = new("--vertex-names")
    {
        Description = "A list of the vertices' names in order, such as barcodes, for inputs that only number them.",
        HelpName = "FILE",
    };

    private readonly Option<string> graphKey =
        new("--graph-key") { Description = "The graph in AnnData's obsp. Default: connectivities.", HelpName = "KEY" };
    private readonly Option<bool> ignoreWeights =
        new("--ignore-weights") { Description = "Detect clusters as if every edge had weight 1." };

    private readonly Option<string> idColumn = new("--id-column")
    {
        Description = "The column of a label table that holds the vertex ids; none if its rows are in vertex order.",
        HelpName = "NAME|NUMBER|none",
    };

    private readonly Option<string[]> edgeColumns = new("--edge-columns")
    {
        Description = "The columns of an edge list that hold the edge, by name or by number from 1.",
        HelpName = "SOURCE TARGET [WEIGHT]",
        Arity = new ArgumentArity(2, 3),
        AllowMultipleArgumentsPerToken = true,
    };

    private readonly Choice<MissingLabels> missing = new(
        "--missing",
        "What an empty label, NA, NaN or -1 means: the vertex is alone, that input did not see it, "
            + "it is a label like any other, or the file is faulty.",
        ("alone", MissingLabels.Alone), ("absent", MissingLabels.Absent), ("label", MissingLabels.Label),
        ("error", MissingLabels.Error));

    private readonly Choice<RepeatedEdges> repeats = new(
        "--repeats", "The weight of an edge that is listed more than once.",
        ("largest", RepeatedEdges.Largest), ("sum", RepeatedEdges.Sum));

    private readonly Choice<NegativeEdges> negative = new(
        "--negative", "Whether an edge of negative weight is an error or is left out.",
        ("error", NegativeEdges.Error), ("drop", NegativeEdges.Drop));

    private readonly Choice<GraphFormat> graphFormat = new(
        "--graph-format", "The format of the graph.",
        ("auto", GraphFormat.Auto), ("edges", GraphFormat.EdgeList), ("mtx", GraphFormat.MatrixMarket),
        ("metis", GraphFormat.Metis), ("pajek", GraphFormat.Pajek), ("gml", GraphFormat.Gml),
        ("graphml", GraphFormat.GraphML), ("h5ad", GraphFormat.AnnData), ("sif", GraphFormat.Sif),
        ("matrix", GraphFormat.DenseMatrix));

    private readonly Choice<PartitionFormat> partitionFormat =
        new("--partition-format", "The format of the partitions.", PartitionFormats);

    private readonly Choice<PartitionFormat> truthFormat =
        new("--truth-format", "The format of the truth.", PartitionFormats);

    private readonly Choice<bool> graphHeader =
        Choice.OrAuto("--graph-header", "Whether an edge list has a header.", YesOrNo);

    private readonly Choice<bool> tableHeader =
        Choice.OrAuto("--table-header", "Whether label tables have a header.", YesOrNo);

    private readonly Option<string> vertexKey =
        Choice.Of("--vertex-key", "What names the vertices in GML, GraphML or Pajek.", "auto", "id", "label", "name");

    private readonly Choice<int> firstId = Choice.OrAuto(
        "--first-id", "The number of the first vertex, where the files leave it open.", ("0", 0), ("1", 1));

    /// <summary>Adds every option, for a command that takes a graph.</summary>
    public void AddTo(Command command)
    {
        Add(command, graph, partitions, truth, truthFormat.Option, vertexNames);
        AddReadingTo(command);
        AddGraphReadingTo(command);
    }

    /// <summary>Adds the options that say how to read a graph.</summary>
    public void AddGraphReadingTo(Command command) => Add(
        command, graphKey, ignoreWeights, edgeColumns, repeats.Option, negative.Option, graphFormat.Option,
        graphHeader.Option, vertexKey, firstId.Option);

    /// <summary>Adds the options that say how to read partitions, for a command that names the files itself.</summary>
    public void AddReadingTo(Command command) =>
        Add(command, columns, missing.Option, partitionFormat.Option, tableHeader.Option, idColumn);

    public InputRequest Read(ParseResult parsed)
    {
        var request = new InputRequest
        {
            Graph = parsed.GetValue(graph),
            Partitions = parsed.GetValue(partitions) ?? [],
            Columns = parsed.GetValue(columns) ?? [],
            Truth = parsed.GetValue(truth),
            VertexNames = parsed.GetValue(vertexNames),
            GraphKey = parsed.GetValue(graphKey),
            IgnoreWeights = parsed.GetValue(ignoreWeights),
            EdgeColumns = parsed.GetValue(edgeColumns) ?? [],
            Repeats = repeats.Read(parsed) ?? RepeatedEdges.Largest,
            Negative = negative.Read(parsed) ?? NegativeEdges.Error,
            GraphFormat = graphFormat.Read(parsed) ?? GraphFormat.Auto,
            PartitionFormat = partitionFormat.Read(parsed) ?? PartitionFormat.Auto,
            TruthFormat = truthFormat.Read(parsed) ?? PartitionFormat.Auto,
            GraphHeader = graphHeader.Read(parsed),
            TableHeader = tableHeader.Read(parsed),
            IdColumn = parsed.GetValue(idColumn),
            VertexKey = parsed.GetValue(vertexKey) is { } key and not "auto" ? key : null,
            FirstId = firstId.Read(parsed),
        };

        // Left unset, it lets the truth cover only some of the vertices.
        return missing.Read(parsed) is { } meaning ? request with { MissingLabels = meaning } : request;
    }

    private static void Add(Command command, params Option[] options) => Array.ForEach(options, command.Options.Add);
}
