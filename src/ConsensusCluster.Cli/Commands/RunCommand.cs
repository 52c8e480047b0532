using System.CommandLine;
using ConsensusCluster.Core;
using ConsensusCluster.Formats;

namespace ConsensusCluster.Cli;

/// <summary><c>consensus run</c>: finds the consensus.</summary>
internal static class RunCommand
{
    public static Command Create()
    {
        var command = new Command("run", "Find the consensus of many partitions of a graph.");
        (InputOptions input, OutputOptions output, SearchOptions search, ClusterOptions cluster) =
            (new(), new(), new(), new());
        var detect = new DetectOptions();
        var threads = CountOption.Threads();
        input.AddTo(command);
        detect.AddTo(command);
        output.AddTo(command);
        search.AddTo(command);
        command.Options.Add(threads);
        cluster.AddTo(command);
        LogOptions.AddTo(command);
        CommandRunner.SetAction(command, (parsed, log, cancellation) =>
        {
            InputRequest request = input.Read(parsed);
            if (request is { Graph: null, Partitions: [] })
            {
                throw new UsageException("nothing to read: give --graph FILE, --partitions PATH..., or both");
            }

            DetectSettings runs = detect.Read(parsed, request.Graph is not null, request.Partitions.Count + request.Columns.Count > 0);
            var settings = new RunSettings
            {
                Input = request,
                Saved = runs.Saved,
                Output = output.Read(parsed),
                Job = new JobOptions
                {
                    Run = search.Read(parsed) with { Runs = runs.Runs, Seed = runs.Seed },
                    Threads = threads.Read(parsed) ?? 0,
                },
                Cluster = cluster.Read(parsed),
            };
            RunJob.Run(settings, log, cancellation);
        });
        return command;
    }
}
