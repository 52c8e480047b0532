namespace ConsensusCluster.Core;

/// <summary>The density of a graph's points. Any number of threads can ask it at once.</summary>
internal sealed class Landscape
{
    private const int VerticesAtATime = 16384;

    private readonly Graph graph;
    private readonly PointSet points;
    private readonly int[] order;
    private readonly Weighing weighing;

    /// <summary>For the <see cref="Points"/> of another landscape.</summary>
    public Landscape(Graph graph, PointSet points, Parallelism parallelism)
        : this(graph, points, Shuffled(points.Count), parallelism)
    {
    }

    private Landscape(Graph graph, PointSet points, int[] order, Parallelism parallelism) =>
        (this.graph, this.points, this.order, weighing) = (graph, points, order, Weighing.Of(graph, parallelism));

    public Graph Graph => graph;

    /// <summary>
    /// The points as they are tested: with their steps filled in, and placed so that distance is plain.
    /// </summary>
    public PointSet Points => points;

    public static Landscape Of(Graph graph, PointSet points, PointMetric metric, Parallelism parallelism)
    {
        PointChecks.RequireFinite(points, parallelism);
        int[] order = Shuffled(points.Count);
        PointSet smooth = Grain.Smooth(points, order, parallelism);
        PointSet placed = metric == PointMetric.Euclidean ? smooth : OnSphere(smooth, metric, parallelism);
        return new Landscape(graph, placed, order, parallelism);
    }

    /// <summary>The rare types that a run has swallowed, and a much finer one has not.</summary>
    public int[][] IslandsIn(Partition run, Partition parts, Parallelism parallelism) =>
        Islands.Of(points, order, run, parts, weighing.Totals(parts, parallelism), parallelism);

    /// <summary>Cuts the islands out of a run, and joins the pieces that no valley parts, on this thread.</summary>
    public Partition Join(Partition run, int[][] islands, CancellationToken cancellation)
    {
        // A copy, so that the run does not keep its labels spelt out.
        int[] labels = run.ToPartialLabels();
        foreach ((int number, int[] island) in islands.Index())
        {
            Array.ForEach(island, vertex => labels[vertex] = run.CommunityCount + number);
        }

        Partition pieces = Partition.FromLabels(labels);
        CommunityWeights weights = weighing.Weigh(pieces, new Parallelism(1, cancellation));
        int[] groupOf = JoiningOf(pieces, weights, cancellation).Run(cancellation);
        return Partition.FromLabels(Sequence.Gather(groupOf, pieces.Labels));
    }

    /// <summary>Moves each boundary to the floor of its valley, and joins the communities that have none.</summary>
    /// <param name="census">The communities.</param>
    /// <param name="leastSize">The moves leave no community smaller than this.</param>
    /// <param name="parallelism">The threads.</param>
    public Populations Settle(Census census, int leastSize, Parallelism parallelism)
    {
        Partition moved = MoveToFloors(census, leastSize, parallelism);
        Census settled = Census.OfSettled(moved, weighing.Weigh(moved, parallelism));
        Joining joining = JoiningOf(moved, settled.Weights, parallelism.Cancellation);
        Census joined = settled.Joined(joining.Run(parallelism.Cancellation));
        int[] finalOf = Nesting.ParentsOf(moved, joined.Partition);
        return new Populations(
            joined,
            [.. joining.Divides.Select(old => new Divide(finalOf[old.First], finalOf[old.Second], old.Valley))]);
    }

    /// <summary>The way between each pair of a partition's communities.</summary>
    public Crossing[] Cross(Partition partition, (int First, int Second)[] pairs, Parallelism parallelism)
    {
        var pieces = new Pieces(partition, order);
        var crossings = new Crossing[pairs.Length];
        parallelism.For(
            pairs.Length,
            () => new ValleyTest(points, pieces),
            (i, test) => crossings[i] = test.Between([pairs[i].First], [pairs[i].Second]));
        return crossings;
    }

    private static int[] Shuffled(int count)
    {
        int[] order = Sequence.UpTo(count);
        new SeededRandom(0).Shuffle(order);
        return order;
    }

    private static PointSet OnSphere(PointSet points, PointMetric metric, Parallelism parallelism)
    {
        var space = new PointSpace(points, metric, parallelism);
        float[] values = new float[checked(points.Count * space.Dimensions)];
        int[] all = Sequence.UpTo(points.Count);
        parallelism.ForSlices(points.Count, VerticesAtATime, (start, end) =>
            space.Read(all.AsSpan(start..end), values.AsSpan(start * space.Dimensions)));
        return new PointSet(values, new string[space.Dimensions]);
    }

    private Joining JoiningOf(Partition partition, CommunityWeights weights, CancellationToken cancellation)
    {
        var pieces = new Pieces(partition, order);
        return new Joining(new ValleyTest(points, pieces), weights, Bridges.Of(points, pieces, weights, cancellation));
    }

    // A graph draws a ragged boundary. A vertex moves if it has an edge across, and lies on the far side of the floor.
    private Partition MoveToFloors(Census census, int leastSize, Parallelism parallelism)
    {
        Partition partition = census.Partition;
        (int, int)[] pairs =
            [.. census.Weights.Links.Where(link => !link.IsInside).Select(link => (link.Earlier, link.Later))];
        Dictionary<(int, int), Crossing> crossings =
            pairs.Zip(Cross(partition, pairs, parallelism)).Where(pair => pair.Second.Valley.Holds).ToDictionary();
        var found = new List<(float Past, int Vertex, int To)>[Parallelism.SliceCount(order.Length, VerticesAtATime)];
        parallelism.ForSlices(order.Length, VerticesAtATime, (start, end) =>
            found[start / VerticesAtATime] = Strays(partition.Labels, crossings, start, end));

        // The farthest move of a vertex comes last, and wins.
        int[] labels = partition.Labels.ToArray(), sizes = partition.Sizes.ToArray();
        foreach ((_, int vertex, int to) in found.SelectMany(moves => moves).Order())
        {
            if (sizes[labels[vertex]] > leastSize)
            {
                sizes[labels[vertex]]--;
                sizes[labels[vertex] = to]++;
            }
        }

        return Partition.Adopt(labels);
    }

    private List<(float Past, int Vertex, int To)> Strays(
        ReadOnlySpan<int> labels, Dictionary<(int, int), Crossing> crossings, int start, int end)
    {
        List<(float, int, int)> strays = [];
        for (int vertex = start; vertex < end; vertex++)
        {
            foreach (int neighbour in graph.EarlierNeighbours(vertex))
            {
                var (first, second) = labels[vertex] < labels[neighbour] ? (vertex, neighbour) : (neighbour, vertex);
                if (labels[first] == labels[second]
                    || !crossings.TryGetValue((labels[first], labels[second]), out Crossing crossing))
                {
                    continue;
                }

                if (crossing.Past(points[first]) is > 0 and float past)
                {
                    strays.Add((past, first, labels[second]));
                }

                if (crossing.Past(points[second]) is < 0 and float before)
                {
                    strays.Add((-before, second, labels[first]));
                }
            }
        }

        return strays;
    }
}
