using System.CommandLine;

namespace ConsensusCluster.Cli;

/// <summary><c>consensus run</c>: finds the consensus.</summary>
internal static class RunCommand
{
    public static Command Create()
    {
        var command = new Command("run", "Find the consensus of many partitions of a graph.");
        (InputOptions input, OutputOptions output, SearchOptions search, ClusterOptions cluster) = (new(), new(), new(), new());
        var threads = CountOption.Threads();
        input.AddTo(command);
        output.AddTo(command);
        search.AddTo(command);
        command.Options.Add(threads);
        cluster.AddTo(command);
        LogOptions.AddTo(command);
        CommandRunner.SetAction(command, (parsed, log, cancellation) =>
        {
            var settings = new RunSettings
            {
                Input = input.Read(parsed),
                Output = output.Read(parsed),
                Search = search.Read(parsed),
                Cluster = cluster.Read(parsed),
                Threads = threads.Read(parsed) ?? 0,
            };
            new RunJob(settings, log, cancellation).Run();
        });
        return command;
    }
}
