using System.CommandLine;
using ConsensusCluster.Core;
using ConsensusCluster.Formats;

namespace ConsensusCluster.Cli;

/// <summary>What the commands that compare partitions have in common.</summary>
internal sealed class ComparisonOptions
{
    private readonly Option<bool> json = new("--json") { Description = "Print JSON instead of a table." };
    private readonly CountOption threads = CountOption.Threads();
    private readonly InputOptions reading = new();

    public ComparisonOptions(Command command)
    {
        reading.AddReadingTo(command);
        command.Options.Add(json);
        command.Options.Add(threads);
    }

    public bool WantsJson(ParseResult parsed) => parsed.GetValue(json);

    public (string[] Names, Ensemble Ensemble, int Threads) Load(ParseResult parsed, string[] paths, EventLog log,
        CancellationToken cancellation)
    {
        int threadCount = threads.Read(parsed) ?? 0;
        log.Activity("reading");
        InputRequest request =
            reading.Read(parsed) with { Partitions = paths, Threads = threadCount, Outputs = Printing.Outputs };
        LoadedInputs inputs = InputLoader.Load(request, cancellation);
        foreach (string note in inputs.Notes)
        {
            log.Note(note);
        }

        if (inputs.Partitions.Count is < 2 or > Ensemble.MaxPartitions)
        {
            throw new UsageException($"{parsed.CommandResult.Command.Name} needs 2 to {Ensemble.MaxPartitions} "
                + $"partitions, but was given {inputs.Partitions.Count}");
        }

        log.Activity("comparing");
        return ([.. inputs.Partitions.Select(input => input.Name)],
            new Ensemble(inputs.Partitions.Select(input => input.Partition), threadCount), threadCount);
    }
}
