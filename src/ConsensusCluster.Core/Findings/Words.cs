using static System.FormattableString;

namespace ConsensusCluster.Core;

/// <summary>Pieces of what users are told.</summary>
internal static class Words
{
    public static string Count(long count, string one, string? many = null) =>
        Invariant($"{count:N0} {(count == 1 ? one : many ?? one + "s")}");

    public static string Vertices(long count) => Count(count, "vertex", "vertices");

    /// <summary>Rounded down, so that 100% means all.</summary>
    public static string Percent(double share) => Invariant($"{Math.Floor(1000 * share) / 10:0.#}%");

    /// <summary>The first few items, and dots if there are more.</summary>
    public static string Examples(IEnumerable<string> items, int most = 3)
    {
        string[] first = [.. items.Take(most + 1)];
        return string.Join(", ", first.Take(most)) + (first.Length > most ? ", ..." : "");
    }

    /// <summary>
    /// Blanks control characters, so that a user's names can neither break a line nor steer a terminal.
    /// </summary>
    public static string Printable(string text, bool keepLineEnds = false) =>
        string.Create(text.Length, (text, keepLineEnds), static (shown, given) =>
        {
            for (int i = 0; i < shown.Length; i++)
            {
                char letter = given.text[i];
                shown[i] = char.IsControl(letter) && !(given.keepLineEnds && letter == '\n') ? ' ' : letter;
            }
        });
}
