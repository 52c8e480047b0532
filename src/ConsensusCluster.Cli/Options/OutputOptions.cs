using System.CommandLine;
using ConsensusCluster.Formats;

namespace ConsensusCluster.Cli;

/// <summary>The options that name the files to write.</summary>
internal sealed class OutputOptions
{
    private readonly Option<string> summary = new("--summary")
    {
        Description = "Write the run's figures as JSON.",
        HelpName = "FILE",
    };
    private readonly Option<string> report = new("--report")
    {
        Description = "Write a page with the figures and plots.",
        HelpName = "FILE.html",
    };

    private readonly Option<string> output = new("--output")
    {
        Description = "The consensus: .tsv, .csv or .parquet (a row a vertex) or .soln (a cluster a line). "
            + "Default: TSV on standard output.",
        HelpName = "FILE",
    };

    public void AddTo(Command command)
    {
        command.Options.Add(output);
        command.Options.Add(summary);
        command.Options.Add(report);
    }

    public OutputSettings Read(ParseResult parsed)
    {
        string? result = parsed.GetValue(output) is string path and not "-" ? path : null;
        return new OutputSettings
        {
            Result = result,
            Format = result is null ? ResultFormat.Tsv : ResultWriter.FormatOf(result),
            Summary = parsed.GetValue(summary),
            Report = parsed.GetValue(report),
        };
    }
}

/// <summary>The files to write.</summary>
internal sealed record OutputSettings
{
    /// <summary>Where the consensus goes; null for standard output.</summary>
    public string? Result { get; init; }

    public ResultFormat Format { get; init; }

    public string? Summary { get; init; }

    public string? Report { get; init; }

    public string? Profiles { get; init; }

    /// <summary>Where the graph of the points goes.</summary>
    public string? Graph { get; init; }

    /// <summary>Any further files, such as the events of a timeline.</summary>
    public IReadOnlyList<string?> Further { get; init; } = [];

    /// <summary>Every file but the result.</summary>
    public IEnumerable<string> Others => Further.Concat([Summary, Report, Profiles, Graph]).OfType<string>();

    /// <summary>Whether the groups' files are named as pamcon names them, the first included.</summary>
    public bool NumberEveryGroup { get; init; }

    /// <summary>Whether none of the files goes to standard output, by any name.</summary>
    public bool LeavesStandardOutputFree => Result is not null && !Others.Append(Result).Any(IsStandardOutput);

    /// <summary>
    /// Where a group's consensus goes. The others lie beside the largest group's; null if that has no file.
    /// </summary>
    public string? ResultOf(int group) => Result switch
    {
        not null when NumberEveryGroup => $"{Result}-{group}",
        _ when group == 0 => Result,
        not null when Path.HasExtension(Result) =>
            Path.ChangeExtension(Result, $"group-{group}{Path.GetExtension(Result)}"),
        _ => null,
    };

    private static bool IsStandardOutput(string path) =>
        path is "-" or "/dev/stdout" or "/dev/fd/1" or "/proc/self/fd/1" || FileIdentity.AreSame(path, "/dev/stdout");
}
