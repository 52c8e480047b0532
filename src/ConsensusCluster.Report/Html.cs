using System.Net;

namespace ConsensusCluster.Report;

/// <summary>
/// The pieces of the report's markup. All text passes through <see cref="Text"/>, so users' names stay text.
/// </summary>
internal static class Html
{
    private const int LongestCell = 200;

    public static string Text(string text) => WebUtility.HtmlEncode(text);

    public static string Section(string title, string explanation, string markup, bool isWide = false) =>
        $"<section{(isWide ? " class=\"wide\"" : "")}><h2>{Text(title)}</h2>"
            + $"<p>{Text(explanation)}</p>{markup}</section>\n";

    public static string Warning(string? text) => text is null ? "" : $"<p class=\"warning\">{Text(text)}.</p>";

    public static string Figure(string value, string meaning) => $"<div><b>{Text(value)}</b>{Text(meaning)}</div>";

    public static string Table(string[] headers, IEnumerable<string[]> rows) =>
        $"<div class=\"rows\"><table>{Row("th", headers)}"
            + $"{string.Concat(rows.Select(row => Row("td", row)))}</table></div>";

    private static string Row(string tag, string[] cells) =>
        $"<tr>{string.Concat(cells.Select(cell => $"<{tag}>{Text(Shorten(cell))}</{tag}>"))}</tr>\n";

    private static string Shorten(string cell) => cell.Length > LongestCell ? cell[..LongestCell] + "…" : cell;
}
