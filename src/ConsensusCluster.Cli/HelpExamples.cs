using System.CommandLine;
using System.CommandLine.Help;
using System.CommandLine.Invocation;

namespace ConsensusCluster.Cli;

/// <summary>The usual help, followed by examples of the command that it describes.</summary>
internal sealed class HelpExamples(HelpAction help) : SynchronousCommandLineAction
{
    private static readonly string[] Examples =
    [
        "scan --points cells.fcs --output cells.csv --report cells.html",
        "scan --points cells.csv --within earlier.csv --cluster 3 --output divided.csv",
        "scan --graph cells.h5ad --output cells.csv --report scan.html",
        "scan --graph network.gml --clusters 12 --output clusters.tsv",
        "run --graph g.mtx --partitions 'runs/*' --output consensus.tsv",
        "run --graph cells.h5ad --columns 'run_*' --output cells.csv --report cells.html",
        "run --graph network.gml --detect leiden --runs 16 --seed 1",
        "run --partitions labels.csv --output consensus.csv",
        "run --graph g.mtx --partitions runs --listen head:7700 --workers 4 --tls certs",
        "track --graph contacts.csv --time date --slice 1w --output clusters.tsv --events events.tsv",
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
        Command command = parseResult.CommandResult.Command;
        TextWriter output = parseResult.InvocationConfiguration.Output;

        // The library lists options before commands, and the root's options are pamcon's, which few users need.
        Option[] pamcons =
            [.. command.Options.Where(option => command is RootCommand && option.HelpName is not null)];
        Array.ForEach(pamcons, option => option.Hidden = true);
        int status = help.Invoke(parseResult);
        if (pamcons.Length > 0)
        {
            output.WriteLine("pamcon's command line, without a command:");
            foreach (Option option in pamcons)
            {
                output.WriteLine($"  {$"{option.Name} <{option.HelpName}>",-31}{option.Description}");
            }

            output.WriteLine();
        }

        output.WriteLine("Examples:");
        foreach (string example in Examples
            .Where(example => command is RootCommand || example.Split(' ').Contains(command.Name)))
        {
            output.WriteLine($"  consensus {example}");
        }

        return status;
    }
}
