namespace ConsensusCluster.Core;

/// <summary>Turns collected entries into rows without repeats, by a counting sort of each block.</summary>
internal static class RowSorter
{
    /// <summary>Makes ascending rows. A repeated entry keeps its largest weight.</summary>
    public static AdjacencyRows Sort(int rowCount, IReadOnlyList<RowCollector> collectors, Parallelism parallelism) =>
        Build(rowCount, collectors, parallelism, () =>
        {
            var shortRows = new RankSort();
            return block => SortRows(block, shortRows);
        });

    /// <summary>
    /// Makes unweighted rows in the order in which the collectors, taken in turn, first got each entry. That saves
    /// sorting them.
    /// </summary>
    public static AdjacencyRows InArrivalOrder(
        int rowCount, int targetBound, IReadOnlyList<RowCollector> collectors, Parallelism parallelism) =>
        Build(rowCount, collectors, parallelism, () =>
        {
            bool[] inRow = new bool[targetBound];
            return block => KeepFirstArrivals(block, inRow);
        });

    /// <summary>Makes rows that continue others with the collected entries, as they arrived, repeats and all.</summary>
    public static AdjacencyRows Append(
        AdjacencyRows leading, IReadOnlyList<RowCollector> collectors, Parallelism parallelism) =>
        Build(leading.RowCount, collectors, parallelism, () => _ => { }, leading);

    private static AdjacencyRows Build(
        int rowCount, IReadOnlyList<RowCollector> collectors, Parallelism parallelism,
        Func<Action<RowBlock>> makeTidier, AdjacencyRows? leading = null)
    {
        bool weighted = collectors.Any(collector => collector.IsWeighted);
        var blocks = new RowBlock[Parallelism.SliceCount(rowCount, AdjacencyRows.BlockSize)];
        parallelism.For(blocks.Length, makeTidier, (block, tidy) =>
        {
            var chunks = new List<RowCollector.Chunk>();
            foreach (RowCollector collector in collectors)
            {
                collector.MoveTo(chunks, block);
            }

            int rows = Math.Min(AdjacencyRows.BlockSize, rowCount - (block << AdjacencyRows.BlockBits));
            RowBlock made = Scatter(chunks, rows, weighted, leading?.Blocks[block]);
            tidy(made);
            int kept = made.Starts[^1];
            blocks[block] = kept < made.Targets.Length / 4 * 3
                ? new RowBlock(made.Starts, made.Targets[..kept], made.Weights?[..kept])
                : made;
        });
        return new AdjacencyRows(rowCount, blocks);
    }

    private static RowBlock Scatter(List<RowCollector.Chunk> chunks, int rows, bool weighted, RowBlock? leading)
    {
        int[] starts = new int[rows + 1];
        int total = leading?.Starts[rows] ?? 0;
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
            starts[row + 1] += starts[row] + (leading is null ? 0 : leading.Starts[row + 1] - leading.Starts[row]);
        }

        int[] next = [.. starts];
        int[] targets = GC.AllocateUninitializedArray<int>(total);
        float[]? weights = weighted ? GC.AllocateUninitializedArray<float>(total) : null;
        for (int row = 0; leading is not null && row < rows; row++)
        {
            Range entries = leading.Starts[row]..leading.Starts[row + 1];
            leading.Targets.AsSpan(entries).CopyTo(targets.AsSpan(starts[row]));
            leading.Weights?.AsSpan(entries).CopyTo(weights.AsSpan(starts[row]));
            next[row] += leading.Starts[row + 1] - leading.Starts[row];
        }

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

    private static void KeepFirstArrivals(RowBlock block, bool[] inRow)
    {
        (int[] starts, int[] targets, _) = block;
        int kept = 0;
        for (int row = 0; row + 1 < starts.Length; row++)
        {
            ReadOnlySpan<int> arrived = new(targets, starts[row], starts[row + 1] - starts[row]);
            starts[row] = kept;
            foreach (int target in arrived)
            {
                targets[kept] = target;
                kept += inRow[target] ? 0 : 1;
                inRow[target] = true;
            }

            for (int i = starts[row]; i < kept; i++)
            {
                inRow[targets[i]] = false;
            }
        }

        starts[^1] = kept;
    }

    private static void SortRows(RowBlock block, RankSort shortRows)
    {
        (int[] starts, int[] targets, float[]? weights) = block;
        int kept = 0;
        for (int row = 0; row + 1 < starts.Length; row++)
        {
            int start = starts[row], end = starts[row + 1];
            starts[row] = kept;
            if (IsAscending(targets.AsSpan(start..end)))
            {
                kept = kept == start ? end : KeepOnce(block, start, end, kept);
            }
            else if (end - start <= RankSort.LongestRow)
            {
                kept = shortRows.Sort(block, start, end, kept);
            }
            else
            {
                Array.Sort(targets, weights, start, end - start);
                kept = KeepOnce(block, start, end, kept);
            }
        }

        starts[^1] = kept;
    }

    /// <summary>Moves a sorted row down to <paramref name="first"/> without its repeats, and returns its end.</summary>
    private static int KeepOnce(RowBlock block, int start, int end, int first)
    {
        (_, int[] targets, float[]? weights) = block;
        int kept = first;
        for (int i = start; i < end; i++)
        {
            bool repeat = kept > first && targets[kept - 1] == targets[i];
            int at = repeat ? kept - 1 : kept++;
            targets[at] = targets[i];
            if (weights is not null)
            {
                weights[at] = repeat ? Math.Max(weights[at], weights[i]) : weights[i];
            }
        }

        return kept;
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
