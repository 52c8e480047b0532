using System.CommandLine;
using System.CommandLine.Help;
using System.CommandLine.Invocation;

namespace ConsensusCluster.Cli;

/// <summary>The usual help, followed by examples of the command that it describes.</summary>
internal sealed class HelpExamples(HelpAction help) : SynchronousCommandLineAction
{
    private static readonly string[] Examples =
    [
        "run --graph g.mtx --partitions 'runs/*' --output consensus.tsv",
        "run --graph cells.h5ad --columns 'run_*' --output cells.csv --report cells.html",
        "run --graph network.gml --detect leiden --runs 16 --seed 1",
        "run --partitions labels.csv --output consensus.csv",
        "run --graph g.mtx --partitions runs --listen head:7700 --workers 4 --tls certs",
        "scan --graph cells.h5ad --output cells.csv --report scan.html",
        "scan --graph network.gml --clusters 12 --output clusters.tsv",
        "worker --join head:7700 --tls certs",
        "compare consensus.tsv truth.csv --json",
        "groups --partitions labels.csv",
        "inspect network.csv labels.csv",
        "generate lfr --vertices 5000 --mu 0.4 --seed 1 --output lfr",
        "certs certs",
    ];

    public override bool ClearsParseErrors => true;

    public static void AddTo(RootCommand root)
    {
        foreach (Option option in root.Options)
        {
            if (option is HelpOption { Action: HelpAction usual })
            {
                option.Action = new HelpExamples(usual);
            }
        }
    }

    public override int Invoke(ParseResult parseResult)
    {
        int status = help.Invoke(parseResult);
        Command command = parseResult.CommandResult.Command;
        TextWriter output = parseResult.InvocationConfiguration.Output;
        output.WriteLine("Examples:");
        foreach (string example in Examples
            .Where(example => command is RootCommand || example.Split(' ').Contains(command.Name)))
        {
            output.WriteLine($"  consensus {example}");
        }

        return status;
    }
}
