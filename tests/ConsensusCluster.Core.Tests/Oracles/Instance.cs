namespace ConsensusCluster.Core.Tests;

/// <summary>
/// A graph and input labels as plain arrays, with the paper's pair-by-pair definitions. A negative label is absent.
/// </summary>
internal sealed record Instance(int VertexCount, (int U, int V)[] Edges, int[][] Inputs)
{
    public IEnumerable<int> Vertices => Enumerable.Range(0, VertexCount);

    public IEnumerable<(int U, int V)> Pairs => Vertices.SelectMany(v => Enumerable.Range(0, v).Select(u => (u, v)));

    /// <summary>
    /// Noisy copies of a planted partition: from little noise, where most fold, to nothing but noise.
    /// </summary>
    public static Instance OfSize(Random random, int n, int inputCount)
    {
        int communities = random.Next(1, 7);
        double noise = random.GetItems([0.01, 0.05, 0.2, 0.4, 1.0], 1)[0];
        int spareLabels = random.GetItems([1, 3, 4 * n], 1)[0];
        int[] planted = [.. Enumerable.Range(0, n).Select(_ => random.Next(communities))];
        int[] NoisyCopy()
        {
            int[] merged =
                [.. Enumerable.Range(0, communities).Select(c => random.Next(5) == 0 ? random.Next(communities) : c)];
            return [.. planted.Select(
                c => random.NextDouble() < noise ? random.Next(communities + spareLabels) : merged[c])];
        }

        (int, int)[] edges = [.. Enumerable.Range(0, random.Next(5 * n)).Select(_ => (random.Next(n), random.Next(n)))];
        return new Instance(n, edges, [.. Enumerable.Range(0, inputCount).Select(_ => NoisyCopy())]);
    }

    public Graph Graph() => Core.Graph.FromEdges(VertexCount, Edges);

    public Ensemble Ensemble() => new(Inputs.Select(labels => Partition.FromPartialLabels(labels)));

    public int Joining(int u, int v) => Inputs.Count(labels => labels[u] >= 0 && labels[u] == labels[v]);

    public int Judging(int u, int v) => Inputs.Count(labels => labels[u] >= 0 && labels[v] >= 0);

    public int Parting(int u, int v) => Judging(u, v) - Joining(u, v);

    /// <summary>Leaves about this share of the vertices out of each input.</summary>
    public Instance Subsampled(Random random, double share) => this with
    {
        Inputs = [.. Inputs.Select(
            labels => Array.ConvertAll(labels, label => random.NextDouble() < share ? -1 : label))],
    };

    public IEnumerable<int> Neighbours(int vertex) =>
        Edges.Where(edge => edge.U == vertex || edge.V == vertex).Select(edge => edge.U + edge.V - vertex)
            .Where(other => other != vertex);

    public long TotalDistance(IReadOnlyList<int> labels) =>
        Pairs.Sum(pair => (long)(labels[pair.U] == labels[pair.V] ? Parting(pair.U, pair.V) : Joining(pair.U, pair.V)));

    public long TotalDistance(Partition partition) => TotalDistance(partition.Labels.ToArray());

    /// <summary>The paper's sum over the members of both communities, with a share in place of one half.</summary>
    public decimal Gain(IReadOnlyList<int> labels, int vertex, int target, decimal share = 0.5m) => Vertices
        .Where(other => other != vertex && (labels[other] == target) != (labels[other] == labels[vertex]))
        .Sum(other => (labels[other] == target ? 1 : -1) * (Joining(vertex, other) - share * Judging(vertex, other)));
}
