using System.CommandLine;
using ConsensusCluster.Formats;

namespace ConsensusCluster.Cli;

/// <summary>The options that name files of points and say how to read them.</summary>
internal sealed class PointOptions
{
    private readonly Option<string[]> points = new("--points")
    {
        Description = "Points, such as cells by markers, in place of a graph: CSV, TSV, FCS, NumPy, Parquet or "
            + "AnnData. Several files, or a folder of FCS files, are samples of one study.",
        HelpName = "FILE...",
        Arity = ArgumentArity.OneOrMore,
        AllowMultipleArgumentsPerToken = true,
    };

    private readonly Option<string[]> features = new("--features")
    {
        Description = "The columns or channels to take, by name or pattern, such as 'CD*'. '!NAME' leaves one out. "
            + "Default: the measurements of a table, or the markers of an FCS file.",
        HelpName = "NAME...",
        Arity = ArgumentArity.OneOrMore,
        AllowMultipleArgumentsPerToken = true,
    };

    private readonly Option<string> key = new("--points-key")
    {
        Description = "The matrix of AnnData's obsm that holds the points, or X. Default: X_pca, or else X.",
        HelpName = "KEY",
    };

    private readonly Option<double?> arcsinh = new("--arcsinh")
    {
        Description = "Take arcsinh(x / COFACTOR) of the points: 5 suits mass cytometry, 150 flow, and 0 is none. "
            + "Default: by the instrument for FCS files, and none for others.",
        HelpName = "COFACTOR",
    };

    private readonly Option<bool> standardize =
        new("--standardize") { Description = "Scale each feature to mean 0 and variance 1." };

    private readonly Option<bool> noCompensation =
        new("--no-compensation") { Description = "Do not apply the spillover matrix of an FCS file." };

    private Option[] Settings => [features, key, arcsinh, standardize, noCompensation];

    public void AddTo(Command command) => Array.ForEach([points, .. Settings], command.Options.Add);

    /// <summary>The request, or null without <c>--points</c>.</summary>
    /// <param name="parsed">The command line.</param>
    /// <param name="inputs">The other inputs, whose options for tables count for points too.</param>
    public PointRequest? Read(ParseResult parsed, InputRequest inputs)
    {
        if (parsed.GetValue(points) is not [_, ..] files)
        {
            return Array.Find(Settings, option => parsed.GetResult(option) is { Implicit: false }) is { } stray
                ? throw new UsageException($"{stray.Name} needs --points")
                : null;
        }

        return new PointRequest
        {
            Files = files,
            Features = parsed.GetValue(features) ?? [],
            Key = parsed.GetValue(key),
            Arcsinh = parsed.GetValue(arcsinh),
            Standardize = parsed.GetValue(standardize),
            Compensate = !parsed.GetValue(noCompensation),
            IdColumn = inputs.IdColumn,
            TableHeader = inputs.TableHeader,
            MemoryLimit = inputs.MemoryLimit,
            Threads = inputs.Threads,
        };
    }
}
