using System.Runtime.CompilerServices;
using ConsensusCluster.Core;

namespace ConsensusCluster.Formats;

/// <summary>The edges that one thread has read. Weights take memory only when they are wanted and differ from 1.</summary>
internal sealed class EdgeSink(string file, bool keepWeights)
{
    private readonly GraphBuilder plain = new();
    private GraphBuilder? weighted;

    public static Graph Build(int vertexCount, IEnumerable<EdgeSink> sinks, int threads)
    {
        var builders = new List<GraphBuilder>();
        foreach (EdgeSink sink in sinks)
        {
            builders.Add(sink.plain);
            if (sink.weighted is not null)
            {
                builders.Add(sink.weighted);
            }
        }

        return GraphBuilder.Combine(vertexCount, builders, threads);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Add(int u, int v, float weight, long line)
    {
        if (!keepWeights || weight == 1)
        {
            plain.Add(u, v);
        }
        else
        {
            AddWeighted(u, v, weight, line);
        }
    }

    public void CheckWeight(float weight, long line)
    {
        if (keepWeights && weight is not (>= 0 and <= float.MaxValue))
        {
            throw new InputException(file, line, "community detection needs weights that are finite and not negative; --ignore-weights leaves them out");
        }
    }

    private void AddWeighted(int u, int v, float weight, long line)
    {
        CheckWeight(weight, line);
        (weighted ??= new GraphBuilder(weighted: true)).Add(u, v, weight);
    }
}
