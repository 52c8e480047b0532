using System.CommandLine;
using ConsensusCluster.Core;

namespace ConsensusCluster.Cli;

/// <summary>The options that make partitions from the graph.</summary>
internal sealed class DetectOptions
{
    private readonly CountOption runs = new(
        "--runs",
        $"The runs for each spec and resolution. Default: {DetectionPlan.DefaultRuns}.",
        Ensemble.MaxPartitions);
    private readonly SeedOption seed = new("Fixes the runs.");

    private readonly Option<string[]> detect = new("--detect")
    {
        Description = "Make partitions with leiden, louvain or label-propagation. Settings follow after colons: "
            + "resolution=X[,X...], cpm, first-level, iterations=N, sample=SHARE, runs=N. "
            + "Default without --partitions: leiden.",
        HelpName = "SPEC...",
        AllowMultipleArgumentsPerToken = true,
    };

    private readonly Option<string> save = Save("the runs");

    /// <summary>A new <c>--save-partitions</c> option.</summary>
    public static Option<string> Save(string which) => new("--save-partitions")
    {
        Description = $"Keep {which}: in one table (.tsv or .csv), or in a folder with a file for each.",
        HelpName = "PATH",
    };

    public void AddTo(Command command)
    {
        command.Options.Add(detect);
        command.Options.Add(runs);
        command.Options.Add(seed);
        command.Options.Add(save);
    }

    public DetectSettings Read(ParseResult parsed, bool hasGraph, bool hasPartitions)
    {
        long firstSeed = seed.Read(parsed);
        IReadOnlyList<NamedRun> plan =
            RunPlan.Of(parsed.GetValue(detect) ?? [], runs.Read(parsed), firstSeed, hasGraph, hasPartitions);
        string? savePath = parsed.GetValue(save);
        if (plan.Count == 0 && savePath is not null)
        {
            throw new UsageException($"{save.Name} applies only to partitions that are made here: add --detect SPEC");
        }

        return new DetectSettings
        {
            Runs = plan,
            Seed = firstSeed,
            Saved = savePath is null ? null : new SavedRuns(savePath, plan),
        };
    }
}

/// <summary>The partitions to make from the graph.</summary>
internal sealed record DetectSettings
{
    /// <summary>Empty if none are to be made.</summary>
    public IReadOnlyList<NamedRun> Runs { get; init; } = [];

    public long Seed { get; init; } = DetectionPlan.DefaultSeed;

    public SavedRuns? Saved { get; init; }
}
