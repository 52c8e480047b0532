using ConsensusCluster.Core;
using MessagePack;

namespace ConsensusCluster.Distributed;

/// <summary>The parcels of graphs and partitions. Neighbours go as steps from the one before, which are short where a row ascends.</summary>
internal static class GraphPacking
{
    public static Parcel PackGraph(Graph graph) => Parcel.Pack((ref writer) => WriteRows(ref writer, graph.Earlier, new VertexRange(0, graph.VertexCount)));

    public static Graph UnpackGraph(Parcel parcel) => new(parcel.Unpack((ref reader) => ReadRows(ref reader, row => row, ascending: true)));

    /// <summary>Labels go plus one, so that 0 is an absent vertex.</summary>
    public static Parcel PackPartition(Partition partition) => Parcel.Pack((ref writer) =>
        writer.WriteIndices(Array.ConvertAll(partition.ToPartialLabels(), label => label + 1)));

    public static Partition UnpackPartition(Parcel parcel, int vertexCount) => Partition.FromPartialLabels(
        Array.ConvertAll(parcel.Unpack((ref reader) => reader.ReadIndices(vertexCount + 1, vertexCount)), code => code - 1));

    /// <summary>Writes a range's rows in blocks that count from its start: first the rows' lengths, then their entries.</summary>
    public static void WriteRows(ref MessagePackWriter writer, AdjacencyRows rows, VertexRange range)
    {
        writer.Write(rows.IsWeighted);
        writer.Write(range.Count);
        for (int start = range.Start, end; start < range.End; start = end)
        {
            end = start + Math.Min(AdjacencyRows.BlockSize, range.End - start);
            for (int row = start; row < end; row++)
            {
                writer.Write(rows[row].Length);
            }

            for (int row = start; row < end; row++)
            {
                ReadOnlySpan<int> targets = rows[row];
                ReadOnlySpan<float> weights = rows.WeightsOf(row);
                for (int i = 0; i < targets.Length; i++)
                {
                    writer.Write(i == 0 ? targets[0] : targets[i] - targets[i - 1]);
                    if (rows.IsWeighted)
                    {
                        writer.Write(weights.IsEmpty ? 1f : weights[i]);
                    }
                }
            }
        }
    }

    /// <summary>Reads rows whose targets stay below the row's limit. A graph's rows must ascend; a folded graph's need not.</summary>
    public static AdjacencyRows ReadRows(ref MessagePackReader reader, Func<int, int> limitOfRow, bool ascending)
    {
        bool weighted = reader.ReadBoolean();
        int count = reader.ReadCount(1);
        var blocks = new RowBlock[Parallelism.SliceCount(count, AdjacencyRows.BlockSize)];
        for (int block = 0; block < blocks.Length; block++)
        {
            int first = block * AdjacencyRows.BlockSize;
            int[] starts = new int[Math.Min(AdjacencyRows.BlockSize, count - first) + 1];
            for (int row = 1; row < starts.Length; row++)
            {
                starts[row] = checked(starts[row - 1] + reader.ReadIndex());
            }

            int[] targets = new int[reader.RequireRoomFor(starts[^1], 1)];
            float[]? weights = weighted ? new float[targets.Length] : null;
            for (int row = 0; row < starts.Length - 1; row++)
            {
                for (int at = starts[row], last = 0, least = 0, limit = limitOfRow(first + row); at < starts[row + 1]; at++)
                {
                    last = targets[at] = checked(last + reader.ReadInt32());
                    if (last < least || last >= limit)
                    {
                        throw new InvalidDataException($"the neighbour {last} is not from {least} to {limit - 1}");
                    }

                    least = ascending ? last + 1 : 0;
                    weights?[at] = reader.ReadSingle();
                }
            }

            blocks[block] = new RowBlock(starts, targets, weights);
        }

        return new AdjacencyRows(count, blocks);
    }
}
