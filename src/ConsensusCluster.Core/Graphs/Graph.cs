namespace ConsensusCluster.Core;

/// <summary>An immutable undirected graph without self-loops or repeated edges, on vertices numbered from 0.</summary>
public sealed class Graph : EdgeSource
{
    // Each collector has a part-filled chunk for every block, so many would waste memory.
    private const int MostCollectors = 32;

    internal Graph(AdjacencyRows earlier) => Earlier = earlier;

    /// <summary>The number of vertices.</summary>
    public int VertexCount => Earlier.RowCount;

    /// <summary>The number of edges, each counted once.</summary>
    public long EdgeCount => Earlier.EntryCount;

    /// <summary>Whether the edges carry weights. Only community detection uses them.</summary>
    public bool IsWeighted => Earlier.IsWeighted;

    /// <summary>Each edge once, in the row of its later vertex.</summary>
    internal AdjacencyRows Earlier { get; }

    internal override int Order => VertexCount;

    internal override long ExpectedEdges => EdgeCount;

    /// <summary>Makes an unweighted graph. <see cref="GraphBuilder"/> takes weights too.</summary>
    public static Graph FromEdges(int vertexCount, IEnumerable<(int U, int V)> edges)
    {
        var builder = new GraphBuilder();
        foreach ((int u, int v) in edges)
        {
            builder.Add(u, v);
        }

        return builder.Build(vertexCount);
    }

    /// <summary>
    /// The neighbours with a smaller number than the vertex, ascending. Over all vertices, each edge once.
    /// </summary>
    public ReadOnlySpan<int> EarlierNeighbours(int vertex) => Earlier[vertex];

    /// <summary>The weights of the edges to <see cref="EarlierNeighbours"/>; empty in an unweighted graph.</summary>
    public ReadOnlySpan<float> EarlierWeights(int vertex) => Earlier.WeightsOf(vertex);

    internal override Graph Load(Parallelism parallelism) => this;

    internal override void ReadEdges(Func<EdgeHandler> handlerForThread, Parallelism parallelism)
    {
        int blocks = Parallelism.SliceCount(VertexCount, AdjacencyRows.BlockSize);
        parallelism.For(blocks, () => (Handler: handlerForThread(), Batch: new Edge[4096]), (block, lane) =>
        {
            int count = 0, first = block * AdjacencyRows.BlockSize;
            for (int vertex = first; vertex - first < Math.Min(AdjacencyRows.BlockSize, VertexCount - first); vertex++)
            {
                foreach (int neighbour in Earlier[vertex])
                {
                    lane.Batch[count++] = new Edge(vertex, neighbour);
                    if (count == lane.Batch.Length)
                    {
                        lane.Handler(lane.Batch);
                        count = 0;
                    }
                }
            }

            lane.Handler(lane.Batch.AsSpan(0, count));
        });
    }

    /// <summary>Builds rows that hold every neighbour of each vertex.</summary>
    internal AdjacencyRows BothDirections(Parallelism parallelism)
    {
        // Only the later neighbours are collected. Slices that are taken in order leave them sorted.
        int slice = Math.Max(AdjacencyRows.BlockSize, Parallelism.SliceCount(VertexCount, MostCollectors));
        var collectors = new RowCollector[Parallelism.SliceCount(VertexCount, slice)];
        parallelism.ForSlices(VertexCount, slice, (start, end) =>
        {
            RowCollector collector = collectors[start / slice] = new RowCollector(IsWeighted);
            for (int vertex = start; vertex < end; vertex++)
            {
                ReadOnlySpan<int> row = Earlier[vertex];
                ReadOnlySpan<float> weights = Earlier.WeightsOf(vertex);
                for (int i = 0; i < row.Length; i++)
                {
                    collector.Add(row[i], vertex, weights.IsEmpty ? 1 : weights[i]);
                }
            }
        });
        return RowSorter.Append(Earlier, collectors, parallelism);
    }
}
