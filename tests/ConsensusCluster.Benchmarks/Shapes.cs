using ConsensusCluster.Core;
using ConsensusCluster.Formats;

namespace ConsensusCluster.Benchmarks;

/// <summary>Synthetic inputs of any size, each with 16 partitions, but for "knn", which is a graph alone.</summary>
internal static class Shapes
{
    private const int Inputs = 16;
    private const int Communities = 24;
    private const int EdgesPerVertex = 20;
    private const int Reach = 1000;

    public static Case Make(string shape, int n)
    {
        var random = new Random(1);
        int side = (int)Math.Sqrt(n);
        return shape switch
        {
            "knn" => new(NearestNeighbours.Make(n), []),
            "planted" => Ring(n, random, noise: 0),
            "own-signatures" => Ring(n, random, noise: 0.2),
            "singletons" => Ring(n, random, noise: 0) with { Partitions = Each(n, (_, vertex) => vertex) },
            "random-labels" =>
                Ring(n, random, noise: 0) with { Partitions = Each(n, (_, _) => random.Next(Communities)) },
            "path" => new(Path(n), Each(n, (_, _) => 0)),
            "grid" => new(Grid(side), Each(side * side, (_, _) => 0)),
            "star" =>
                new(Graph.FromEdges(n, Enumerable.Range(1, n - 1).Select(leaf => (0, leaf))), Each(n, (_, _) => 0)),

            // One input's random labels keep neighbours from folding, so the boundaries really creep.
            "noisy-path" => new(Path(n), Each(n, (input, _) => input == 0 ? random.Next(100) : 0)),
            "noisy-grid" => new(Grid(side), Each(side * side, (input, _) => input == 0 ? random.Next(100) : 0)),
            _ => throw new ArgumentException($"Unknown shape '{shape}'.", nameof(shape)),
        };
    }

    // Like a nearest-neighbour graph with Leiden runs: vertices lie on a ring in random order and have edges nearby.
    // Each input cuts the ring at slightly other places, with frayed borders, and leaves out some of the cuts.
    private static Case Ring(int n, Random random, double noise)
    {
        int[] vertexAt = [.. Enumerable.Range(0, n)];
        random.Shuffle(vertexAt);
        var edges = new GraphBuilder();
        int[] placeOf = new int[n];
        for (int place = 0; place < n; place++)
        {
            placeOf[vertexAt[place]] = place;
            for (int edge = 0; edge < EdgesPerVertex; edge++)
            {
                edges.Add(vertexAt[place], vertexAt[(place + 1 + random.Next(Reach)) % n]);
            }
        }

        int[][] cuts = [.. Enumerable.Range(0, Inputs).Select(_ => Enumerable.Range(1, Communities - 1)
            .Where(_ => random.Next(8) > 0).Select(cut => (int)((cut + 0.1 * random.NextDouble()) * n / Communities))
                .ToArray())];
        return new Case(edges.Build(n), Each(n, (input, vertex) =>
        {
            int found = Array.BinarySearch(cuts[input], placeOf[vertex] + random.Next(n / 2000 + 1));
            return random.NextDouble() < noise ? random.Next(Communities) : found < 0 ? ~found : found;
        }));
    }

    private static Graph Path(int n) =>
        Graph.FromEdges(n, Enumerable.Range(1, n - 1).Select(vertex => (vertex - 1, vertex)));

    private static Graph Grid(int side) => Graph.FromEdges(
        side * side,
        Enumerable.Range(0, side * side)
            .SelectMany(v => new[] { (v, v % side == 0 ? v : v - 1), (v, v < side ? v : v - side) }));

    private static Partition[] Each(int n, Func<int, int, int> label) =>
        [.. Enumerable.Range(0, Inputs)
            .Select(input => Partition.FromLabels([.. Enumerable.Range(0, n).Select(vertex => label(input, vertex))]))];
}

/// <summary>A graph and its partitions.</summary>
internal sealed record Case(Graph Graph, Partition[] Partitions)
{
    /// <summary>Writes PREFIX.0, PREFIX.1, ... and last PREFIX.mtx, in pamcon's formats.</summary>
    public void Write(string prefix)
    {
        for (int input = 0; input < Partitions.Length; input++)
        {
            ResultWriter.Write(
                $"{prefix}.{input}", ResultFormat.Clusters, Partitions[input], VertexIds.Range(Graph.VertexCount));
        }

        MatrixMarketWriter.Write($"{prefix}.mtx", Graph);
    }
}
