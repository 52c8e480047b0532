namespace ConsensusCluster.Core;

/// <summary>Turns collected entries into sorted rows without repeats, by a counting sort of each block.</summary>
internal static class RowSorter
{
    public static AdjacencyRows Sort(int rowCount, IReadOnlyList<RowCollector> collectors, Parallelism parallelism)
    {
        bool weighted = collectors.Any(collector => collector.IsWeighted);
        var blocks = new RowBlock[Parallelism.SliceCount(rowCount, AdjacencyRows.BlockSize)];
        parallelism.For(blocks.Length, block =>
        {
            var chunks = new List<RowCollector.Chunk>();
            foreach (RowCollector collector in collectors)
            {
                collector.MoveTo(chunks, block);
            }

            int rows = Math.Min(AdjacencyRows.BlockSize, rowCount - (block << AdjacencyRows.BlockBits));
            blocks[block] = DropRepeats(Scatter(chunks, rows, weighted));
        });
        return new AdjacencyRows(rowCount, blocks);
    }

    private static RowBlock Scatter(List<RowCollector.Chunk> chunks, int rows, bool weighted)
    {
        int[] starts = new int[rows + 1];
        int total = 0;
        foreach (RowCollector.Chunk chunk in chunks)
        {
            total = checked(total + chunk.Count);
            foreach (ushort row in chunk.Rows.AsSpan(0, chunk.Count))
            {
                starts[row + 1]++;
            }
        }

        for (int row = 0; row < rows; row++)
        {
            starts[row + 1] += starts[row];
        }

        int[] next = [.. starts];
        int[] targets = GC.AllocateUninitializedArray<int>(total);
        float[]? weights = weighted ? new float[total] : null;
        foreach (RowCollector.Chunk chunk in chunks)
        {
            ReadOnlySpan<ushort> chunkRows = chunk.Rows.AsSpan(0, chunk.Count);
            int[] chunkTargets = chunk.Targets;
            for (int i = 0; i < chunkRows.Length; i++)
            {
                int at = next[chunkRows[i]]++;
                targets[at] = chunkTargets[i];
                if (weights is not null)
                {
                    weights[at] = chunk.Weights?[i] ?? 1;
                }
            }
        }

        return new RowBlock(starts, targets, weights);
    }

    private static RowBlock DropRepeats(RowBlock block)
    {
        (int[] starts, int[] targets, float[]? weights) = block;
        int kept = 0;
        for (int row = 0; row + 1 < starts.Length; row++)
        {
            int start = starts[row], end = starts[row + 1];
            starts[row] = kept;
            if (!IsAscending(targets.AsSpan(start..end)))
            {
                Array.Sort(targets, weights, start, end - start);
            }
            else if (kept == start)
            {
                kept = end;
                continue;
            }

            for (int i = start; i < end; i++)
            {
                bool repeat = kept > starts[row] && targets[kept - 1] == targets[i];
                int at = repeat ? kept - 1 : kept++;
                targets[at] = targets[i];
                if (weights is not null)
                {
                    weights[at] = repeat ? Math.Max(weights[at], weights[i]) : weights[i];
                }
            }
        }

        starts[^1] = kept;
        return kept < targets.Length / 4 * 3 ? new RowBlock(starts, targets[..kept], weights?[..kept]) : block;
    }

    private static bool IsAscending(ReadOnlySpan<int> row)
    {
        for (int i = 1; i < row.Length; i++)
        {
            if (row[i - 1] >= row[i])
            {
                return false;
            }
        }

        return true;
    }
}
