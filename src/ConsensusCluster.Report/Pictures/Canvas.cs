using System.Text;
using static System.Globalization.CultureInfo;

namespace ConsensusCluster.Report;

/// <summary>Which end of a text lies at its place.</summary>
internal enum Anchor
{
    Start,
    Middle,
    End,
}

/// <summary>Collects the shapes of a picture that shows users' names, or that no plotting library draws.</summary>
internal sealed class Canvas
{
    public const int FontSize = 12;

    /// <summary>A longer label is cut, with dots.</summary>
    private const int LongestLabel = 32;

    private readonly StringBuilder body = new();

    /// <summary>At least the width of the widest label in any common font, since only a browser can measure.</summary>
    public static double Room(IEnumerable<string> labels) =>
        FontSize * labels.Select(label => Html.Shorten(label, LongestLabel).Sum(Ems)).DefaultIfEmpty().Max();

    public Picture ToPicture(string name, double width, double height) =>
        new(name, width, height, $"<g font-size=\"{FontSize}\">{body}</g>");

    /// <summary>Text whose middle is at the given height.</summary>
    public void Text(double x, double y, string text, Anchor anchor = Anchor.Start, string fill = Colours.Ink) =>
        body.Append(InvariantCulture,
            $"<text x=\"{x:0.#}\" y=\"{y + (0.35 * FontSize):0.#}\"{Attribute(anchor)} fill=\"{fill}\" ")
            .Append(InvariantCulture, $"pointer-events=\"none\">{Html.Text(text)}</text>");

    /// <summary>A name of the user's, which takes no more than its <see cref="Room"/>.</summary>
    public void Label(double x, double y, string name, Anchor anchor = Anchor.Start) =>
        Text(x, y, Html.Shorten(name, LongestLabel), anchor);

    /// <summary>A label that reads upwards.</summary>
    public void Upright(double x, double y, string name, Anchor anchor = Anchor.Start)
    {
        body.Append(InvariantCulture, $"<g transform=\"translate({x:0.#} {y:0.#}) rotate(-90)\">");
        Label(0, 0, name, anchor);
        body.Append("</g>");
    }

    public void Box(double x, double y, double width, double height, string fill, string? tip = null) => Shape(
        "rect", $"x=\"{x:0.#}\" y=\"{y:0.#}\" width=\"{width:0.#}\" height=\"{height:0.#}\" fill=\"{fill}\"", tip);

    public void Disc(double x, double y, double radius, string fill, string rim, string tip) => Shape(
        "circle", $"cx=\"{x:0.#}\" cy=\"{y:0.#}\" r=\"{radius:0.#}\" fill=\"{fill}\" stroke=\"{rim}\"", tip);

    public void Line((double X, double Y) from, (double X, double Y) to, string colour, double width, double opacity) =>
        Shape("path", $"d=\"M{from.X:0.#} {from.Y:0.#}L{to.X:0.#} {to.Y:0.#}\" stroke=\"{colour}\" "
            + $"stroke-width=\"{width:0.#}\" opacity=\"{opacity:0.##}\"", null);

    /// <summary>A band of one height that bends from one top corner to another, level at both ends.</summary>
    public void Ribbon((double X, double Y) from, (double X, double Y) to, double height, string fill, string? tip)
    {
        (double across, double down) = (to.X - from.X, to.Y - from.Y);
        string path = $"M{from.X:0.#} {from.Y:0.#}{Bend(across, down)}v{height:0.#}{Bend(-across, -down)}z";
        Shape("path", $"d=\"{path}\" fill=\"{fill}\" opacity=\".5\"", tip);

        static string Bend(double x, double y) => $"c{x / 2:0.#} 0 {x / 2:0.#} {y:0.#} {x:0.#} {y:0.#}";
    }

    private static double Ems(char letter) => letter switch
    {
        'i' or 'l' or 'j' or '.' or ',' or ':' or ' ' or '\'' => 0.35,
        'm' or 'w' or 'M' or 'W' or '%' or '@' or > '\u024F' => 1.05,
        _ => char.IsUpper(letter) ? 0.78 : 0.64,
    };

    private static string Attribute(Anchor anchor) => anchor switch
    {
        Anchor.Middle => " text-anchor=\"middle\"",
        Anchor.End => " text-anchor=\"end\"",
        _ => "",
    };

    private void Shape(string tag, string attributes, string? tip) =>
        body.Append(InvariantCulture, $"<{tag} {attributes}").Append(
            tip is null ? "/>" : $"><title>{Html.Text(tip)}</title></{tag}>");
}
