namespace ConsensusCluster.Testing;

/// <summary>
/// A ring lattice cut into arcs, with a share of each input's labels drawn at random. Nearly every vertex has a
/// signature of its own, so the search folds nothing and takes several rounds.
/// </summary>
internal sealed class NoisyEnsemble
{
    public NoisyEnsemble(int vertexCount, int seed = 1)
    {
        const int Arc = 100, Inputs = 12;
        var random = new Random(seed);
        int arcs = (vertexCount + Arc - 1) / Arc;
        VertexCount = vertexCount;
        Edges =
            [.. Enumerable.Range(0, 4 * vertexCount)
                .Select(edge => (edge / 4, ((edge / 4) + 1 + random.Next(12)) % vertexCount))];
        Labels = [.. Enumerable.Range(0, Inputs).Select(_ =>
            Enumerable.Range(0, vertexCount).Select(vertex => random.Next(5) == 0 ? random.Next(arcs) : vertex / Arc)
                .ToArray())];
    }

    public int VertexCount { get; }

    public (int U, int V)[] Edges { get; }

    public int[][] Labels { get; }
}
