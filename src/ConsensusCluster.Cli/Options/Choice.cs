using System.CommandLine;

namespace ConsensusCluster.Cli;

/// <summary>An option that takes one of a few words.</summary>
internal static class Choice
{
    /// <summary>Makes the option. Its help names the first word as the default; left out, it reads as null.</summary>
    public static Option<string> Of(string name, string description, params string[] words)
    {
        var option = new Option<string>(name) { Description = $"{description} Default: {words[0]}.", HelpName = string.Join('|', words) };
        option.Validators.Add(result =>
        {
            if (result.Tokens is [.., var token] && Array.IndexOf(words, token.Value) < 0)
            {
                result.AddError($"{name} takes one of {string.Join(", ", words)}, not '{token.Value}'.");
            }
        });
        return option;
    }
}
