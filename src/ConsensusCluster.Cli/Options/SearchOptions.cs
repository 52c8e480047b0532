using System.CommandLine;
using System.Globalization;
using ConsensusCluster.Core;

namespace ConsensusCluster.Cli;

/// <summary>The options that say which consensus to find and what to learn about it.</summary>
internal sealed class SearchOptions
{
    private readonly Option<bool> refine = new("--refine")
    {
        Description = "Go on to a tighter median by merging, splitting and moves that follow no edge.",
    };
    private readonly Option<bool> noMerges = new("--no-merges")
    {
        Description = "Keep to the paper's moves: make no merges that the graph supports.",
    };
    private readonly Option<bool> bound = Bound();
    private readonly Option<bool> absorb = AbsorbFragments();
    private readonly CountOption minSize = MinSize();
    private readonly CountOption maxRounds =
        new("--max-rounds", "Stop after this many rounds. Default: when no move is left.");

    private readonly Option<bool> halves = new("--halves")
    {
        Description = "Enough runs? Compare the consensus of disjoint halves of the inputs, at growing sizes.",
    };
    private readonly Option<string> method =
        Choice.Of("--method", "The median, or a baseline.", MethodNames.All);

    private readonly Option<string> group = new("--group")
    {
        Description =
            "Find a consensus for each group of similar inputs. LAMBDA is a distance from 0 to 1. Default: off.",
        HelpName = "off|auto|LAMBDA",
    };

    private readonly Option<string> agreement = new("--agreement")
    {
        Description = "Join pairs that more than this share of the inputs join. Default: 0.5, the median.",
        HelpName = "SHARE",
    };

    /// <summary>A new <c>--bound</c> option.</summary>
    public static Option<bool> Bound() =>
        new("--bound") { Description = "Compute the exact lower bound even where that is slow." };

    /// <summary>A new <c>--absorb-fragments</c> option.</summary>
    public static Option<bool> AbsorbFragments() => new("--absorb-fragments")
    {
        Description = "Let each cluster that the graph does not hold together join the one that holds it.",
    };

    /// <summary>A new <c>--min-size</c> option.</summary>
    public static CountOption MinSize() =>
        new("--min-size", "Let each smaller cluster join the neighbouring cluster that suits it best.");

    public void AddTo(Command command)
    {
        Option[] options = [group, method, noMerges, refine, agreement, absorb, minSize, maxRounds, bound, halves];
        foreach (Option option in options)
        {
            command.Options.Add(option);
        }
    }

    public PipelineOptions Read(ParseResult parsed)
    {
        string grouping = parsed.GetValue(group) ?? "off";
        return new PipelineOptions
        {
            Method = MethodNames.Parse(parsed.GetValue(method) ?? "median"),
            Search = new ConsensusOptions
            {
                Merges = !parsed.GetValue(noMerges),
                Refine = parsed.GetValue(refine),
                Agreement = parsed.GetValue(agreement) is string share ? ParseShare(share) : 0.5m,
                MaxRounds = maxRounds.Read(parsed),
            },
            GroupAutomatically = grouping == "auto",
            GroupThreshold = grouping is "off" or "auto"
                ? null
                : ParseThreshold("--group takes off or auto, or", grouping),
            Bound = parsed.GetValue(bound),
            Halves = parsed.GetValue(halves),
            AbsorbFragments = parsed.GetValue(absorb),
            MinSize = minSize.Read(parsed),
        };
    }

    /// <param name="complaint">How the message starts if the text is no threshold.</param>
    /// <param name="text">What the user typed.</param>
    public static double ParseThreshold(string complaint, string text) =>
        double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out double threshold)
            && threshold is >= 0 and <= 1
            ? threshold
            : throw new UsageException($"{complaint} a distance from 0 to 1, not '{text}'");

    private static decimal ParseShare(string text) =>
        decimal.TryParse(text, NumberStyles.AllowDecimalPoint, CultureInfo.InvariantCulture, out decimal share)
            ? share
            : throw new UsageException($"--agreement takes a share such as 0.3, not '{text}'");
}
