using System.CommandLine;
using ConsensusCluster.Formats;

namespace ConsensusCluster.Cli;

/// <summary>The options that name input files and say how to read them.</summary>
internal sealed class InputOptions
{
    private readonly Option<string> graph = new("--graph") { Description = "The graph.", HelpName = "FILE" };
    private readonly Option<string> truth = new("--truth") { Description = "A known partition to measure accuracy against.", HelpName = "FILE" };

    private readonly Option<string[]> partitions = new("--partitions")
    {
        Description = "The partitions: files, folders, patterns or label tables.",
        HelpName = "PATH...",
        AllowMultipleArgumentsPerToken = true,
    };

    public void AddTo(Command command)
    {
        command.Options.Add(graph);
        command.Options.Add(partitions);
        command.Options.Add(truth);
    }

    public InputRequest Read(ParseResult parsed) => new()
    {
        Graph = parsed.GetValue(graph),
        Partitions = parsed.GetValue(partitions) ?? [],
        Truth = parsed.GetValue(truth),
    };
}
