namespace ConsensusCluster.Core.Tests;

/// <summary>Graphs and partitions whose right answer is known.</summary>
internal static class Planted
{
    public static Partition Blocks(int vertices, int size) => Labelled(vertices, vertex => vertex / size);

    public static Partition Labelled(int vertices, Func<int, int> label) =>
        Partition.FromLabels([.. Enumerable.Range(0, vertices).Select(label)]);

    /// <summary>A copy in which a share of the vertices join a random community.</summary>
    public static Partition Noisy(Partition partition, double share, Random random) =>
        Labelled(
            partition.VertexCount,
            vertex => random.NextDouble() < share ? random.Next(partition.CommunityCount) : partition[vertex]);

    public static Partition[] NoisyCopies(Partition partition, int count, double share, Random random) =>
        [.. Enumerable.Range(0, count).Select(_ => Noisy(partition, share, random))];

    /// <summary>Random labels, with any number of communities and some vertices alone.</summary>
    public static Partition Arbitrary(int vertices, Random random)
    {
        int labels = random.Next(1, random.Next(1, vertices + 1) + 1), least = -random.Next(2);
        return Labelled(vertices, _ => random.Next(least, labels));
    }

    public static IEnumerable<(int U, int V)> Pairs(int vertices) =>
        from v in Enumerable.Range(0, vertices) from u in Enumerable.Range(0, v) select (u, v);

    public static Graph RingOfCliques(int cliques, int size) => Graph.FromEdges(
        cliques * size,
        Pairs(cliques * size).Where(pair => pair.U / size == pair.V / size)
            .Concat(
                Enumerable.Range(0, cliques).Select(clique => (clique * size, (((clique + 1) % cliques) * size) + 1))));

    public static IEnumerable<(int U, int V)> Edges(Graph graph) =>
        from v in Enumerable.Range(0, graph.VertexCount) from u in graph.EarlierNeighbours(v).ToArray() select (u, v);

    public static Partition Detect(Graph graph, string spec) =>
        new CommunityDetector(graph).Detect(DetectionPlan.Parse([spec], 1)[0].Run);

    /// <summary>Whether each community is connected by its own edges.</summary>
    public static bool IsConnected(Graph graph, Partition partition)
    {
        var pieces = new DisjointSets(graph.VertexCount);
        int joins = Edges(graph).Count(edge => partition[edge.U] == partition[edge.V] && pieces.Join(edge.U, edge.V));
        return partition.CommunityCount == graph.VertexCount - joins;
    }

    public static double Modularity(Graph graph, Partition partition)
    {
        double inside = Edges(graph).Count(edge => partition[edge.U] == partition[edge.V]);
        return (inside / graph.EdgeCount) - Edges(graph)
            .SelectMany(edge => new[] { partition[edge.U], partition[edge.V] })
            .CountBy(community => community)
            .Sum(ends => Math.Pow(ends.Value / (2.0 * graph.EdgeCount), 2));
    }
}
