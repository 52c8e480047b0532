using ConsensusCluster.Core;

namespace ConsensusCluster.Report;

/// <summary>
/// How clusters split from scale to scale: a row of discs for each scale, and a line wherever a cluster draws on one of
/// the row above. After Zappia and Oshlack (2018), "Clustering trees".
/// </summary>
internal sealed class ClusterTree
{
    private const int MostClusters = 45, MostRows = 10;
    private const int Width = Picture.Wide, Margin = 150, RowHeight = 68;
    private const double LargestRadius = 27, SmallestRadius = 3, LeastRoom = 17;
    private const double LeastShare = 0.1;

    private readonly List<Row> rows = [];
    private readonly Canvas canvas = new();
    private readonly ConsensusOutcome outcome;
    private readonly int vertices;

    private ClusterTree(ConsensusOutcome outcome)
    {
        (this.outcome, vertices) = (outcome, outcome.Main.Partition.VertexCount);
        foreach (Scale scale in AroundTheOffers(outcome.Scan!))
        {
            rows.Add(Arrange(scale, rows.LastOrDefault()));
        }
    }

    /// <summary>The tree of a scan; null if it has only one distinct scale.</summary>
    public static Picture? Draw(ConsensusOutcome outcome) =>
        new ClusterTree(outcome) is { rows.Count: > 1 } tree ? tree.Draw() : null;

    private static int Middle(int row) => (row * RowHeight) + (RowHeight / 2);

    private static IEnumerable<Scale> AroundTheOffers(ScanResult scan)
    {
        Scale[] distinct = [.. scan.Scales.GroupBy(scale => scale.Partition)
            .Select(equal => equal.FirstOrDefault(scale => scale.Rank is not null) ?? equal.Last())
            .Where(scale => scale.Rank is not null || scale.Fragments.MainCommunities > 0)
            .OrderBy(scale => (scale.Resolution, scale.Partition.CommunityCount))];
        int[] offers = [.. distinct.Index().Where(entry => entry.Item.Rank is not null).Select(entry => entry.Index)];
        return Enumerable.Range(0, distinct.Length)
            .OrderBy(row => offers.Min(offer => Math.Abs(offer - row)))
            .Take(MostRows).Order().Select(row => distinct[row]);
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

    private Picture Draw()
    {
        foreach ((int number, Row row) in rows.Index())
        {
            DrawLabel(row.Scale, Middle(number));
        }

        for (int number = 1; number < rows.Count; number++)
        {
            DrawLinks(rows[number - 1], rows[number], Middle(number));
        }

        foreach ((int number, Row row) in rows.Index())
        {
            DrawDiscs(row, Middle(number));
        }

        return canvas.ToPicture("tree", Width, rows.Count * RowHeight);
    }

    private void DrawLabel(Scale scale, int y)
    {
        if (scale.Rank is not null)
        {
            canvas.Box(0, y - (RowHeight / 2) + 3, Width, RowHeight - 6, Colours.PaleOrange);
        }

        string[] name =
            [outcome.Scan!.IsByValleys ? "" : $"{scale.Resolution}", scale.Rank is null ? "" : $"rank_{scale.Rank}"];
        canvas.Text(8, y - 8, string.Join(" · ", name.Where(part => part.Length > 0)));
        canvas.Text(8, y + 9, Words.Count(scale.Partition.CommunityCount, "cluster"), fill: Colours.Faint);
    }

    private void DrawLinks(Row above, Row row, int y)
    {
        foreach ((int parent, int child, double share) in row.Links)
        {
            double width = Math.Max(0.8, 0.3 * Math.Min(above.Radii[parent], row.Radii[child]));
            canvas.Line(
                (above.Places[parent], y - RowHeight), (row.Places[child], y), Colours.Ink, width, 0.1 + (0.6 * share));
        }
    }

    private void DrawDiscs(Row row, int y)
    {
        Scale scale = row.Scale;
        ClusterNames? names = scale.Rank == 1 ? outcome.Answers[0].Names : outcome.Within?.Name(scale.Partition);
        string colour = scale.Rank is null ? Colours.Blue : Colours.Orange;
        for (int disc = 0; disc < row.Shown; disc++)
        {
            string number = $"{names?.Numbers[disc] ?? disc}";
            string tip = $"cluster {number}: {Words.Vertices(row.Sizes[disc])}";
            bool isHollow = disc < scale.Reasons.Count && scale.Reasons[disc].HasValley == false;
            (string fill, string ink) = isHollow ? (Colours.White, colour) : (colour, Colours.White);
            canvas.Disc(row.Places[disc], y, row.Radii[disc], fill, ink, tip);

            // A number too large for its disc stands below it.
            bool fits = 2 * row.Radii[disc] >= Math.Max(Canvas.FontSize, Canvas.Room([number]));
            double drop = fits ? 0 : row.Radii[disc] + (0.6 * Canvas.FontSize);
            canvas.Text(row.Places[disc], y + drop, number, Anchor.Middle, fits ? ink : Colours.Faint);
        }

        if (row.Sizes.Length > row.Shown)
        {
            string rest = Words.Count(scale.Partition.CommunityCount - row.Shown, "smaller cluster");
            canvas.Disc(row.Places[^1], y, row.Radii[^1], Colours.Grey, Colours.White,
                $"{rest}: {Words.Vertices(row.Sizes[^1])}");
        }
    }

    // Each disc goes beneath the cluster that gives it most, and gets room by its size, so that lines seldom cross.
    private Row Arrange(Scale scale, Row? above)
    {
        int worthShowing = scale.Rank is null ? scale.Fragments.MainCommunities : scale.Partition.CommunityCount;
        int shown = Math.Min(MostClusters, worthShowing);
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
