using System.CommandLine;
using System.Globalization;

namespace ConsensusCluster.Cli;

/// <summary>
/// An option that takes a whole number from 1 up. It is parsed as text, since an option of a number type has to be
/// compiled at every start.
/// </summary>
internal sealed class CountOption : Option<string>
{
    private readonly int largest;

    public CountOption(string name, string description, int largest = int.MaxValue)
        : base(name)
    {
        (Description, HelpName, this.largest) = (description, "N", largest);
    }

    /// <summary>A new <c>--threads</c> option.</summary>
    public static CountOption Threads() =>
        new("--threads", "The most threads to use. Default: one for each core.", largest: 4096);

    /// <summary>The number, or null if the option was left out.</summary>
    public int? Read(ParseResult parsed) => parsed.GetValue(this) switch
    {
        null => null,
        string text when int.TryParse(text, CultureInfo.InvariantCulture, out int count) && count >= 1
            && count <= largest => count,
        string text =>
            throw new UsageException(
                $"{Name} takes a whole number from 1 {(largest == int.MaxValue ? "up" : $"to {largest}")}, "
                    + $"not '{text}'"),
    };
}
