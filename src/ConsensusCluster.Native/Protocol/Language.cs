using System.Globalization;
using ConsensusCluster.Core;

namespace ConsensusCluster.Native;

/// <summary>How a front end writes the options and commands that a message names.</summary>
internal sealed record Language(
    string Sign, string True, string False, char Quote, int FirstPosition, Dictionary<string, string> Calls)
{
    public static readonly Language Python = new("=", "True", "False", '\'', 0, new()
    {
        ["run"] = "find()",
        ["scan"] = "scan()",
        ["track"] = "track()",
    });

    private static readonly Language R = new(" = ", "TRUE", "FALSE", '"', 1, new()
    {
        ["run"] = "find_consensus()",
        ["scan"] = "scan_consensus()",
        ["track"] = "track_consensus()",
    });

    private static readonly string[] Switches =
        ["absorb-fragments", "bound", "halves", "ignore-weights", "plain", "refine", "standardize"];

    public static Language Named(string name) => name == "r" ? R : Python;

    public string Spell(Setting setting)
    {
        string name = setting.Name.Replace('-', '_');
        return setting switch
        {
            { IsCommand: true } => Calls.GetValueOrDefault(name) ?? setting.ToString(),
            { Name: "within" or "cluster" } => "restrict_to",
            { Value: string value } => name + Sign + Literal(value),
            _ when name.StartsWith("no_", StringComparison.Ordinal) => name["no_".Length..] + Sign + False,
            _ when Switches.Contains(setting.Name) => name + Sign + True,
            _ => name,
        };
    }

    private string Literal(string value)
    {
        bool isPlaceholder = value.All(char.IsAsciiLetterUpper);
        return isPlaceholder || double.TryParse(value, CultureInfo.InvariantCulture, out _)
            ? value
            : Quote + value + Quote;
    }
}
