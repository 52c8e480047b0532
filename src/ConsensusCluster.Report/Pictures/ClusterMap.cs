using System.Numerics;
using ConsensusCluster.Core;
using OxyPlot;
using OxyPlot.Annotations;
using OxyPlot.Axes;
using OxyPlot.Series;

namespace ConsensusCluster.Report;

/// <summary>
/// The largest and most contested clusters as discs, drawn together by the doubtful vertices that they share, with
/// those vertices between them.
/// </summary>
internal sealed class ClusterMap
{
    public const int MostClusters = 40;

    private const int Height = 420;
    private const int Steps = 400;
    private const float Gap = 26;
    private const double GoldenAngle = 2.399963229728653;

    private readonly GroupConsensus solved;
    private readonly int[] clusters;
    private readonly (int Vertex, int Home, int Other)[] doubtful;
    private readonly Vector2[] centres;
    private readonly float[] radii;

    private ClusterMap(GroupConsensus solved, int[] doubtfulVertices)
    {
        this.solved = solved;
        (int Vertex, int Home, int Other)[] contested =
        [
            .. doubtfulVertices
                .Select(vertex => (vertex, solved.Partition[vertex], Other: solved.Assessment.RunnerUp(vertex)))
                .Where(entry => entry.Other >= 0),
        ];
        IEnumerable<int> bySize = Enumerable.Range(0, solved.Partition.CommunityCount);
        IEnumerable<int> byContest = contested.CountBy(entry => (entry.Home, entry.Other))
            .OrderByDescending(pair => pair.Value).SelectMany(pair => new[] { pair.Key.Home, pair.Key.Other });
        clusters =
        [
            .. bySize.Take(MostClusters / 4).Concat(byContest).Concat(bySize).Distinct().Take(MostClusters).Order(),
        ];
        doubtful =
        [
            .. contested.Select(entry =>
                (entry.Vertex, Home: Array.IndexOf(clusters, entry.Home), Other: Array.IndexOf(clusters, entry.Other)))
                .Where(entry => entry.Home >= 0 && entry.Other >= 0),
        ];
        int[] sizes = [.. clusters.Select(cluster => solved.Partition.Sizes[cluster])];
        float total = sizes.Sum();
        radii = [.. sizes.Select(size => Math.Max(8, 120 * MathF.Sqrt(size / total)))];
        centres = [.. sizes.Select((_, cluster) => 60 * MathF.Sqrt(cluster) * Direction(cluster))];
        Arrange();
    }

    /// <summary>The map; null if no doubtful vertex lies between two of its clusters.</summary>
    public static Picture? Draw(GroupConsensus solved, int[] doubtfulVertices, ClusterLabels labels) =>
        new ClusterMap(solved, doubtfulVertices) is { doubtful.Length: > 0 } map ? map.Draw(labels) : null;

    private Picture Draw(ClusterLabels labels)
    {
        // Both axes get the same scale, so that discs stay round.
        Vector2 low = default, high = default;
        for (int cluster = 0; cluster < centres.Length; cluster++)
        {
            low = Vector2.Min(low, centres[cluster] - new Vector2(radii[cluster] + 8));
            high = Vector2.Max(high, centres[cluster] + new Vector2(radii[cluster] + 8));
        }

        Vector2 middle = (low + high) / 2, span = high - low;
        float zoom = Math.Max(0.7f, Math.Max(span.X / Picture.Narrow, span.Y / Height));
        Vector2 reach = new Vector2(Picture.Narrow, Height) / 2 * zoom;
        PlotModel model = Plot.New(
            new LinearAxis
            {
                Position = AxisPosition.Bottom,
                Minimum = middle.X - reach.X,
                Maximum = middle.X + reach.X,
                IsAxisVisible = false,
            },
            new LinearAxis
            {
                Position = AxisPosition.Left,
                Minimum = middle.Y - reach.Y,
                Maximum = middle.Y + reach.Y,
                IsAxisVisible = false,
            });
        (model.Padding, model.PlotMargins, model.PlotAreaBorderThickness) = (default, default(OxyThickness), default);
        for (int cluster = 0; cluster < centres.Length; cluster++)
        {
            model.Annotations.Add(new EllipseAnnotation
            {
                X = centres[cluster].X,
                Y = centres[cluster].Y,
                Width = 2 * radii[cluster],
                Height = 2 * radii[cluster],
                Fill = OxyColor.FromAColor(60, Plot.Blue),
                Stroke = Plot.Blue,
                StrokeThickness = 1,
                Text = labels.Number(clusters[cluster]),
                FontSize = 11,
                Layer = AnnotationLayer.BelowSeries,
            });
        }

        var dots = new ScatterSeries
        {
            MarkerType = MarkerType.Circle,
            MarkerSize = doubtful.Length > 200 ? 1.5 : 2.5,
            MarkerFill = OxyColor.FromAColor(170, Plot.Orange),
        };
        dots.Points.AddRange(doubtful.Select(Place).Select(point => new ScatterPoint(point.X, point.Y)));
        model.Series.Add(dots);
        return Plot.ToPicture(model, "map", Height);
    }

    private static Vector2 Direction(int number) =>
        new((float)Math.Cos(number * GoldenAngle), (float)Math.Sin(number * GoldenAngle));

    // From the rim of its cluster at full confidence to halfway across at one half, scattered a little so that equals
    // show.
    private Vector2 Place((int Vertex, int Home, int Other) entry, int number)
    {
        Vector2 across = centres[entry.Other] - centres[entry.Home];
        float between = across.Length() - radii[entry.Home] - radii[entry.Other];
        float along = radii[entry.Home] + between * (1 - (float)solved.Assessment.Confidence(entry.Vertex));
        return centres[entry.Home] + Vector2.Normalize(across) * along
            + Direction(number) * 9 * MathF.Sqrt(number * 0.7548777f % 1);
    }

    private void Arrange()
    {
        (int, int)[] links =
        [
            .. doubtful.Select(entry => (Math.Min(entry.Home, entry.Other), Math.Max(entry.Home, entry.Other)))
                .Distinct(),
        ];
        for (int step = 0; step < Steps; step++)
        {
            float heat = 1 - (float)step / Steps;
            foreach ((int a, int b) in links)
            {
                Approach(a, b, 0.1f * heat, onlyApart: false);
            }

            for (int a = 0; a < centres.Length; a++)
            {
                // A stronger pull from above and below fills a wide frame.
                centres[a] *= Vector2.One - new Vector2(0.01f, 0.018f) * heat;
                for (int b = 0; b < a; b++)
                {
                    Approach(a, b, 0.5f, onlyApart: true);
                }
            }
        }
    }

    private void Approach(int a, int b, float share, bool onlyApart)
    {
        Vector2 across = centres[b] - centres[a];
        float distance = Math.Max(0.01f, across.Length()), slack = distance - radii[a] - radii[b] - Gap;
        if (slack < 0 || !onlyApart)
        {
            Vector2 shift = across * (share * slack / distance);
            (centres[a], centres[b]) = (centres[a] + shift, centres[b] - shift);
        }
    }
}
