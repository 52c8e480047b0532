using System.Globalization;
using System.Runtime.CompilerServices;

namespace ConsensusCluster.Core;

/// <summary>
/// Words for the user in which each <see cref="Setting"/> stays a value. It is written as an interpolated string:
/// <c>$"{Setting.Option("min-size", 8)} joins them"</c>. Numbers are formatted alike in every culture.
/// </summary>
[InterpolatedStringHandler]
internal sealed class Phrase(int literalLength, int formattedCount)
{
    private readonly List<object> parts = new(Math.Min(literalLength, formattedCount + 1) + formattedCount);

    public IEnumerable<Setting> Settings => parts.OfType<Setting>();

    /// <summary>Words that name no setting.</summary>
    public static implicit operator Phrase(string text) => new(0, 1) { parts = { text } };

    public void AppendLiteral(string text) => parts.Add(text);

    public void AppendFormatted<T>(T value, string? format = null) => parts.AddRange(value switch
    {
        null => [],
        Phrase phrase => phrase.parts,
        Setting setting => [setting],
        IFormattable number => [number.ToString(format, CultureInfo.InvariantCulture)],
        _ => [value.ToString() ?? ""],
    });

    public string Spell(Func<Setting, string> spelling) =>
        Words.Printable(string.Concat(parts.Select(part => part as string ?? spelling((Setting)part))));

    /// <summary>The words as the command line spells them.</summary>
    public override string ToString() => Spell(setting => setting.ToString());
}
