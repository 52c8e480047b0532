using ConsensusCluster.Core;
using MessagePack;

namespace ConsensusCluster.Distributed;

/// <summary>
/// A whole graph as MessagePack: whether it has weights, its vertices, and for each 4,096 of those where their rows
/// start, the earlier neighbours and the weights. Checkpoints hold this too, so a change needs a new version of
/// <see cref="GraphCheckpoint"/>.
/// </summary>
internal static class GraphPacking
{
    public static Parcel PackGraph(Graph graph) => Parcel.Pack((ref writer) => Write(ref writer, graph));

    /// <exception cref="InvalidDataException">The parcel does not hold a graph.</exception>
    public static Graph UnpackGraph(Parcel parcel) => parcel.Unpack(Read);

    public static void Write(ref MessagePackWriter writer, Graph graph)
    {
        writer.Write(graph.IsWeighted);
        writer.Write(graph.VertexCount);
        foreach ((int[] starts, int[] targets, float[]? weights) in graph.Earlier.Blocks)
        {
            writer.WriteBlock<int>(starts);
            writer.WriteBlock<int>(targets.AsSpan(0, starts[^1]));
            if (graph.IsWeighted)
            {
                float[] all = weights ?? [.. Enumerable.Repeat(1f, starts[^1])];
                writer.WriteBlock<float>(all.AsSpan(0, starts[^1]));
            }
        }
    }

    public static Graph Read(ref MessagePackReader reader)
    {
        bool weighted = reader.ReadBoolean();
        int count = reader.ReadCount(1);
        var blocks = new RowBlock[Parallelism.SliceCount(count, AdjacencyRows.BlockSize)];
        for (int block = 0; block < blocks.Length; block++)
        {
            int first = block * AdjacencyRows.BlockSize;
            int[] starts = reader.ReadBlock<int>(Math.Min(AdjacencyRows.BlockSize, count - first) + 1);
            int[] targets = reader.ReadBlock<int>(starts[^1]);
            CheckRows(first, starts, targets);
            blocks[block] = new RowBlock(starts, targets, weighted ? reader.ReadBlock<float>(targets.Length) : null);
        }

        return new Graph(new AdjacencyRows(count, blocks));
    }

    private static void CheckRows(int first, int[] starts, int[] targets)
    {
        for (int row = 0, at = 0; row + 1 < starts.Length; row++)
        {
            int end = starts[row + 1], last = -1;
            bool isSound = starts[row] == at && end >= at && end <= targets.Length;
            for (; isSound && at < end; last = targets[at++])
            {
                isSound = targets[at] > last;
            }

            if (!isSound || last >= first + row)
            {
                throw new InvalidDataException($"the row of vertex {first + row} is not of earlier ones in order");
            }
        }
    }
}
