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

    /// <summary>
    /// Numbers that no earlier cluster has, and labels that name the cluster that was divided. A result to match
    /// overrules both, for the kept clusters too.
    /// </summary>
    public ClusterNames Name(Partition parts, Annotation? match = null)
    {
        (int first, string parent) = (numberOfLevel.Max() + 1, string.Join('-', Clusters));
        int[] all = Sequence.UpTo(parts.CommunityCount);
        int[] numbers = [.. numberOfLevel, .. all.Select(part => first + part)];
        string?[] labels = [.. earlier.Levels, .. all.Select(part => $"{parent},{part}")];
        IReadOnlyList<Finding> findings = match is null ? [] : Rename(numbers, labels, parts, match);

        // Python and R show the labels alone, so no two clusters may share one.
        HashSet<string> taken = [];
        foreach (int cluster in Enumerable.Range(0, labels.Length).Where(cluster => !WasDivided(cluster)))
        {
            labels[cluster] += taken.Add(labels[cluster]!) ? "" : $" ({numbers[cluster]})";
        }

        int kept = numberOfLevel.Length;
        return new ClusterNames(numbers[kept..], labels[kept..])
        {
            Kept = new ClusterNames(numbers[..kept], labels[..kept]),
            Findings = findings,
        };
    }

    /// <summary>A column of the chosen vertices, as one of all vertices. The others have no value.</summary>
    public TableColumn Spread(TableColumn column) => column.Select(places);

    /// <summary>
    /// Each vertex's cluster among the earlier ones, followed by the parts. It is negative if the vertex had none.
    /// </summary>
    public int[] Merge(Partition parts)
    {
        int[] merged = earlier.Codes.ToArray();
        for (int place = 0; place < Vertices.Length; place++)
        {
            merged[Vertices[place]] = earlier.Levels.Count + parts[place];
        }

        return merged;
    }

    // Large numbers are names, such as dates, and leave no room for new ones.
    private static int NumberIn(string label) =>
        label.Length < 10 && int.TryParse(label, NumberStyles.None, CultureInfo.InvariantCulture, out int number)
            && (label == "0" || label[0] != '0') ? number : -1;

    private bool WasDivided(int cluster) =>
        cluster < earlier.Levels.Count && Clusters.Contains(earlier.Levels[cluster]);

    private IReadOnlyList<Finding> Rename(int[] numbers, string?[] labels, Partition parts, Annotation match)
    {
        int[] merged = Merge(parts);
        Partition whole = Partition.FromPartialLabels(merged);
        var names = ClusterNames.Of(whole, match);
        for (int vertex = 0; vertex < merged.Length; vertex++)
        {
            if (merged[vertex] is >= 0 and int cluster)
            {
                numbers[cluster] = names.Numbers[whole[vertex]];
                labels[cluster] = names.Labels?[whole[vertex]] ?? labels[cluster];
            }
        }

        return names.Findings;
    }
}
