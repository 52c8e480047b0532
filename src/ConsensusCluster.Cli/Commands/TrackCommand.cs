using System.CommandLine;
using System.Globalization;
using ConsensusCluster.Core;
using ConsensusCluster.Formats;

namespace ConsensusCluster.Cli;

/// <summary><c>consensus track</c>: follows the clusters of a network that changes.</summary>
internal sealed class TrackCommand
{
    private readonly InputOptions input = new();
    private readonly OutputOptions output = new();
    private readonly ClusterOptions cluster = new();
    private readonly SeedOption seed = new("Fixes the runs.");
    private readonly CountOption threads = CountOption.Threads();
    private readonly CountOption runs =
        new("--runs", $"The runs for each slice. Default: {DetectionPlan.DefaultRuns}.", Ensemble.MaxPartitions);

    private readonly Option<string[]> graph = new("--graph")
    {
        Description = "An edge list with a time column, or a graph file for each slice, in the order of time.",
        HelpName = "FILE...",
        AllowMultipleArgumentsPerToken = true,
    };

    private readonly Option<string> time = Text(
        "--time", "COLUMN", "The column of numbers or ISO dates, by name or number. Default: 'time' or the like.");

    private readonly Option<string> slice = Text(
        "--slice", "WIDTH", "How long a slice lasts, such as 3600, 4h, 1d, 1w, 3mo or 1y. Default: one for each time.");

    private readonly Option<string> memory = Text(
        "--memory", "X", "The weight of a neighbouring slice, from 0 (each slice alone) to 1. Default: chosen.");

    private readonly Option<string> resolution =
        Text("--resolution", "X", "Larger values give smaller clusters. Default: chosen, one for the series.");

    private readonly Option<string> truth = Text(
        "--truth", "FILE", "Known labels to measure accuracy against: FILE or FILE:COLUMN. It may have a time column.");

    private readonly Option<string> events =
        Text("--events", "FILE", "Write the births, deaths, splits and merges: .tsv, .csv or .parquet.");

    private readonly Option<string> core =
        Text("--core", "FILE", "Write the groups of vertices that stay together throughout.");

    public static Command Create()
    {
        var command = new Command("track", "Follow the clusters of a network that changes, with numbers that last.");
        var track = new TrackCommand();
        track.AddOptions(command);
        CommandRunner.SetAction(command, track.Run);
        return command;
    }

    private static Option<string> Text(string name, string value, string description) =>
        new(name) { HelpName = value, Description = description };

    private static double? Number(ParseResult parsed, Option<string> option) => parsed.GetValue(option) switch
    {
        null or "auto" => null,
        string text when double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out double x) => x,
        string text => throw new UsageException($"{option.Name} takes a number, not '{text}'"),
    };

    private void AddOptions(Command command)
    {
        Array.ForEach<Option>([graph, time, slice, memory, resolution, runs, seed, truth], command.Options.Add);
        output.AddTo(command);
        command.Options.First(option => option.Name == "--output").Description =
            "A row for each vertex and slice: .tsv, .csv or .parquet. Default: TSV on standard output.";
        Array.ForEach<Option>([events, core, threads], command.Options.Add);
        input.AddGraphReadingTo(command);
        cluster.AddTo(command);
        LogOptions.AddTo(command);
    }

    private void Run(ParseResult parsed, EventLog log, CancellationToken cancellation)
    {
        TimelineRequest request = ReadRequest(parsed);
        var options = new TrackOptions
        {
            Memory = Number(parsed, memory),
            Resolution = Number(parsed, resolution),
            Runs = runs.Read(parsed) ?? DetectionPlan.DefaultRuns,
            Seed = seed.Read(parsed),
            Threads = request.Reading.Threads,
            Clock = new PhaseClock(),
        };
        options.Check();
        (string? eventFile, string? coreFile) = (parsed.GetValue(events), parsed.GetValue(core));
        OutputSettings outputs = output.Read(parsed) with { Further = [eventFile, coreFile] };
        Array.ForEach([outputs.Result, eventFile, coreFile], path => TableWriter.FormatOf(path ?? "-"));
        var settings = new RunSettings { Input = request.Reading, Output = outputs, Cluster = cluster.Read(parsed) };
        OutputCheck.Protect(settings, request.Files);
        using var hosts = new JobHosts(settings.Cluster, options.Threads, log);

        log.Activity("reading");
        LoadedTimeline loaded = options.Clock.Time("read", () => TimelineLoader.Load(request, cancellation));
        var progress = new TrackLog(log);
        progress.SayWhatWasRead(loaded);
        options = options with { Truth = loaded.Truth };
        var outcome = TrackOutcome.Of(loaded.Timeline, options, hosts.Host, progress, cancellation, loaded.Findings);
        progress.SayAccuracy(outcome);

        cancellation.ThrowIfCancellationRequested();
        var files = new ResultFiles(outputs, loaded.Ids, request.Files, log);
        files.Write(outcome, () =>
        {
            files.WriteResult(0, stream => TableWriter.Write(stream, outputs.Format, outcome.Table, loaded.Ids));
            WriteIfAsked(eventFile, outcome.EventTable);
            WriteIfAsked(coreFile, outcome.CoreTable);
        });

        void WriteIfAsked(string? path, ResultTable table)
        {
            if (path is not null)
            {
                TableWriter.Write(path, table, loaded.Ids);
            }
        }
    }

    private TimelineRequest ReadRequest(ParseResult parsed)
    {
        if (parsed.GetValue(graph) is not [_, ..] files)
        {
            throw new UsageException("nothing to track: give --graph FILE with a time column, or one for each slice");
        }

        InputRequest reading = input.Read(parsed);
        reading = reading with
        {
            Truth = parsed.GetValue(truth),
            Repeats = parsed.GetResult("--repeats") is { Tokens.Count: > 0 } ? reading.Repeats : RepeatedEdges.Sum,
            Threads = threads.Read(parsed) ?? 0,
        };
        var request = new TimelineRequest(files, reading)
        {
            Time = parsed.GetValue(time),
            Slice = parsed.GetValue(slice),
        };
        return request.IsFileForEachSlice || reading.Repeats == RepeatedEdges.Sum
            ? request
            : throw new UsageException("the contacts of a pair within a slice always add up; leave out --repeats");
    }
}
