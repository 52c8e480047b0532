using System.CommandLine;
using System.Globalization;
using ConsensusCluster.Core;
using ConsensusCluster.Formats;

namespace ConsensusCluster.Cli;

/// <summary><c>consensus scan</c>: finds the scales at which a graph has stable clusters.</summary>
internal sealed class ScanCommand
{
    private readonly InputOptions input = new();
    private readonly OutputOptions output = new();
    private readonly ClusterOptions cluster = new();
    private readonly SeedOption seed = new("Fixes the runs.");
    private readonly CountOption threads = CountOption.Threads();
    private readonly CountOption minSize = SearchOptions.MinSize();
    private readonly Option<bool> bound = SearchOptions.Bound();
    private readonly Option<string> save = DetectOptions.Save("the recommended scale's runs");

    private readonly CountOption clusters =
        new("--clusters", "Recommend the stable scale nearest to this many clusters, not counting fragments.");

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
            new Command("scan", "Find the resolutions at which a graph has stable clusters, and recommend one.");
        var scan = new ScanCommand();
        scan.AddOptions(command);
        CommandRunner.SetAction(
            command, (parsed, log, cancellation) => RunJob.Run(scan.Read(parsed), log, cancellation));
        return command;
    }

    private static double[]? ParseResolutions(string[]? words)
    {
        double[] values =
        [
            .. (words ?? []).SelectMany(word => word.Split(',', StringSplitOptions.TrimEntries))
                .Select(ParseResolution),
        ];
        return values.Length switch
        {
            0 => null,
            > ScanOptions.MaxResolutions =>
                throw new UsageException($"--resolutions takes at most {ScanOptions.MaxResolutions} numbers"),
            _ => values,
        };
    }

    private static double ParseResolution(string word) =>
        double.TryParse(word, NumberStyles.Float, CultureInfo.InvariantCulture, out double value)
        && value is > 0 and < double.PositiveInfinity
            ? value
            : throw new UsageException($"--resolutions takes numbers above 0, not '{word}'");

    private void AddOptions(Command command)
    {
        input.AddTo(command);
        foreach (Option option in command.Options)
        {
            // They stay, to be refused with advice.
            option.Hidden = option.Name is "--partitions" or "--columns" or "--partition-format";
        }

        foreach (Option option in (Option[])[resolutions, clusters, runs, seed, minSize, bound, save])
        {
            command.Options.Add(option);
        }

        output.AddTo(command);
        command.Options.Add(threads);
        cluster.AddTo(command);
        LogOptions.AddTo(command);
    }

    private RunSettings Read(ParseResult parsed)
    {
        InputRequest request = input.Read(parsed);
        var scan = new ScanOptions
        {
            Resolutions = ParseResolutions(parsed.GetValue(resolutions)),
            Clusters = clusters.Read(parsed),
            Runs = runs.Read(parsed) ?? DetectionPlan.DefaultRuns,
            Seed = seed.Read(parsed),
            MinSize = minSize.Read(parsed),
            Bound = parsed.GetValue(bound),
        };
        string? objection = request switch
        {
            { Partitions: not [] } or { Columns: not [] } =>
                "a scan makes its own runs; give partitions to 'consensus run'",
            { Graph: null } => "nothing to scan: give --graph FILE",
            _ when scan.Runs < 2 => "--runs must be 2 or more, since a scan measures how well runs agree",
            _ => null,
        };
        return objection is not null ? throw new UsageException(objection) : new RunSettings
        {
            Input = request,
            Output = output.Read(parsed),
            Job = new JobOptions { Scan = scan, Threads = threads.Read(parsed) ?? 0 },
            Saved = parsed.GetValue(save) is string path ? new SavedRuns(path, planned: null) : null,
            Cluster = cluster.Read(parsed),
        };
    }
}
