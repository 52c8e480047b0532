using System.Net;
using System.Text;
using ConsensusCluster.Core;

namespace ConsensusCluster.Report;

/// <summary>
/// The pieces of the report's markup. All text passes through <see cref="Text"/>, so users' names stay text.
/// </summary>
internal static class Html
{
    private const int LongestCell = 400;

    public static string Text(string text) => WebUtility.HtmlEncode(Words.Printable(text, keepLineEnds: true));

    public static string Shorten(string text, int longest) => text.Length > longest ? text[..longest] + "…" : text;

    /// <summary>A row of numbers after its name.</summary>
    public static string[] Numbers(string name, params double[] values) =>
    [
        name,
        .. values.Select(value => value switch
        {
            double.NaN => "",
            >= 100 => $"{value:N0}",
            _ => $"{value:0.####;-0.####;0}",
        }),
    ];

    /// <summary>A picture with a link that saves it, which needs no script; nothing if there is no picture.</summary>
    public static string Panel(string title, string explanation, Picture? picture)
    {
        if (picture is null)
        {
            return "";
        }

        string svg = picture.ToSvg(), data = Convert.ToBase64String(Encoding.UTF8.GetBytes(svg));
        string link = $"<a download=\"{picture.Name}.svg\" href=\"data:image/svg+xml;base64,{data}\">Save as SVG</a>";

        // A picture that is a little too wide for half the page shrinks.
        return Section(title, explanation, svg + link, isWide: picture.Width > 1.2 * Picture.Narrow);
    }

    /// <summary>A table; nothing if it has no rows.</summary>
    public static string Panel(string title, string explanation, string[] headers, IEnumerable<string[]> rows) =>
        string.Concat(rows.Select(row => Row("td", row))) is [_, ..] body
            ? Section(title, explanation, $"<div class=\"rows\"><table>{Row("th", headers)}{body}</table></div>")
            : "";

    public static string Section(string title, string explanation, string markup, bool isWide = false) =>
        $"<section{(isWide ? " class=\"wide\"" : "")}><h2>{Text(title)}</h2>"
            + $"<p>{Text(explanation)}</p>{markup}</section>\n";

    public static string List(IEnumerable<string> items) =>
        $"<ul class=\"rows\">{string.Concat(items.Select(item => $"<li>{Text(item)}</li>"))}</ul>";

    public static string Warning(string text) => $"<p class=\"warning\"><b>Warning:</b> {Text(text)}</p>";

    public static string Figure(string value, string meaning) => $"<div><b>{Text(value)}</b>{Text(meaning)}</div>";

    private static string Row(string tag, string[] cells) =>
        $"<tr>{string.Concat(cells.Select(cell => $"<{tag}>{Text(Shorten(cell, LongestCell))}</{tag}>"))}</tr>\n";
}
