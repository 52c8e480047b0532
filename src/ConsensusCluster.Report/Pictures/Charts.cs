using ConsensusCluster.Core;
using OxyPlot;
using OxyPlot.Axes;
using OxyPlot.Series;

namespace ConsensusCluster.Report;

/// <summary>The report's plain plots of one consensus.</summary>
internal static class Charts
{
    private const int MostPoints = 500;
    private const int Bins = 20;

    public static Picture Rounds(GroupConsensus solved)
    {
        IReadOnlyList<RoundReport> rounds = solved.RoundReports;
        int last = Math.Max(1, solved.Rounds), first = rounds.Count > 0 ? rounds[0].Round : last;
        long highest = rounds.Select(round => round.TotalDistance).Append(solved.TotalDistance).Max();
        long lowest = rounds.Select(round => round.TotalDistance).Append(solved.LowerBound).Min();
        double margin = Math.Max(1, 0.08 * (highest - lowest));
        PlotModel model = Plot.New(
            new LinearAxis
            {
                Position = AxisPosition.Bottom,
                Title = "round",
                Minimum = first - 0.5,
                Maximum = last + 0.5,
                MinimumMajorStep = 1,
                MinorTickSize = 0,
            },
            new LinearAxis
            {
                Position = AxisPosition.Left,
                StringFormat = "N0",
                Minimum = Math.Max(0, lowest - margin),
                Maximum = highest + margin,
                MinimumMajorStep = 1,
            });
        Plot.MakeRoom(model, $"{highest:N0}");

        var search = new LineSeries { Color = Plot.Blue, MarkerType = MarkerType.Circle, MarkerFill = Plot.Blue };
        search.Points.AddRange(
            rounds.Where((_, i) => i % (rounds.Count / MostPoints + 1) == 0)
                .Select(round => new DataPoint(round.Round, round.TotalDistance)));
        model.Series.Add(search);
        model.Series.Add(
            new ScatterSeries
            {
                MarkerType = MarkerType.Square,
                MarkerFill = Plot.Blue,
                Points = { new ScatterPoint(last, solved.TotalDistance) },
            });
        var bound = new LineSeries { Color = Plot.Orange, LineStyle = LineStyle.Dash };
        bound.Points.AddRange([new(first - 0.5, solved.LowerBound), new(last + 0.5, solved.LowerBound)]);
        model.Series.Add(bound);
        return Plot.ToPicture(model, "rounds");
    }

    public static Picture Sizes(GroupConsensus solved)
    {
        int largest = solved.Partition.CommunityCount == 0 ? 1 : solved.Partition.Sizes[0];
        PlotModel model = Plot.New(
            new LogarithmicAxis
            {
                Position = AxisPosition.Bottom,
                Title = "vertices in the cluster",
                StringFormat = "N0",
                Minimum = 0.8,
                Maximum = Math.Max(12, 1.5 * largest),
            },
            new LinearAxis { Position = AxisPosition.Left, Title = "confidence", Minimum = -0.03, Maximum = 1.03 });
        Plot.MakeRoom(model, "0.5", hasTitle: true);

        // Clusters that would fall on the same spot are drawn once.
        var points = new ScatterSeries
        {
            MarkerType = MarkerType.Circle,
            MarkerSize = 3.5,
            MarkerFill = OxyColor.FromAColor(150, Plot.Blue),
        };
        points.Points.AddRange(Enumerable.Range(0, solved.Partition.CommunityCount)
            .Select(cluster => new ScatterPoint(solved.Partition.Sizes[cluster], solved.Assessment.Stability[cluster]))
            .Where(point => !double.IsNaN(point.Y))
            .DistinctBy(point => ((int)(70 * Math.Log(point.X, largest + 1)), (int)(50 * point.Y))));
        model.Series.Add(points);
        return Plot.ToPicture(model, "sizes");
    }

    public static Picture Confidence(GroupConsensus solved)
    {
        int[] counts = new int[Bins];
        for (int vertex = 0; vertex < solved.Partition.VertexCount; vertex++)
        {
            if (solved.Assessment.Confidence(vertex) is >= 0 and double confidence)
            {
                counts[Math.Min(Bins - 1, (int)(confidence * Bins))]++;
            }
        }

        PlotModel model = Plot.New(
            new LinearAxis { Position = AxisPosition.Bottom, Title = "confidence", Minimum = 0, Maximum = 1 },
            new LinearAxis
            {
                Position = AxisPosition.Left,
                StringFormat = "N0",
                Minimum = 0,
                Maximum = 1.05 * counts.Max() + 1,
                MinimumMajorStep = 1,
            });
        Plot.MakeRoom(model, $"{counts.Max():N0}");
        var bars = new RectangleBarSeries { FillColor = Plot.Blue, StrokeThickness = 0 };
        for (int bin = 0; bin < Bins; bin++)
        {
            bars.Items.Add(new RectangleBarItem((bin + 0.04) / Bins, 0, (bin + 0.96) / Bins, counts[bin]));
        }

        model.Series.Add(bars);
        return Plot.ToPicture(model, "confidence");
    }
}
