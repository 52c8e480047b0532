using System.Text.RegularExpressions;
using OxyPlot;
using OxyPlot.Axes;

namespace ConsensusCluster.Report;

/// <summary>
/// The look that the report's plots share. They hold no user text, in which the library would read ^{ and _{ as markup.
/// </summary>
internal static partial class Plot
{
    public static OxyColor Blue { get; } = OxyColor.Parse(Colours.Blue);

    public static OxyColor Orange { get; } = OxyColor.Parse(Colours.Orange);

    public static PlotModel New(params Axis[] axes)
    {
        var model = new PlotModel
        {
            DefaultFont = "Arial",
            PlotAreaBorderColor = OxyColors.LightGray,
            Padding = new OxyThickness(8, 10, 24, 8),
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
    public static void MakeRoom(PlotModel model, string widestLabel, bool hasTitle = false) =>
        model.PlotMargins =
            new OxyThickness((hasTitle ? 40 : 20) + Canvas.Room([widestLabel]), double.NaN, double.NaN, double.NaN);

    /// <summary>Each export numbers its clip paths from 1, so they get the plot's name.</summary>
    public static Picture ToPicture(PlotModel model, string name, int height = 300)
    {
        string svg = SvgExporter.ExportToString(model, Picture.Narrow, height, isDocument: false);
        int start = svg.IndexOf('>', svg.IndexOf("<svg", StringComparison.Ordinal)) + 1;
        string body = svg[start..svg.LastIndexOf("</svg>", StringComparison.Ordinal)];
        return new Picture(name, Picture.Narrow, height, ClipPathNumber().Replace(body, name + "-$1"));
    }

    [GeneratedRegex(@"clipPath(\d+)")]
    private static partial Regex ClipPathNumber();
}
