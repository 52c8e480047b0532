namespace ConsensusCluster.Report;

/// <summary>A drawing that needs nothing of the page around it, so it can be saved or shown in a notebook.</summary>
/// <param name="Name">Its id in the page, and the name of its file.</param>
/// <param name="Width">Its width in pixels, where there is room.</param>
/// <param name="Height">Its height at that width.</param>
/// <param name="Body">Its SVG elements.</param>
internal sealed record Picture(string Name, double Width, double Height, string Body)
{
    /// <summary>The widths that fill half the page and all of it.</summary>
    public const int Narrow = 540, Wide = 1100;

    /// <summary>It has a white ground of its own, since a notebook may be dark.</summary>
    public string ToSvg() =>
        $"<svg id=\"{Name}\" xmlns=\"http://www.w3.org/2000/svg\" xmlns:xlink=\"http://www.w3.org/1999/xlink\" "
        + $"role=\"img\" viewBox=\"0 0 {Width:F0} {Height:F0}\" width=\"{Width:F0}\" height=\"{Height:F0}\" "
        + $"style=\"max-width:100%;height:auto\" font-family=\"Arial, Helvetica, sans-serif\" fill=\"{Colours.Ink}\">"
        + $"<rect width=\"100%\" height=\"100%\" fill=\"#fff\"/>{Body}</svg>";
}
