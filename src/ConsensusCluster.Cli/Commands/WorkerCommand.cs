using System.CommandLine;
using ConsensusCluster.Distributed;

namespace ConsensusCluster.Cli;

/// <summary><c>consensus worker</c>: lends this machine to a coordinator's jobs.</summary>
internal static class WorkerCommand
{
    public static Command Create()
    {
        var join = new Option<string>("--join")
        {
            Description = "The coordinator's address.",
            HelpName = "HOST:PORT",
            Required = true,
        };
        var threads = CountOption.Threads();
        var data = new Option<string>("--data")
        {
            Description = "Read this worker's part of a graph file itself, where the job's file lies under DIR.",
            HelpName = "DIR",
        };
        var network = new NetworkOptions(
            "This worker's own address. Default: the one that faces the coordinator, on any free port.");
        const string Purpose = "Work for a 'run', 'scan' or 'track' with --listen, job after job, until stopped.";
        var command = new Command("worker", Purpose) { join, threads, data };
        network.AddTo(command);
        LogOptions.AddTo(command);
        CommandRunner.SetAction(command, (parsed, log, stop) =>
        {
            HostPort coordinator = NetworkOptions.ReadAddress(parsed, join)!;
            if (coordinator.Port == 0 || coordinator.IsWildcard)
            {
                throw new UsageException(
                    $"--join takes the address in the coordinator's first log line, not {coordinator}");
            }

            string? folder = NetworkOptions.ReadPath(parsed, data);
            if (folder is not null && !Directory.Exists(folder))
            {
                throw new UsageException($"--data takes a folder, and {folder} is none");
            }

            ClusterHost.TuneProcess();
            NodeOptions options = network.Read(parsed).Load(threads.Read(parsed) ?? 0, log);
            new WorkerNode(coordinator, options with { DataFolder = folder }).Run(stop);
        });
        return command;
    }
}
