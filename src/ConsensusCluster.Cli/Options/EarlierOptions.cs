using System.CommandLine;

namespace ConsensusCluster.Cli;

/// <summary>The options that build on an earlier result.</summary>
internal sealed class EarlierOptions
{
    private readonly Option<string> match = new("--match")
    {
        Description = "Number the clusters as in an earlier result or annotation, and carry its labels along.",
        HelpName = "FILE[:COLUMN]",
    };

    private readonly Option<string> within = new("--within")
    {
        Description = "Divide some clusters of an earlier result, which --cluster names, and keep the rest.",
        HelpName = "FILE[:COLUMN]",
    };

    private readonly Option<string[]> clusters = new("--cluster")
    {
        Description = "The clusters of --within to divide.",
        HelpName = "LABEL...",
        AllowMultipleArgumentsPerToken = true,
    };

    public void AddTo(Command command) => Array.ForEach<Option>([match, within, clusters], command.Options.Add);

    public EarlierSettings Read(ParseResult parsed)
    {
        var settings =
            new EarlierSettings(parsed.GetValue(match), parsed.GetValue(within), parsed.GetValue(clusters) ?? []);
        return settings.Within is null == (settings.Clusters.Length == 0)
            ? settings
            : throw new UsageException("--within FILE and --cluster LABEL go together");
    }
}

/// <summary>The earlier results of a job, each as <c>FILE</c> or <c>FILE:COLUMN</c>.</summary>
internal sealed record EarlierSettings(string? Match, string? Within, string[] Clusters)
{
    public static EarlierSettings None { get; } = new(null, null, []);

    public IEnumerable<string> Given => new[] { Match, Within }.OfType<string>();
}
