using System.Text;
using ConsensusCluster.Core;

namespace ConsensusCluster.Report;

/// <summary>
/// How clusters split from scale to scale: a row of discs for each scale, and a line wherever a cluster draws on one of
/// the row above. After Zappia and Oshlack (2018), "Clustering trees".
/// </summary>
internal sealed class ClusterTree
{
    public const int MostClusters = 45;

    private const int MostRows = 10;
    private const int Width = 1100, Margin = 150, RowHeight = 68;
    private const double LargestRadius = 27, SmallestRadius = 3, LeastRoom = 17;
    private const double LeastShare = 0.1;

    private readonly List<Row> rows = [];
    private readonly int vertices;

    public ClusterTree(ScanResult scan)
    {
        vertices = scan.Recommended.Partition.VertexCount;
        foreach (Scale scale in AroundTheOffers(scan))
        {
            rows.Add(Arrange(scale, rows.LastOrDefault()));
        }
    }

    public string Draw()
    {
        var svg = new StringBuilder($"<svg id=\"tree\" role=\"img\" viewBox=\"0 0 {Width} {rows.Count * RowHeight}\">");
        foreach ((int number, Row row) in rows.Index())
        {
            DrawLabel(svg, row.Scale, Middle(number));
        }

        for (int number = 1; number < rows.Count; number++)
        {
            DrawLinks(svg, rows[number - 1], rows[number], Middle(number));
        }

        foreach ((int number, Row row) in rows.Index())
        {
            DrawDiscs(svg, row, Middle(number));
        }

        return svg.Append("</svg>").ToString();
    }

    private static int Middle(int row) => (row * RowHeight) + (RowHeight / 2);

    private static IEnumerable<Scale> AroundTheOffers(ScanResult scan)
    {
        Scale[] distinct = [.. scan.Scales.GroupBy(scale => scale.Partition)
            .Select(equal => equal.FirstOrDefault(scale => scale.Rank is not null) ?? equal.Last())
            .Where(scale => scale.Rank is not null || scale.Fragments.MainCommunities > 0)
            .OrderBy(scale => scale.Resolution)];
        int[] offers = [.. distinct.Index().Where(entry => entry.Item.Rank is not null).Select(entry => entry.Index)];
        return Enumerable.Range(0, distinct.Length)
            .OrderBy(row => offers.Min(offer => Math.Abs(offer - row)))
            .Take(MostRows).Order().Select(row => distinct[row]);
    }

    private static void DrawLabel(StringBuilder svg, Scale scale, int y)
    {
        if (scale.Rank is not null)
        {
            svg.Append($"<rect class=\"offer\" y=\"{y - 31}\" width=\"{Width}\" height=\"62\" rx=\"6\"/>");
        }

        svg.Append(
            "<text class=\"scale\" x=\"8\" "
                + $"y=\"{y - 3}\">{scale.Resolution}{(scale.Rank is null ? "" : $" · rank_{scale.Rank}")}</text>");
        svg.Append(
            "<text class=\"count\" x=\"8\" "
                + $"y=\"{y + 14}\">{Words.Count(scale.Fragments.MainCommunities, "main cluster")}</text>");
    }

    private static void DrawLinks(StringBuilder svg, Row above, Row row, int y)
    {
        foreach (Link link in row.Links)
        {
            double width = Math.Max(0.8, 0.3 * Math.Min(above.Radii[link.Parent], row.Radii[link.Child]));
            svg.Append(
                $"<line x1=\"{above.Places[link.Parent]:F1}\" y1=\"{y - RowHeight}\" "
                    + $"x2=\"{row.Places[link.Child]:F1}\" y2=\"{y}\"");
            svg.Append($" stroke-width=\"{width:F1}\" opacity=\"{0.1 + (0.6 * link.Share):F2}\"/>");
        }
    }

    private static void DrawDiscs(StringBuilder svg, Row row, int y)
    {
        Partition partition = row.Scale.Partition;
        for (int disc = 0; disc < row.Sizes.Length; disc++)
        {
            bool isRest = disc == row.Shown;
            string kind = isRest ? "rest" : row.Scale.Rank is null ? "plain" : "offered";
            string name = isRest
                ? Words.Count(partition.CommunityCount - row.Shown, "smaller cluster")
                : $"cluster {disc}";
            svg.Append($"<circle class=\"{kind}\" cx=\"{row.Places[disc]:F1}\" cy=\"{y}\" r=\"{row.Radii[disc]:F1}\">");
            svg.Append($"<title>{name}: {Words.Vertices(row.Sizes[disc])}</title></circle>");
            if (!isRest && row.Radii[disc] >= 6.5)
            {
                svg.Append($"<text class=\"number\" x=\"{row.Places[disc]:F1}\" y=\"{y + 3.5}\">{disc}</text>");
            }
        }
    }

    private static List<Link> LinksBetween(Row above, Partition partition, int[] sizes, int shown)
    {
        int[,] shared = new int[above.Shown + 1, shown + 1];
        ReadOnlySpan<int> parents = above.Scale.Partition.Labels, children = partition.Labels;
        for (int vertex = 0; vertex < children.Length; vertex++)
        {
            shared[Math.Min(parents[vertex], above.Shown), Math.Min(children[vertex], shown)]++;
        }

        return
        [
            .. from child in Enumerable.Range(0, shown)
               from parent in Enumerable.Range(0, above.Sizes.Length)
               let share = (double)shared[parent, child] / sizes[child]
               where share >= LeastShare
               select new Link(parent, child, share),
        ];
    }

    // Each disc goes beneath the cluster that gives it most, and gets room by its size, so that lines seldom cross.
    private Row Arrange(Scale scale, Row? above)
    {
        int shown = Math.Min(MostClusters, scale.Fragments.MainCommunities);
        int[] main = scale.Partition.Sizes[..shown].ToArray();
        int[] sizes = main.Sum() < vertices ? [.. main, vertices - main.Sum()] : main;
        List<Link> links = above is null ? [] : LinksBetween(above, scale.Partition, sizes, shown);
        double[] radii =
        [
            .. sizes.Select(size =>
                Math.Clamp(1.5 * LargestRadius * Math.Sqrt((double)size / vertices), SmallestRadius, LargestRadius)),
        ];
        IEnumerable<int> order = Enumerable.Range(0, sizes.Length)
            .OrderBy(disc => disc == shown)
            .ThenBy(disc =>
                links.Where(link => link.Child == disc).MaxBy(link => link.Share) is { } most
                    ? above!.Places[most.Parent]
                    : Width)
            .ThenBy(disc =>
                links.Where(link => link.Child == disc).Sum(link => link.Share * above!.Places[link.Parent]));

        double[] least = [.. radii.Select(radius => Math.Max(LeastRoom, (2 * radius) + 3))];
        double[] places = new double[sizes.Length];
        double spare = Width - Margin - least.Sum(), left = Margin;
        foreach (int disc in order)
        {
            double room = least[disc] + (spare * sizes[disc] / vertices);
            (places[disc], left) = (left + (room / 2), left + room);
        }

        return new Row(scale, shown, sizes, radii, places, links);
    }

    /// <summary>
    /// A disc for each of the <paramref name="Shown"/> largest clusters, and one for all the rest if any.
    /// </summary>
    private sealed record Row(Scale Scale, int Shown, int[] Sizes, double[] Radii, double[] Places, List<Link> Links);

    private sealed record Link(int Parent, int Child, double Share);
}
