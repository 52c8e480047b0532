using System.CommandLine;
using System.Globalization;
using ConsensusCluster.Core;

namespace ConsensusCluster.Cli;

/// <summary>The options that say which consensus to find and what to learn about it.</summary>
internal sealed class SearchOptions
{
    private readonly Option<bool> refine = new("--refine") { Description = "Go on to a tighter median by merging, splitting and moves that follow no edge." };
    private readonly Option<bool> bound = new("--bound") { Description = "Compute the lower bound even where that is slow." };
    private readonly CountOption minSize = new("--min-size", "Fold smaller clusters into the neighbouring cluster that suits them best.");
    private readonly CountOption maxRounds = new("--max-rounds", "Stop after this many rounds. Default: when no move is left.");

    private readonly Option<string> agreement = new("--agreement")
    {
        Description = "Join pairs that more than this share of the inputs join. Default: 0.5, the median.",
        HelpName = "SHARE",
    };

    public void AddTo(Command command)
    {
        foreach (Option option in new Option[] { refine, agreement, minSize, maxRounds, bound })
        {
            command.Options.Add(option);
        }
    }

    public SearchSettings Read(ParseResult parsed) => new()
    {
        Consensus = new ConsensusOptions
        {
            Refine = parsed.GetValue(refine),
            Agreement = parsed.GetValue(agreement) is string share ? ParseShare(share) : 0.5m,
            MaxRounds = maxRounds.Read(parsed),
        },
        Bound = parsed.GetValue(bound),
        MinSize = minSize.Read(parsed),
    };

    private static decimal ParseShare(string text) =>
        decimal.TryParse(text, NumberStyles.AllowDecimalPoint, CultureInfo.InvariantCulture, out decimal share) && Objective.IsValidShare(share)
            ? share
            : throw new UsageException($"--agreement takes a share from 0.001 to 0.999 with at most three decimals, not '{text}'");
}

/// <summary>Which consensus to find and what to learn about it.</summary>
internal sealed record SearchSettings
{
    public ConsensusOptions Consensus { get; init; } = new();

    public bool Bound { get; init; }

    public int? MinSize { get; init; }
}
