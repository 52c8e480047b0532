using System.CommandLine;
using System.Globalization;
using ConsensusCluster.Core;

namespace ConsensusCluster.Cli;

/// <summary><c>consensus scan</c>: finds the clusters that hold in points or a graph.</summary>
internal sealed class ScanCommand
{
    private readonly SharedOptions shared = new();
    private readonly SeedOption seed = new("Fixes the runs.");
    private readonly Option<bool> absorb = SearchOptions.AbsorbFragments();
    private readonly CountOption minSize = SearchOptions.MinSize();
    private readonly Option<bool> bound = SearchOptions.Bound();
    private readonly Option<string> save = DetectOptions.Save("the recommended scale's runs");

    private readonly Option<bool> plain = new("--plain")
    {
        Description = "Offer each scale's consensus untouched: test no boundaries, and absorb no fragments.",
    };

    private readonly CountOption clusters =
        new("--clusters", "Recommend this many main clusters, or as near to that as is stable.");

    private readonly CountOption runs =
        new(
            "--runs",
            $"The runs behind each offered scale. Default: {DetectionPlan.DefaultRuns}.",
            Ensemble.MaxPartitions);

    private readonly Option<string[]> resolutions = new("--resolutions")
    {
        Description = "The resolutions to try. Default: a range that suits the graph.",
        HelpName = "X...",
        AllowMultipleArgumentsPerToken = true,
    };

    public static Command Create()
    {
        var command =
            new Command("scan", "Find the clusters that hold in points or a graph, at the scale that suits them.");
        var scan = new ScanCommand();
        scan.AddOptions(command);
        CommandRunner.SetAction(
            command, (parsed, log, cancellation) => RunJob.Run(scan.Read(parsed), log, cancellation));
        return command;
    }

    private static double[]? ParseResolutions(string[]? words) => words is not [_, ..]
        ? null
        : [.. words.SelectMany(word => word.Split(',', StringSplitOptions.TrimEntries)).Select(ParseResolution)];

    private static double ParseResolution(string word) =>
        double.TryParse(word, NumberStyles.Float, CultureInfo.InvariantCulture, out double value)
            ? value
            : throw new UsageException($"--resolutions takes numbers above 0, not '{word}'");

    private void AddOptions(Command command)
    {
        Option[] own = [clusters, resolutions, plain, runs, seed, absorb, minSize, bound, save];
        shared.AddTo(command, () => Array.ForEach(own, command.Options.Add));
        foreach (Option option in command.Options)
        {
            // They stay, to be refused with advice.
            option.Hidden |= option.Name is "--partitions" or "--columns" or "--partition-format";
        }
    }

    private RunSettings Read(ParseResult parsed)
    {
        RunSettings settings = shared.Read(parsed);
        JobInputs.CheckForScan(settings.HasGraph, settings.HasPartitions);
        var scan = new ScanOptions
        {
            Resolutions = ParseResolutions(parsed.GetValue(resolutions)),
            Clusters = clusters.Read(parsed),
            Plain = parsed.GetValue(plain),
            AbsorbFragments = parsed.GetValue(absorb),
            Runs = runs.Read(parsed) ?? DetectionPlan.DefaultRuns,
            Seed = seed.Read(parsed),
            MinSize = minSize.Read(parsed),
            Bound = parsed.GetValue(bound),
        };
        return settings with
        {
            Job = settings.Job with { Scan = scan },
            Saved = parsed.GetValue(save) is string path ? new SavedRuns(path, planned: null) : null,
        };
    }
}
