using System.Text.RegularExpressions;
using OxyPlot;
using OxyPlot.Axes;

namespace ConsensusCluster.Report;

/// <summary>
/// The look that the report's plots share. They hold no user text, in which the library would read ^{ and _{ as markup.
/// </summary>
internal static partial class Plot
{
    public const int Width = 540;

    public static OxyColor Blue { get; } = OxyColor.FromRgb(0x1f, 0x5f, 0xa8);

    public static OxyColor Orange { get; } = OxyColor.FromRgb(0xd9, 0x5f, 0x02);

    public static PlotModel New(params Axis[] axes)
    {
        var model = new PlotModel
        {
            DefaultFont = "Arial",
            PlotAreaBorderColor = OxyColors.LightGray,
            Padding = new OxyThickness(8, 10, 16, 8),
        };
        foreach (Axis axis in axes)
        {
            axis.TicklineColor = OxyColors.LightGray;
            axis.AxisTitleDistance = 10;
            model.Axes.Add(axis);
        }

        return model;
    }

    /// <summary>
    /// Widens the left margin for an axis label, which the library measures too narrow without the browser's fonts.
    /// </summary>
    public static void MakeRoom(PlotModel model, string widestLabel) =>
        model.PlotMargins = new OxyThickness(20 + 7 * widestLabel.Length, double.NaN, double.NaN, double.NaN);

    /// <summary>
    /// Markup that scales with the page. Each export numbers its clip paths from 1, so they get the plot's name.
    /// </summary>
    public static string ToSvg(PlotModel model, string name, int height = 300)
    {
        string svg = SvgExporter.ExportToString(model, Width, height, isDocument: false);
        string afterTagName = svg[(svg.IndexOf("<svg", StringComparison.Ordinal) + "<svg".Length)..];
        return $"<svg id=\"{name}\" role=\"img\" viewBox=\"0 0 {Width} "
            + $"{height}\"{ClipPathNumber().Replace(afterTagName, name + "-$1")}";
    }

    [GeneratedRegex(@"clipPath(\d+)")]
    private static partial Regex ClipPathNumber();
}
