using System.Globalization;

namespace ConsensusCluster.Formats;

/// <summary>Pieces of error messages and notes.</summary>
internal static class Wording
{
    private const int LongestQuote = 60;

    public static string Quote(ReadOnlySpan<byte> text) =>
        Quote(Token.Decode(text[..Math.Min(text.Length, 4 * LongestQuote)]));

    public static string Quote(string text) =>
        text.Length > LongestQuote ? $"'{text[..LongestQuote]}...'" : $"'{text}'";

    public static string Number(long count) => count.ToString("N0", CultureInfo.InvariantCulture);

    public static string Count(long count, string one, string? many = null) =>
        $"{Number(count)} {(count == 1 ? one : many ?? one + "s")}";

    /// <summary>A number as it is, and a name in quotes.</summary>
    public static string Id(IdCodes codes, int code) => code >= 0 ? codes.ToString(code) : Quote(codes.ToString(code));

    /// <summary>What ends the refusal of a file that may have been misunderstood.</summary>
    public static string SeeInspect(string file) =>
        $"see 'consensus inspect {(file == "standard input" ? "-" : file)}'";

    public static string Vertices(long count) => Count(count, "vertex", "vertices");

    /// <summary>The first few items, and dots if there are more.</summary>
    public static string Examples(IEnumerable<string> items, int most = 3)
    {
        string[] first = [.. items.Take(most + 1)];
        return string.Join(", ", first.Take(most)) + (first.Length > most ? ", ..." : "");
    }

    /// <summary>Blanks control characters, so that quoted input cannot break a line or steer a terminal.</summary>
    public static string OneLine(string text) =>
        string.Concat(text.Select(letter => char.IsControl(letter) ? ' ' : letter));
}
