using System.CommandLine;
using ConsensusCluster.Distributed;

namespace ConsensusCluster.Cli;

/// <summary><c>consensus worker</c>: lends this machine to a coordinator's jobs.</summary>
internal static class WorkerCommand
{
    public static Command Create()
    {
        var join = new Option<string>("--join") { Description = "The coordinator's address.", HelpName = "HOST:PORT", Required = true };
        var threads = CountOption.Threads();
        var network = new NetworkOptions("This worker's own address. Default: the one that faces the coordinator, on any free port.");
        var command = new Command("worker", "Work for a 'run --listen' on another machine, one job after another, until stopped.") { join, threads };
        network.AddTo(command);
        LogOptions.AddTo(command);
        CommandRunner.SetAction(command, (parsed, log, stop) =>
        {
            HostPort coordinator = NetworkOptions.ReadAddress(parsed, join)!;
            if (coordinator.Port == 0 || coordinator.IsWildcard)
            {
                throw new UsageException($"--join takes the address in the coordinator's first log line, not {coordinator}");
            }

            new WorkerNode(coordinator, network.Read(parsed).Load(threads.Read(parsed) ?? 0, log)).Run(stop);
        });
        return command;
    }
}
