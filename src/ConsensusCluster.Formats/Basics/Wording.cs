using ConsensusCluster.Core;

namespace ConsensusCluster.Formats;

/// <summary>Pieces of refusals and findings about files.</summary>
internal static class Wording
{
    public const string NoOverlap = "clusters may not overlap";
    public const string UsePoints = "give measurements with --points";

    private const int LongestQuote = 60, MostListed = 12;

    public static string Quote(ReadOnlySpan<byte> text) =>
        Quote(Token.Decode(text[..Math.Min(text.Length, 4 * LongestQuote)]));

    public static string Quote(string text) =>
        text.Length > LongestQuote ? $"'{text[..LongestQuote]}...'" : $"'{text}'";

    public static string List(IEnumerable<string> names) => Words.Examples(names.Select(Quote), MostListed);

    /// <summary>The refusal of a table that has a row for each vertex in each run.</summary>
    public static string Stacked(string evidence) =>
        $"the table looks stacked (run, vertex, label), since {evidence}; pivot it to one column for each run";

    public static void Note(this List<Finding> findings, string file, string code, Phrase text) =>
        findings.Add(Finding.Note(code, text).About(file));

    public static void Warn(this List<Finding> findings, string file, string code, Phrase text) =>
        findings.Add(Finding.Warning(code, text).About(file));
}
