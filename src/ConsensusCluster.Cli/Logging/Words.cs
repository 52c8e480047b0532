namespace ConsensusCluster.Cli;

/// <summary>Pieces of what the command tells its user.</summary>
internal static class Words
{
    public static string Count(long count, string one, string? many = null) =>
        $"{count:N0} {(count == 1 ? one : many ?? one + "s")}";

    public static string Vertices(long count) => Count(count, "vertex", "vertices");

    /// <summary>Rounded down, so that 100% means all.</summary>
    public static string Percent(double share) => $"{Math.Floor(1000 * share) / 10:0.#}%";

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
