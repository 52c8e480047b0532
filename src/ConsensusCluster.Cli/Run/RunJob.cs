using System.Diagnostics;
using ConsensusCluster.Core;
using ConsensusCluster.Formats;

namespace ConsensusCluster.Cli;

/// <summary>One job from its files to its results: check, read, solve, write.</summary>
internal sealed class RunJob(RunSettings settings, EventLog log, CancellationToken cancellation)
{
    public void Run()
    {
        using var hosts = new JobHosts(settings.Cluster, settings.Threads, log);
        foreach (string? path in new[] { settings.Output.Result, settings.Output.Summary })
        {
            if (path is not null)
            {
                AtomicFile.CheckWritable(path);
            }
        }

        var clock = Stopwatch.StartNew();
        LoadedInputs inputs = InputLoader.Load(settings.Input with { Threads = settings.Threads, KeepWeights = false }, cancellation);
        double read = clock.Elapsed.TotalSeconds;
        var ensemble = new Ensemble(inputs.Partitions.Select(input => input.Partition), settings.Threads);
        ConsensusOptions options = settings.Search.Consensus with { Threads = settings.Threads };
        ISearchHost host = hosts.Search(inputs.Graph, ensemble, $"{options.Refine} {options.Agreement}");
        ConsensusResult result = new ConsensusJob(ensemble, options, host, LogRound, cancellation).Run(inputs.Graph);
        double solve = clock.Elapsed.TotalSeconds - read;
        if (settings.Output.Result is null)
        {
            using Stream output = Console.OpenStandardOutput();
            ResultWriter.Write(output, settings.Output.Format, result.Partition, inputs.Ids);
        }
        else
        {
            ResultWriter.Write(settings.Output.Result, settings.Output.Format, result.Partition, inputs.Ids);
        }

        log.Write("done", $"{result.Partition.CommunityCount} clusters, total distance {result.TotalDistance}; read {read:F3} s, solve {solve:F3} s");
    }

    private void LogRound(RoundReport round) => log.Write(
        "round",
        $"round {round.Round}: {round.Proposed:N0} proposed, {round.Applied:N0} applied, {round.Communities:N0} clusters, "
            + $"total distance {round.TotalDistance:N0}, {round.Elapsed.TotalSeconds:F3} s",
        ("round", round.Round),
        ("proposed", round.Proposed),
        ("applied", round.Applied),
        ("clusters", round.Communities),
        ("total_distance", round.TotalDistance),
        ("nodes", round.Nodes),
        ("seconds", Math.Round(round.Elapsed.TotalSeconds, 6)));
}
