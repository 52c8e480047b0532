using System.Globalization;

namespace ConsensusCluster.Core;

/// <summary>
/// Cuts a job down to some clusters of an earlier result, and puts its answer back among the others. As with scanpy's
/// <c>restrict_to</c>, the chosen clusters are divided together, and the parts of cluster 3 are 3,0 and 3,1.
/// </summary>
internal sealed class Subclustering
{
    private readonly Annotation earlier;
    private readonly int[] numberOfLevel;

    // Each vertex's place among the chosen ones, or -1.
    private readonly int[] places;

    public Subclustering(Annotation earlier, IReadOnlyList<string> clusters)
    {
        (this.earlier, Clusters) = (earlier, [.. clusters.Distinct()]);
        if (Clusters.Count == 0)
        {
            throw Refusal.Of($"name the clusters to divide with {Setting.Option("cluster")}");
        }

        ReadOnlySpan<int> codes = earlier.Codes.Span;
        bool[] isChosen = [.. earlier.Levels.Select(Clusters.Contains)];
        List<int> vertices = [];
        HashSet<int> met = [];
        places = new int[codes.Length];
        for (int vertex = 0; vertex < codes.Length; vertex++)
        {
            places[vertex] = -1;
            if (codes[vertex] >= 0 && isChosen[codes[vertex]])
            {
                places[vertex] = vertices.Count;
                vertices.Add(vertex);
                met.Add(codes[vertex]);
            }
        }

        if (Clusters.Except(met.Select(code => earlier.Levels[code])).FirstOrDefault() is string unknown)
        {
            throw Refusal.Of($"no vertex is in a cluster '{unknown}' of {Setting.Option("within")}, "
                + $"whose clusters are {Words.Examples(earlier.Levels, most: 6)}");
        }

        Vertices = [.. vertices];
        int[] numbers = [.. earlier.Levels.Select(NumberIn)];
        numberOfLevel = numbers.Contains(-1) ? Sequence.UpTo(numbers.Length) : numbers;
    }

    /// <summary>The labels of the clusters to divide.</summary>
    public IReadOnlyList<string> Clusters { get; }

    /// <summary>Their vertices, ascending. The job's vertex <c>i</c> is the user's <c>Vertices[i]</c>.</summary>
    public int[] Vertices { get; }

    /// <summary>The vertices of all clusters.</summary>
    public int VertexCount => places.Length;

    public Graph Restrict(Graph graph, int threads)
    {
        var builder = new GraphBuilder(graph.IsWeighted);
        foreach (int vertex in Vertices)
        {
            ReadOnlySpan<int> neighbours = graph.EarlierNeighbours(vertex);
            ReadOnlySpan<float> weights = graph.EarlierWeights(vertex);
            for (int i = 0; i < neighbours.Length; i++)
            {
                if (places[neighbours[i]] is >= 0 and int other)
                {
                    builder.Add(places[vertex], other, weights.IsEmpty ? 1 : weights[i]);
                }
            }
        }

        return builder.Build(Vertices.Length, threads);
    }

    public Partition Restrict(Partition partition) =>
        Partition.FromPartialLabels(Sequence.Gather(partition.ToPartialLabels(), Vertices));

    /// <summary>Numbers that no earlier cluster has, and labels that name the cluster that was divided.</summary>
    public ClusterNames Name(Partition parts)
    {
        (int first, string parent) = (numberOfLevel.Max() + 1, string.Join('-', Clusters));
        IEnumerable<int> all = Enumerable.Range(0, parts.CommunityCount);
        return new ClusterNames([.. all.Select(part => first + part)], [.. all.Select(part => $"{parent},{part}")]);
    }

    /// <summary>A column of the chosen vertices, as one of all vertices. The others have no value.</summary>
    public TableColumn Spread(TableColumn column) => column.Select(places);

    /// <summary>A column of clusters, in which the other vertices keep their earlier one.</summary>
    public WholeColumn SpreadAmongEarlier(WholeColumn column) => new(column.Name, Merge(column.Values, numberOfLevel));

    /// <summary>A column of labels, in which the other vertices keep their earlier one.</summary>
    public TextColumn SpreadAmongEarlier(TextColumn column)
    {
        int[] shifted = [.. Enumerable.Range(column.Levels.Count, earlier.Levels.Count)];
        return new TextColumn(column.Name, Merge(column.Codes, shifted), [.. column.Levels, .. earlier.Levels]);
    }

    // Large numbers are names, such as dates, and leave no room for new ones.
    private static int NumberIn(string label) =>
        label.Length < 10 && int.TryParse(label, NumberStyles.None, CultureInfo.InvariantCulture, out int number)
            && (label == "0" || label[0] != '0') ? number : -1;

    private int[] Merge(ReadOnlyMemory<int> ofChosen, int[] ofLevel)
    {
        int[] merged = Sequence.Gather(ofLevel, earlier.Codes.Span);
        for (int place = 0; place < Vertices.Length; place++)
        {
            merged[Vertices[place]] = ofChosen.Span[place];
        }

        return merged;
    }
}
