using System.Runtime.CompilerServices;
using ConsensusCluster.Core;

namespace ConsensusCluster.Formats;

/// <summary>Takes a batch of edges whose weights are checked. It may change them, and must not keep the span.</summary>
internal delegate void BatchHandler(Span<RawEdge> edges);

/// <summary>What a job asks of weights.</summary>
/// <param name="Keep">Whether they are used. If not, each becomes 1.</param>
/// <param name="DropNegative">Whether an edge of negative weight is left out.</param>
internal readonly record struct WeightRules(bool Keep, bool DropNegative)
{
    public static WeightRules Of(InputRequest request) =>
        new(request.KeepWeights, request.Negative == NegativeEdges.Drop);
}

/// <summary>Checks and counts the edges that one thread reads, and hands them on in batches.</summary>
internal sealed class EdgeSink(string file, WeightRules rules, BatchHandler handler)
{
    private const int FewEdges = 64;

    private readonly RawEdge[] batch = new RawEdge[1024];
    private readonly bool keepWeights = rules.Keep;
    private int count;
    private long added, loops, negative;

    /// <summary>The counts up to the last <see cref="Flush"/>.</summary>
    public EdgeCounts Counts => new(added - loops, negative);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Add(int u, int v, float weight, long line)
    {
        if (weight is >= 0 and <= float.MaxValue)
        {
            Append(u, v, keepWeights ? weight : 1);
        }
        else
        {
            AddUnusual(u, v, weight, line);
        }
    }

    /// <summary>Adds the edges of consecutive lines. It may change them; most are handed on without a copy.</summary>
    public void AddAll(Span<RawEdge> edges, long firstLine)
    {
        int usual = 0, selfLoops = 0;
        for (bool keep = keepWeights; usual < edges.Length; usual++)
        {
            (int u, int v, float weight) = edges[usual];
            if (BitConverter.SingleToInt32Bits(weight) != BitConverter.SingleToInt32Bits(1))
            {
                if (weight is not (>= 0 and <= float.MaxValue))
                {
                    break;
                }

                edges[usual] = new RawEdge(u, v, keep ? weight : 1);
            }

            selfLoops += u == v ? 1 : 0;
        }

        int handed = usual >= FewEdges ? usual : 0;
        if (handed > 0)
        {
            (added, loops) = (added + handed, loops + selfLoops);
            handler(edges[..handed]);
        }

        for (int i = handed; i < edges.Length; i++)
        {
            Add(edges[i].U, edges[i].V, edges[i].Weight, firstLine + i);
        }
    }

    /// <summary>Adds a vertex that may have no edge. A self-loop does that, since the graph drops it.</summary>
    public void AddVertex(int vertex) => Append(vertex, vertex, 1);

    public void Flush()
    {
        Span<RawEdge> edges = batch.AsSpan(0, count);
        (added, count) = (added + count, 0);
        handler(edges);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Append(int u, int v, float weight)
    {
        if (u == v)
        {
            loops++;
        }

        batch[count++] = new RawEdge(u, v, weight);
        if (count == batch.Length)
        {
            Flush();
        }
    }

    private void AddUnusual(int u, int v, float weight, long line)
    {
        negative += weight < 0 && u != v ? 1 : 0;
        if (weight < 0 && rules.DropNegative)
        {
            AddVertex(u);
            AddVertex(v);
        }
        else if (!keepWeights)
        {
            Append(u, v, 1);
        }
        else
        {
            throw new InputException(file, line, weight switch
            {
                < 0 => $"{InputFindings.NegativeWeight}",
                > 0 => EdgeWeights.TooLarge,
                _ => $"{InputFindings.WeightNotFinite}",
            });
        }
    }
}
