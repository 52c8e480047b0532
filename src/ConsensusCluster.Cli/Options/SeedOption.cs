using System.CommandLine;
using System.Globalization;
using ConsensusCluster.Core;

namespace ConsensusCluster.Cli;

/// <summary><c>--seed</c>, which takes any whole number.</summary>
internal sealed class SeedOption : Option<string>
{
    public SeedOption(string description)
        : base("--seed")
    {
        (Description, HelpName) = ($"{description} Default: {DetectionPlan.DefaultSeed}.", "N");
    }

    public long Read(ParseResult parsed) => parsed.GetValue(this) switch
    {
        null => DetectionPlan.DefaultSeed,
        string text when long.TryParse(text, CultureInfo.InvariantCulture, out long seed) => seed,
        string text => throw new UsageException($"{Name} takes a whole number, not '{text}'"),
    };
}
