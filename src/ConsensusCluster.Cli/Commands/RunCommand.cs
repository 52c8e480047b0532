using System.CommandLine;

namespace ConsensusCluster.Cli;

/// <summary><c>consensus run</c>: finds the consensus.</summary>
internal static class RunCommand
{
    public static Command Create()
    {
        var command =
            new Command("run", "Find the consensus of many partitions, given or made from a graph or points.");
        (SharedOptions shared, DetectOptions detect, SearchOptions search) = (new(), new(), new());
        shared.AddTo(command, () =>
        {
            detect.AddTo(command);
            search.AddTo(command);
        });
        CommandRunner.SetAction(command, (parsed, log, cancellation) =>
        {
            RunSettings settings = shared.Read(parsed);
            if (!settings.HasGraph && settings.Input.Partitions.Count == 0)
            {
                throw new UsageException("nothing to read: give --points FILE, --graph FILE or --partitions PATH...");
            }

            DetectSettings runs = detect.Read(parsed, settings.HasGraph, settings.HasPartitions);
            settings = settings with
            {
                Job = settings.Job with { Run = search.Read(parsed) with { Runs = runs.Runs, Seed = runs.Seed } },
                Saved = runs.Saved,
            };
            RunJob.Run(settings, log, cancellation);
        });
        return command;
    }
}
