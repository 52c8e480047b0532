using ConsensusCluster.Core;
using OxyPlot;
using OxyPlot.Annotations;
using OxyPlot.Axes;
using OxyPlot.Series;

namespace ConsensusCluster.Report;

/// <summary>A scan's other scales: the tree of clusters, the table, and each figure against resolution.</summary>
internal sealed class ScanPanels(ConsensusOutcome outcome)
{
    private readonly ScanResult scan = outcome.Scan!;

    public string Render()
    {
        string[][] table = ScaleTable.Cells(scan, isNarrow: true);
        string rows = scan.IsByValleys
            ? "A row for each offer, with its largest clusters by number. A hollow one has no valley around it."
            : "A row for each resolution near the offers, with its largest clusters by number and the rest in grey. "
                + "The more of a cluster comes from one above, the darker the line.";
        return Html.Panel("How clusters split from scale to scale", rows, ClusterTree.Draw(outcome))
            + (table.Length > 2 ? Html.Panel("The scales", "Each offer has a column.", table[0], table[1..]) : "")
            + (scan.Scales.DistinctBy(scale => scale.Resolution).Count() > 1 ? ByResolution() : "");
    }

    private string ByResolution() =>
        Html.Panel(
            "Stability by resolution",
            "Solid: how well two runs agree, by the adjusted Rand index. Dashed: the score. "
                + "Orange lines mark the offers.",
            Stability())
        + Html.Panel("Clusters by resolution", "Solid: the main clusters. Dashed: with the fragments.", Counts())
        + Html.Panel(
            "Accuracy by resolution",
            "The adjusted Rand index to the truth, which played no part in the choice.",
            HasTruth ? Accuracy() : null);

    private bool HasTruth => scan.Recommended.Accuracy is not null;

    private static LinearAxis ZeroToOne() =>
        new() { Position = AxisPosition.Left, Minimum = -0.03, Maximum = 1.12, MajorStep = 0.2, MinorTickSize = 0 };

    private Picture Stability() =>
        Chart("scale-stability", ZeroToOne(), scale => scale.Stability, scale => scale.Score);

    private Picture Accuracy() => Chart("scale-accuracy", ZeroToOne(), scale => scale.Accuracy!.AdjustedRand);

    private Picture Counts()
    {
        int most = scan.Scales.Max(scale => scale.Partition.CommunityCount);
        var axis = new LogarithmicAxis
        {
            Position = AxisPosition.Left,
            StringFormat = "N0",
            Minimum = 0.8,
            Maximum = Math.Max(12, 2.5 * most),
        };
        return Chart(
            "scale-clusters",
            axis,
            scale => scale.Fragments.MainCommunities > 0 ? scale.Fragments.MainCommunities : double.NaN,
            scale => Math.Max(1, scale.Partition.CommunityCount));
    }

    private Picture Chart(string name, Axis values, Func<Scale, double> solid, Func<Scale, double>? dashed = null)
    {
        // Octaves on a linear axis, since the library's logarithmic one labels only powers of ten.
        (double low, double high) = (Math.Log2(scan.Scales[0].Resolution), Math.Log2(scan.Scales[^1].Resolution));
        var octaves = new LinearAxis
        {
            Position = AxisPosition.Bottom,
            Title = "resolution",
            Minimum = low - 0.6,
            Maximum = high + 0.6,
            MajorStep = Math.Ceiling((high - low + 1) / 12),
            MinorTickSize = 0,
            LabelFormatter = octave => octave < 0 ? $"1/{Math.Pow(2, -octave):G5}" : $"{Math.Pow(2, octave):G5}",
        };
        PlotModel model = Plot.New(octaves, values);
        Plot.MakeRoom(model, "100,000"[..(values.Maximum < 1e4 ? 5 : 7)]);
        foreach (Scale offer in scan.Offers)
        {
            double x = Math.Log2(offer.Resolution);
            model.Annotations.Add(new LineAnnotation
            {
                Type = LineAnnotationType.Vertical,
                X = x,
                Color = Plot.Orange,
                LineStyle = LineStyle.Solid,
                StrokeThickness = offer.Rank == 1 ? 2.5 : 1,
                Layer = AnnotationLayer.BelowSeries,
                Text = $"{offer.Rank}",
                TextColor = Plot.Orange,
                FontWeight = FontWeights.Bold,
                TextOrientation = AnnotationTextOrientation.Horizontal,
                TextHorizontalAlignment = HorizontalAlignment.Left,
                TextPadding = 5,
                TextMargin = 3,
            });
        }

        if (dashed is not null)
        {
            model.Series.Add(
                Line(
                    dashed,
                    new LineSeries { Color = OxyColors.Gray, LineStyle = LineStyle.Dash, StrokeThickness = 1.5 }));
        }

        model.Series.Add(
            Line(solid, new LineSeries { Color = Plot.Blue, MarkerType = MarkerType.Circle, MarkerFill = Plot.Blue }));
        return Plot.ToPicture(model, name);
    }

    private LineSeries Line(Func<Scale, double> value, LineSeries line)
    {
        line.Points.AddRange(scan.Scales.Select(scale => new DataPoint(Math.Log2(scale.Resolution), value(scale))));
        return line;
    }
}
