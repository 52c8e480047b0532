namespace ConsensusCluster.Core;

/// <summary>How much a <see cref="Finding"/> matters.</summary>
public enum Severity
{
    /// <summary>What was done, or what could be done next.</summary>
    Note,

    /// <summary>The result stands, but may not be what was meant.</summary>
    Warning,
}

/// <summary>
/// Something that the user should know. The log, the summary, the report, Python and R show the same.
/// </summary>
public sealed class Finding
{
    private Finding(string code, Severity severity, Phrase phrase) =>
        (Code, Severity, Phrase) = (code, severity, phrase);

    /// <summary>What kind of finding it is, such as <c>repeated_edges</c>. Codes last; texts may be reworded.</summary>
    public string Code { get; }

    /// <summary>How much it matters.</summary>
    public Severity Severity { get; }

    /// <summary>One line, with options spelt as on the command line.</summary>
    public string Text => Phrase.ToString();

    /// <summary>The option that it concerns, if any.</summary>
    public Setting? Option => Phrase.Settings.FirstOrDefault(setting => !setting.IsCommand);

    internal Phrase Phrase { get; }

    /// <summary>Numbers for programs that read the log, in which such a finding is an event of its own.</summary>
    internal (string Key, object Value)[] Figures { get; private init; } = [];

    /// <summary>The text, with options and commands spelt in another way.</summary>
    public string Spell(Func<Setting, string> spelling) => Phrase.Spell(spelling);

    /// <inheritdoc/>
    public override string ToString() => Text;

    internal static Finding Note(string code, Phrase text) => new(code, Severity.Note, text);

    internal static Finding Warning(string code, Phrase text) => new(code, Severity.Warning, text);

    /// <summary>The same finding, said of one part of a job, such as a group or a file.</summary>
    internal Finding About(string part) => new(Code, Severity, $"{part}: {Phrase}") { Figures = Figures };

    internal Finding With(params (string Key, object Value)[] figures) =>
        new(Code, Severity, Phrase) { Figures = figures };
}
