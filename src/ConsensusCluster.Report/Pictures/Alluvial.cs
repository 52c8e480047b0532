using ConsensusCluster.Core;

namespace ConsensusCluster.Report;

/// <summary>
/// Clusters through time: a bar for each cluster of a slice, and a band for the vertices that go from one bar to one
/// of the next slice. A cluster keeps its colour and its place among the others, next to those it trades with.
/// </summary>
internal sealed class Alluvial
{
    public const int MostSlices = 40, MostClusters = 60;

    /// <summary>The widest bands between two slices; more would bury each other.</summary>
    private const int MostBands = 90;

    private const int Height = 620, Margin = 10, BarWidth = 7;

    /// <summary>The share of the height that parts the bars.</summary>
    private const double Air = 0.22;

    private readonly TrackedSlice[] slices;

    /// <summary>The clusters that have a lane of their own. All others share one more.</summary>
    private readonly int[] clusters;
    private readonly Dictionary<int, int> laneOf;
    private readonly int[][] sizes;
    private readonly List<Band>[] bands;
    private readonly int[] order;

    public Alluvial(IReadOnlyList<TrackedSlice> all)
    {
        int count = Math.Min(all.Count, MostSlices);
        slices = [.. Enumerable.Range(0, count).Select(at => all[at * (all.Count - 1) / Math.Max(1, count - 1)])];
        clusters = [.. slices.SelectMany(slice => slice.Clusters.ToArray()).CountBy(cluster => cluster)
            .OrderBy(total => (-total.Value, total.Key)).Take(MostClusters).Select(total => total.Key)];
        laneOf = clusters.Index().ToDictionary(lane => lane.Item, lane => lane.Index);
        sizes = Array.ConvertAll(slices, SizesOf);
        bands = [.. slices.Zip(slices.Skip(1), BandsBetween)];
        long[,] trade = new long[Rest + 1, Rest + 1];
        foreach (Band band in bands.SelectMany(step => step))
        {
            trade[band.From, band.To] += band.Vertices;
        }

        order = [.. Seriation.Order(Rest, (a, b) => -(trade[a, b] + trade[b, a])), Rest];
    }

    /// <summary>Whether some clusters are drawn together, in grey.</summary>
    public bool HasRest => Array.Exists(sizes, slice => slice[Rest] > 0);

    private int Rest => clusters.Length;

    public Picture Draw()
    {
        var canvas = new Canvas();
        double left = Margin + Canvas.Room(clusters.Select(cluster => $"{cluster}"));
        double step = (Picture.Wide - (2 * left) - BarWidth) / Math.Max(1, slices.Length - 1);
        double scale = Height * (1 - Air) / slices.Max(slice => slice.Vertices.Length);
        double gap = Height * Air / sizes.Max(slice => slice.Count(size => size > 0));
        double[][] tops = Array.ConvertAll(sizes, slice => Stack(slice, scale, gap));
        for (int slice = 0; slice < bands.Length; slice++)
        {
            DrawBands(canvas, slice, (X(slice) + BarWidth, X(slice + 1)), tops, scale);
        }

        for (int slice = 0; slice < slices.Length; slice++)
        {
            DrawBars(canvas, slice, X(slice), tops[slice], scale);
        }

        // Times lie level if there is room between the slices and at the edges.
        double room = Canvas.Room(slices.Select(slice => slice.Time)), below = Height + (2 * Margin);
        bool isLevel = room < Math.Min(step, 2 * left);
        Action<double, double, string, Anchor> write = isLevel ? canvas.Label : canvas.Upright;
        foreach ((int at, TrackedSlice slice) in slices.Index())
        {
            write(X(at) + (BarWidth / 2.0), below, slice.Time, isLevel ? Anchor.Middle : Anchor.End);
        }

        return canvas.ToPicture("alluvial", Picture.Wide, below + Margin + (isLevel ? 0 : room));

        double X(int slice) => left + (slice * step);
    }

    private int LaneOf(int cluster) => laneOf.GetValueOrDefault(cluster, Rest);

    private string ColourOf(int lane) => lane == Rest ? Colours.Grey : Colours.Category(Array.IndexOf(order, lane));

    private string NameOf(int lane) => lane == Rest ? "smaller clusters" : $"cluster {clusters[lane]}";

    private int[] SizesOf(TrackedSlice slice)
    {
        int[] counts = new int[Rest + 1];
        foreach (int cluster in slice.Clusters.Span)
        {
            counts[LaneOf(cluster)]++;
        }

        return counts;
    }

    private List<Band> BandsBetween(TrackedSlice before, TrackedSlice after)
    {
        var counts = new Dictionary<(int From, int To), int>();
        for (int at = 0; at < before.Vertices.Length; at++)
        {
            if (after.Vertices.Span.BinarySearch(before.Vertices.Span[at]) is >= 0 and int later)
            {
                (int, int) lanes = (LaneOf(before.Clusters.Span[at]), LaneOf(after.Clusters.Span[later]));
                counts[lanes] = counts.GetValueOrDefault(lanes) + 1;
            }
        }

        return [.. counts.OrderBy(band => (-band.Value, band.Key)).Take(MostBands)
            .Select(band => new Band(band.Key.From, band.Key.To, band.Value))];
    }

    /// <summary>The top of each lane's bar, with the slice's bars in the middle of the height.</summary>
    private double[] Stack(int[] slice, double scale, double gap)
    {
        double[] tops = new double[slice.Length];
        double y = Margin + ((Height - (scale * slice.Sum()) - (gap * (slice.Count(size => size > 0) - 1))) / 2);
        foreach (int lane in order.Where(lane => slice[lane] > 0))
        {
            (tops[lane], y) = (y, y + (scale * slice[lane]) + gap);
        }

        return tops;
    }

    // In this order, the bands of one bar do not cross each other at either end.
    private void DrawBands(Canvas canvas, int slice, (double From, double To) x, double[][] tops, double scale)
    {
        double[] leaving = [.. tops[slice]], arriving = [.. tops[slice + 1]];
        foreach ((int from, int to, int vertices) in bands[slice]
            .OrderBy(band => (tops[slice][band.From], tops[slice + 1][band.To])))
        {
            string? tip = from == to ? null : $"{vertices:N0} from {NameOf(from)} to {NameOf(to)}";
            canvas.Ribbon((x.From, leaving[from]), (x.To, arriving[to]), scale * vertices, ColourOf(from), tip);
            leaving[from] += scale * vertices;
            arriving[to] += scale * vertices;
        }
    }

    // A cluster is numbered where it starts and in the last slice, if its bar is tall enough.
    private void DrawBars(Canvas canvas, int slice, double x, double[] tops, double scale)
    {
        const double LeastNumbered = 0.6 * Canvas.FontSize;
        foreach (int lane in order.Where(lane => sizes[slice][lane] > 0))
        {
            double height = scale * sizes[slice][lane], middle = tops[lane] + (height / 2);
            canvas.Box(x, tops[lane], BarWidth, height, ColourOf(lane), $"{NameOf(lane)}: {sizes[slice][lane]:N0}");
            if (lane == Rest || height < LeastNumbered)
            {
                continue;
            }

            if (slice == slices.Length - 1)
            {
                canvas.Text(x + BarWidth + 3, middle, $"{clusters[lane]}");
            }
            else if (slice == 0 || sizes[slice - 1][lane] == 0)
            {
                canvas.Text(x - 3, middle, $"{clusters[lane]}", Anchor.End);
            }
        }
    }

    private sealed record Band(int From, int To, int Vertices);
}
