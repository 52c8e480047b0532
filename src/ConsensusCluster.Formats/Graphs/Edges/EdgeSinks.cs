using ConsensusCluster.Core;

namespace ConsensusCluster.Formats;

/// <summary>Where the edges of one reading of a file go. Each thread opens a sink of its own.</summary>
/// <param name="file">The file, for errors.</param>
/// <param name="rules">What the job asks of weights.</param>
/// <param name="handlerForThread">Makes a thread's handler; null if only the vertices are wanted.</param>
internal sealed class EdgeSinks(string file, WeightRules rules, Func<BatchHandler>? handlerForThread)
{
    private readonly List<EdgeSink> sinks = [];

    /// <summary>If false, a reader may stop as soon as it knows the vertices.</summary>
    public bool WantEdges => handlerForThread is not null;

    /// <summary>Sinks that pass edges to Core's handlers.</summary>
    /// <param name="file">The file, for errors.</param>
    /// <param name="rules">What the job asks of weights.</param>
    /// <param name="map">The final number of each vertex of the file; null if they are the same.</param>
    /// <param name="handlerForThread">Makes a thread's handler.</param>
    public static EdgeSinks Streaming(string file, WeightRules rules, int[]? map, Func<EdgeHandler> handlerForThread) =>
        new(file, rules, () =>
        {
            EdgeHandler handler = handlerForThread();
            Edge[] batch = [];
            return edges =>
            {
                batch = batch.Length < edges.Length ? new Edge[edges.Length] : batch;
                for (int i = 0; i < edges.Length; i++)
                {
                    (int u, int v, _) = edges[i];
                    batch[i] = map is null ? new Edge(u, v) : new Edge(map[u], map[v]);
                }

                handler(batch.AsSpan(0, edges.Length));
            };
        });

    public EdgeSink Open() => Open(OpenHandler());

    /// <summary>A sink whose edges need more work before they go to a handler of <see cref="OpenHandler"/>.</summary>
    public EdgeSink Open(BatchHandler first)
    {
        sinks.Add(new EdgeSink(file, rules, first));
        return sinks[^1];
    }

    public BatchHandler OpenHandler() => handlerForThread?.Invoke() ?? (_ => { });

    /// <summary>Hands on what the sinks still hold, and counts all that they were given.</summary>
    public EdgeCounts Finish()
    {
        EdgeCounts counts = default;
        foreach (EdgeSink sink in sinks)
        {
            sink.Flush();
            counts += sink.Counts;
        }

        return counts;
    }
}
