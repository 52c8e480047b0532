using System.CommandLine;
using ConsensusCluster.Formats;

namespace ConsensusCluster.Cli;

/// <summary>The options that name input files and say how to read them.</summary>
internal sealed class InputOptions
{
    // In the order of the enumerations that they stand for.
    private static readonly string[] GraphFormats = ["auto", "edges", "mtx", "metis", "pajek", "gml", "graphml", "h5ad"];
    private static readonly string[] PartitionFormats = ["auto", "clusters", "labels", "pairs", "table", "clu", "h5ad"];
    private static readonly string[] MissingMeanings = ["alone", "label", "error"];

    private readonly Option<string> graph = new("--graph")
    {
        Description = "The graph: an edge list, Matrix Market, METIS, Pajek, GML, GraphML or AnnData. It may be gzipped, or - for standard input.",
        HelpName = "FILE",
    };

    private readonly Option<string[]> partitions = new("--partitions")
    {
        Description = "The partitions: files, folders, patterns, label tables or AnnData files. FILE:COLUMN picks from one file.",
        HelpName = "PATH...",
        AllowMultipleArgumentsPerToken = true,
    };

    private readonly Option<string[]> columns = new("--columns")
    {
        Description = "The columns to take from label tables or AnnData's obs, by name or pattern, such as 'leiden_*'.",
        HelpName = "NAME...",
        AllowMultipleArgumentsPerToken = true,
    };

    private readonly Option<string> truth = new("--truth")
    {
        Description = "A known partition to measure accuracy against: FILE, FILE:COLUMN, or a column of the table being read.",
        HelpName = "FILE",
    };

    private readonly Option<string> graphKey = new("--graph-key") { Description = "The graph in AnnData's obsp. Default: connectivities.", HelpName = "KEY" };
    private readonly Option<bool> ignoreWeights = new("--ignore-weights") { Description = "Detect clusters as if every edge had weight 1." };

    private readonly Option<string> idColumn = new("--id-column")
    {
        Description = "The column of a label table that holds the vertex ids; none if its rows are in vertex order.",
        HelpName = "NAME|NUMBER|none",
    };

    private readonly Option<string> missing = Choice.Of(
        "--missing", "What an empty label, NA, NaN or -1 means: the vertex is alone, it is a label like any other, or the file is faulty.", MissingMeanings);

    private readonly Option<string> graphFormat = Choice.Of("--graph-format", "The format of the graph.", GraphFormats);
    private readonly Option<string> partitionFormat = Choice.Of("--partition-format", "The format of the partitions.", PartitionFormats);
    private readonly Option<string> truthFormat = Choice.Of("--truth-format", "The format of the truth.", PartitionFormats);
    private readonly Option<string> graphHeader = Choice.Of("--graph-header", "Whether an edge list has a header.", "auto", "yes", "no");
    private readonly Option<string> tableHeader = Choice.Of("--table-header", "Whether label tables have a header.", "auto", "yes", "no");
    private readonly Option<string> vertexKey = Choice.Of("--vertex-key", "What names the vertices in GML, GraphML or Pajek.", "auto", "id", "label", "name");
    private readonly Option<string> firstId = Choice.Of("--first-id", "The number of the first vertex, where the files leave it open.", "auto", "0", "1");

    /// <summary>Adds every option, for a command that takes a graph.</summary>
    public void AddTo(Command command) => Add(
        command, graph, partitions, columns, truth, missing, graphKey, ignoreWeights, graphFormat, partitionFormat, truthFormat, graphHeader, tableHeader, idColumn, vertexKey, firstId);

    /// <summary>Adds the options that say how to read partitions, for a command that names the files in its own way.</summary>
    public void AddReadingTo(Command command) => Add(command, columns, missing, partitionFormat, tableHeader, idColumn);

    public InputRequest Read(ParseResult parsed) => new()
    {
        Graph = parsed.GetValue(graph),
        Partitions = parsed.GetValue(partitions) ?? [],
        Columns = parsed.GetValue(columns) ?? [],
        Truth = parsed.GetValue(truth),
        MissingLabels = (MissingLabels)Position(parsed.GetValue(missing), MissingMeanings),
        GraphKey = parsed.GetValue(graphKey),
        IgnoreWeights = parsed.GetValue(ignoreWeights),
        GraphFormat = (GraphFormat)Position(parsed.GetValue(graphFormat), GraphFormats),
        PartitionFormat = (PartitionFormat)Position(parsed.GetValue(partitionFormat), PartitionFormats),
        TruthFormat = (PartitionFormat)Position(parsed.GetValue(truthFormat), PartitionFormats),
        GraphHeader = Given(parsed.GetValue(graphHeader)) is { } graphHas ? graphHas == "yes" : null,
        TableHeader = Given(parsed.GetValue(tableHeader)) is { } tableHas ? tableHas == "yes" : null,
        IdColumn = parsed.GetValue(idColumn),
        VertexKey = Given(parsed.GetValue(vertexKey)),
        FirstId = Given(parsed.GetValue(firstId)) is { } first ? first[0] - '0' : null,
        Ignore = Outputs(parsed),
    };

    private static void Add(Command command, params Option[] options) => Array.ForEach(options, command.Options.Add);

    private static int Position(string? word, string[] words) => word is null ? 0 : Array.IndexOf(words, word);

    private static string? Given(string? word) => word == "auto" ? null : word;

    // A second run into the folder of the partitions must not read the first one's results.
    private static List<string> Outputs(ParseResult parsed)
    {
        var paths = new List<string>();
        foreach (Option option in parsed.CommandResult.Command.Options)
        {
            if (option.Name is "--output" or "--summary" or "--report" or "--save-partitions" && parsed.GetResult(option) is { Tokens: [var path] })
            {
                paths.Add(path.Value);
            }
        }

        return paths;
    }
}
