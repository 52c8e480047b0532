using ConsensusCluster.Core;
using MessagePack;

namespace ConsensusCluster.Distributed;

/// <summary>
/// The parcel of a whole graph, for detection runs. Each block of rows goes as their lengths, then their entries.
/// A neighbour is its step from the one before, which is short since rows ascend.
/// </summary>
internal static class GraphPacking
{
    public static Parcel PackGraph(Graph graph) => Parcel.Pack((ref writer) =>
    {
        writer.Write(graph.IsWeighted);
        writer.Write(graph.VertexCount);
        foreach (RowBlock block in graph.Earlier.Blocks)
        {
            WriteBlock(ref writer, block, graph.IsWeighted);
        }
    });

    /// <exception cref="InvalidDataException">The parcel does not hold a graph.</exception>
    public static Graph UnpackGraph(Parcel parcel) => parcel.Unpack((ref reader) =>
    {
        bool weighted = reader.ReadBoolean();
        int count = reader.ReadCount(1);
        var blocks = new RowBlock[Parallelism.SliceCount(count, AdjacencyRows.BlockSize)];
        for (int block = 0; block < blocks.Length; block++)
        {
            int first = block * AdjacencyRows.BlockSize;
            blocks[block] = ReadBlock(ref reader, first, Math.Min(AdjacencyRows.BlockSize, count - first), weighted);
        }

        return new Graph(new AdjacencyRows(count, blocks));
    });

    private static void WriteBlock(ref MessagePackWriter writer, RowBlock block, bool weighted)
    {
        (int[] starts, int[] targets, float[]? weights) = block;
        for (int row = 1; row < starts.Length; row++)
        {
            writer.Write(starts[row] - starts[row - 1]);
        }

        for (int row = 1; row < starts.Length; row++)
        {
            for (int at = starts[row - 1], last = 0; at < starts[row]; last = targets[at++])
            {
                writer.Write(targets[at] - last);
                if (weighted)
                {
                    writer.Write(weights?[at] ?? 1f);
                }
            }
        }
    }

    private static RowBlock ReadBlock(ref MessagePackReader reader, int first, int rows, bool weighted)
    {
        int[] starts = new int[rows + 1];
        for (int row = 1; row <= rows; row++)
        {
            starts[row] = checked(starts[row - 1] + reader.ReadIndex());
        }

        int[] targets = new int[reader.RequireRoomFor(starts[^1], 1)];
        float[]? weights = weighted ? new float[targets.Length] : null;
        for (int row = 0; row < rows; row++)
        {
            for (int at = starts[row], last = 0, least = 0; at < starts[row + 1]; at++, least = last + 1)
            {
                last = targets[at] = checked(last + reader.ReadInt32());
                if (last < least || last >= first + row)
                {
                    throw new InvalidDataException($"the neighbour {last} is not from {least} to {first + row - 1}");
                }

                weights?[at] = reader.ReadSingle();
            }
        }

        return new RowBlock(starts, targets, weights);
    }
}
