namespace ConsensusCluster.Core;

/// <summary>
/// Options or inputs in memory that cannot work. It is a plain <see cref="ArgumentException"/> to a program, and keeps
/// its <see cref="Phrase"/> so that a front end can spell the options in it.
/// </summary>
internal static class Refusal
{
    private const string Key = "ConsensusCluster.Phrase";

    /// <param name="cause">The cause and one remedy, in a line or two, without a capital or a full stop.</param>
    public static ArgumentException Of(Phrase cause) => new(cause.ToString()) { Data = { [Key] = cause } };

    /// <summary>Refuses a whole number below the least that an option takes.</summary>
    public static void ThrowIfBelow(int least, int? value, string option)
    {
        if (value < least)
        {
            Phrase cause = $"{Setting.Option(option)} takes a whole number from {least} up, not {value}";
            throw new ArgumentOutOfRangeException(null, cause.ToString()) { Data = { [Key] = cause } };
        }
    }

    /// <summary>The words of an error that <see cref="Of"/> made; null for any other.</summary>
    public static Phrase? PhraseOf(Exception error) => error.Data[Key] as Phrase;
}
