using System.CommandLine;

namespace ConsensusCluster.Cli;

/// <summary>An option that takes one of a few words.</summary>
internal static class Choice
{
    /// <summary>Makes the option. Its help names the first word as the default; left out, it reads as null.</summary>
    public static Option<string> Of(string name, string description, params string[] words)
    {
        var option = new Option<string>(name)
        {
            Description = $"{description} Default: {words[0]}.",
            HelpName = string.Join('|', words),
        };
        option.Validators.Add(result =>
        {
            if (result.Tokens is [.., var token] && Array.IndexOf(words, token.Value) < 0)
            {
                result.AddError($"{name} takes one of {string.Join(", ", words)}, not '{token.Value}'.");
            }
        });
        return option;
    }

    /// <summary>Makes an option whose default, <c>auto</c>, stands for no value.</summary>
    public static Choice<T> OrAuto<T>(string name, string description, params (string Word, T Value)[] meanings)
        where T : struct => new(Of(name, description, ["auto", .. WordsOf(meanings)]), meanings);

    // Not by LINQ, which every run would compile anew for each enum.
    public static string[] WordsOf<T>((string Word, T Value)[] meanings)
    {
        string[] words = new string[meanings.Length];
        for (int i = 0; i < words.Length; i++)
        {
            words[i] = meanings[i].Word;
        }

        return words;
    }
}

/// <summary>An option whose words each stand for a value.</summary>
internal sealed class Choice<T>(Option<string> option, (string Word, T Value)[] meanings)
    where T : struct
{
    /// <summary>Makes the option. Its help names the first word as the default.</summary>
    public Choice(string name, string description, params (string Word, T Value)[] meanings)
        : this(Choice.Of(name, description, Choice.WordsOf(meanings)), meanings)
    {
    }

    public Option<string> Option => option;

    /// <summary>The value of the word given, or null if there is none.</summary>
    public T? Read(ParseResult parsed)
    {
        string? given = parsed.GetValue(option);
        int found = Array.FindIndex(meanings, meaning => meaning.Word == given);
        return found < 0 ? null : meanings[found].Value;
    }
}
