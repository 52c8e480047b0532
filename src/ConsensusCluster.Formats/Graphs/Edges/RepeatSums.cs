using ConsensusCluster.Core;

namespace ConsensusCluster.Formats;

/// <summary>
/// Adds up the weights of repeated edges, by a counting sort into rows. Each edge's weights are added in ascending
/// order, so that rounding depends on neither the order of the file nor the threads.
/// </summary>
internal static class RepeatSums
{
    private const int SliceRows = 1 << 12;

    public static void Add(List<KeptEdges> kept, int vertexCount, Func<BatchHandler> handlerForThread,
        Parallelism parallelism)
    {
        long[][] rows = Rows(kept, vertexCount);
        parallelism.For(Parallelism.SliceCount(vertexCount, SliceRows), handlerForThread, (slice, handler) =>
        {
            for (int vertex = slice * SliceRows; vertex < Math.Min(vertexCount, (slice + 1) * SliceRows); vertex++)
            {
                AddRow(vertex, rows[vertex], handler);
                rows[vertex] = [];
            }
        });
    }

    // An entry holds the earlier vertex above the bits of the weight, which sort as the weights do.
    private static long[][] Rows(List<KeptEdges> kept, int vertexCount)
    {
        int[] lengths = new int[vertexCount];
        kept.ForEach(part => part.Visit(edges =>
        {
            foreach (RawEdge edge in edges)
            {
                lengths[Math.Max(edge.U, edge.V)]++;
            }
        }));
        long[][] rows = Array.ConvertAll(lengths, length => length == 0 ? [] : new long[length]);
        kept.ForEach(part => part.Drain(edges =>
        {
            foreach ((int u, int v, float weight) in edges)
            {
                int row = Math.Max(u, v);
                rows[row][--lengths[row]] = ((long)Math.Min(u, v) << 32) | BitConverter.SingleToUInt32Bits(weight);
            }
        }));
        return rows;
    }

    private static void AddRow(int vertex, long[] row, BatchHandler handler)
    {
        Array.Sort(row);
        for (int at = 0; at < row.Length;)
        {
            int neighbour = (int)(row[at] >> 32);
            double sum = 0;
            for (; at < row.Length && row[at] >> 32 == neighbour; at++)
            {
                sum += BitConverter.UInt32BitsToSingle((uint)row[at]);
            }

            handler([new RawEdge(vertex, neighbour, (float)Math.Min(sum, float.MaxValue))]);
        }
    }
}
