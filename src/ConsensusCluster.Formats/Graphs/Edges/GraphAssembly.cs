using ConsensusCluster.Core;

namespace ConsensusCluster.Formats;

/// <summary>Gathers the edges of one reading into a graph in memory.</summary>
internal sealed class GraphAssembly
{
    private readonly InputRequest request;
    private readonly List<GraphBuilder> builders = [];
    private readonly List<KeptEdges> kept = [];

    public GraphAssembly(string file, InputRequest request)
    {
        this.request = request;
        Sinks = new EdgeSinks(file, WeightRules.Of(request), SumsRepeats(request) ? Keep : Collect);
    }

    public EdgeSinks Sinks { get; }

    /// <summary>Where the user ignores the weights, a sum counts how often an edge is listed.</summary>
    public static bool SumsRepeats(InputRequest request) =>
        request.Repeats == RepeatedEdges.Sum && (request.KeepWeights || request.IgnoreWeights);

    /// <summary>Builds the graph, once <see cref="Sinks"/> are finished.</summary>
    /// <param name="vertexCount">The number of vertices.</param>
    /// <param name="map">The final number of each vertex of the file; null if they are the same.</param>
    public Graph Build(int vertexCount, int[]? map)
    {
        int listed = map?.Length ?? vertexCount;
        if (kept.Count > 0)
        {
            RepeatSums.Add(kept, listed, Collect, new Parallelism(request.Threads));
        }

        Graph graph = GraphBuilder.Combine(listed, builders, request.Threads);
        return map is null ? graph : Renumber(graph, vertexCount, map);
    }

    /// <summary>Adds edges up to the first that has a weight, and returns how many.</summary>
    private static int AddUnweighted(Span<RawEdge> edges, GraphBuilder builder)
    {
        int count = 0;
        for (; count < edges.Length && edges[count].Weight == 1; count++)
        {
            builder.Add(edges[count].U, edges[count].V);
        }

        return count;
    }

    private BatchHandler Keep()
    {
        kept.Add(new KeptEdges());
        return kept[^1].Add;
    }

    // Weights take memory only where they differ from 1.
    private BatchHandler Collect()
    {
        GraphBuilder plain = Register(new GraphBuilder());
        GraphBuilder? weighted = null;
        return edges =>
        {
            int count = AddUnweighted(edges, plain);
            foreach ((int u, int v, float weight) in edges[count..])
            {
                (weight == 1 ? plain : weighted ??= Register(new GraphBuilder(weighted: true))).Add(u, v, weight);
            }
        };
    }

    private GraphBuilder Register(GraphBuilder builder)
    {
        lock (builders)
        {
            builders.Add(builder);
        }

        return builder;
    }

    private Graph Renumber(Graph graph, int vertexCount, int[] map)
    {
        var builder = new GraphBuilder(graph.IsWeighted);
        for (int vertex = 0; vertex < graph.VertexCount; vertex++)
        {
            ReadOnlySpan<int> neighbours = graph.EarlierNeighbours(vertex);
            ReadOnlySpan<float> weights = graph.EarlierWeights(vertex);
            for (int i = 0; i < neighbours.Length; i++)
            {
                builder.Add(map[vertex], map[neighbours[i]], weights.IsEmpty ? 1 : weights[i]);
            }
        }

        return builder.Build(vertexCount, request.Threads);
    }
}
