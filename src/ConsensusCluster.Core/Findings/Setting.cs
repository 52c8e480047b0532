namespace ConsensusCluster.Core;

/// <summary>An option or a command that a message names. Each front end spells it in its own way.</summary>
/// <param name="Name">The command line's name for it, without dashes: <c>min-size</c>, <c>scan</c>.</param>
/// <param name="Value">The value to give it, if the message suggests one.</param>
public sealed record Setting(string Name, string? Value = null)
{
    /// <summary>Whether it is a command, such as <c>scan</c>, and no option.</summary>
    public bool IsCommand { get; private init; }

    /// <summary>The command line's spelling: <c>--min-size 8</c>, <c>'consensus scan'</c>.</summary>
    public override string ToString()
    {
        string words = Value is null ? Name : $"{Name} {Value}";
        return IsCommand ? $"'consensus {words}'" : $"--{words}";
    }

    internal static Setting Option(string name, string? value = null) => new(name, value);

    internal static Setting Option(string name, IFormattable value) =>
        new(name, value.ToString(null, System.Globalization.CultureInfo.InvariantCulture));

    internal static Setting Command(string name, string? argument = null) => new(name, argument) { IsCommand = true };
}
