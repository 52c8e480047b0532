using ConsensusCluster.Core;
using OxyPlot;
using OxyPlot.Annotations;
using OxyPlot.Axes;
using OxyPlot.Series;

namespace ConsensusCluster.Report;

/// <summary>
/// The report's view of the inputs: a heat map of their distances, group by group, and the table that names its rows.
/// </summary>
internal sealed class InputPanels
{
    private const int MostShown = 200;

    private readonly ConsensusOutcome outcome;
    private readonly NamedInput[] shown;
    private readonly InputGroups distances;
    private readonly List<int[]> groups;

    public InputPanels(ConsensusOutcome outcome)
    {
        this.outcome = outcome;
        int step = (outcome.Result.Inputs.Count + MostShown - 1) / MostShown;
        int threads = outcome.Result.Options.Search.Threads;
        shown = [.. outcome.Result.Inputs.Where((_, input) => input % step == 0)];
        distances = step == 1
            ? outcome.Result.DistancesBetweenInputs()
            : InputGroups.Of(new Ensemble(shown.Select(input => input.Partition), threads), threads);
        groups = outcome.Result.GroupThreshold is null
            ? [.. distances.Auto().Groups]
            : [.. outcome.Groups.Select(group =>
                Enumerable.Range(0, shown.Length).Where(input => group.Inputs.Contains(shown[input])).ToArray())];
    }

    public string Render() => outcome.Result.Inputs.Count == 1 ? "" : Distances() + Table();

    private string Distances()
    {
        int[] order = [.. groups.SelectMany(group => group)];
        double[,] cells = new double[order.Length, order.Length];
        double farthest = 0;
        for (int cell = 0; cell < cells.Length; cell++)
        {
            (int x, int y) = Math.DivRem(cell, order.Length);
            farthest = Math.Max(farthest, cells[x, y] = distances.Distance(order[x], order[y]));
        }

        if (farthest == 0)
        {
            return "";
        }

        LinearAxis Rows(AxisPosition position) =>
            new()
            {
                Position = position,
                Minimum = 0.5,
                Maximum = order.Length + 0.5,
                MinimumMajorStep = 1,
                MinorTickSize = 0,
                Title = "input",
            };
        LinearAxis vertical = Rows(AxisPosition.Left);
        (vertical.StartPosition, vertical.EndPosition) = (1, 0);
        PlotModel model = Plot.New(
            Rows(AxisPosition.Bottom),
            vertical,
            new LinearColorAxis
            {
                Position = AxisPosition.Right,
                Palette = OxyPalette.Interpolate(32, OxyColors.White, Plot.Blue),
                Minimum = 0,
                Maximum = Math.Max(0.01, farthest),
            });
        Plot.MakeRoom(model, $"{order.Length}", hasTitle: true);
        model.Series.Add(
            new HeatMapSeries
            {
                X0 = 1,
                X1 = order.Length,
                Y0 = 1,
                Y1 = order.Length,
                Data = cells,
                Interpolate = false,
            });
        double start = 0.5;
        foreach (int[] group in groups)
        {
            double end = start + group.Length;
            model.Annotations.Add(
                new RectangleAnnotation
                {
                    MinimumX = start,
                    MaximumX = end,
                    MinimumY = start,
                    MaximumY = end,
                    Fill = OxyColors.Transparent,
                    Stroke = Plot.Orange,
                    StrokeThickness = 2,
                });
            start = end;
        }

        string boxes = outcome.Result.GroupThreshold is null
            ? "the groups that automatic grouping would find"
            : "the groups";
        string sample = shown.Length < outcome.Result.Inputs.Count ? $" This is a sample of {shown.Length}." : "";
        return Html.Panel(
            "Distances between the inputs",
            $"Split-join distance, from 0 (equal) to 1. Boxes are {boxes}; the table of inputs names the rows.{sample}",
            Plot.ToPicture(model, "inputs", 420));
    }

    private string Table()
    {
        Dictionary<string, long> toConsensus = outcome.Groups
            .SelectMany(group => group.Inputs.Select((input, i) => (input.Name, group.Assessment.InputDistances[i])))
            .ToDictionary();
        IEnumerable<string[]> rows = groups
            .SelectMany((members, group) => members.Select(member => (Input: shown[member], Group: group)))
            .Select((entry, row) =>
                new[]
                {
                    entry.Input.Name,
                    $"{row + 1}",
                    $"{entry.Group}",
                    $"{entry.Input.Partition.CommunityCount:N0}",
                    $"{toConsensus[entry.Input.Name]:N0}",
                });
        return Html.Panel(
            "The inputs",
            "The distance is the number of vertex pairs on which an input and the consensus made from it disagree.",
            ["input", "row", "group", "clusters", "distance"],
            rows);
    }
}
