namespace ConsensusCluster.Core;

/// <summary>
/// Which signature each vertex has. Columns are sorted by content, so nothing here depends on the order of the inputs
/// or the names of their labels. Signatures that a typical input joins get nearby numbers, and so nearby memory.
/// </summary>
internal sealed class SignatureIndex
{
    private const int Slice = 1 << 14;

    public SignatureIndex(IReadOnlyList<Partition> inputs, Parallelism parallelism)
    {
        InputOfColumn = SortByContent(inputs);
        var columns = new Column[inputs.Count];
        int[] largestLabels = new int[inputs.Count];
        for (int column = 0; column < columns.Length; column++)
        {
            columns[column] = new Column(inputs[InputOfColumn[column]]);
            largestLabels[column] = columns[column].LargestLabel;
        }

        // Each slice finds its own distinct rows in parallel; only those are merged in order.
        int[] ofVertex = OfVertex = GC.AllocateUninitializedArray<int>(inputs[0].VertexCount);
        int slice = Math.Max(Slice, Parallelism.SliceCount(ofVertex.Length, parallelism.ThreadCount));
        var slices = new DistinctRows[Parallelism.SliceCount(ofVertex.Length, slice)];
        parallelism.ForSlices(ofVertex.Length, slice, (start, end) =>
            slices[start / slice] = NumberSlice(columns, start, ofVertex.AsSpan(start..end)));

        var all = new DistinctRows(columns.Length);
        int[][] renumbering = [.. slices.Select(all.AddAll)];
        int[] order = SortByTypicalInputs(all, largestLabels), rank = Sequence.Invert(order);
        parallelism.ForSlices(ofVertex.Length, slice, (start, end) =>
        {
            int[] merged = Sequence.Gather(rank, renumbering[start / slice]);
            foreach (ref int signature in ofVertex.AsSpan(start..end))
            {
                signature = merged[signature];
            }
        });

        Counts = Sequence.Gather(all.Counts(), order);
        SignatureTable table = Table = new SignatureTable(all.Count, largestLabels);
        parallelism.ForSlices(all.Count, Slice, (start, end) =>
        {
            for (int signature = start; signature < end; signature++)
            {
                table.SetRow(signature, all[order[signature]]);
            }
        });
    }

    public SignatureTable Table { get; }

    /// <summary>The signature of each vertex.</summary>
    public int[] OfVertex { get; }

    /// <summary>The number of vertices with each signature.</summary>
    public int[] Counts { get; }

    /// <summary>Which of the ensemble's partitions each column of the table is.</summary>
    public int[] InputOfColumn { get; }

    private static int[] SortByContent(IReadOnlyList<Partition> inputs)
    {
        int[] order = Sequence.UpTo(inputs.Count);
        Array.Sort(order, (a, b) =>
        {
            ReadOnlySpan<int> left = inputs[a].Labels, right = inputs[b].Labels;
            int first = left.CommonPrefixLength(right);
            return first < left.Length ? left[first] - right[first] : a - b;
        });
        return order;
    }

    // By the input with the median number of communities, and within that by the next finer one.
    private static int[] SortByTypicalInputs(DistinctRows rows, int[] largestLabels)
    {
        int[] columns = Sequence.UpTo(largestLabels.Length), order = Sequence.UpTo(rows.Count), keys = new int[rows.Count];
        Array.Sort(columns, (a, b) => largestLabels[a] == largestLabels[b] ? a - b : largestLabels[a] - largestLabels[b]);
        for (int typical = columns.Length / 2; typical >= Math.Max(0, columns.Length / 2 - 1); typical--)
        {
            for (int row = 0; row < keys.Length; row++)
            {
                keys[row] = rows[row][columns[typical]];
            }

            order = Sequence.Gather(order, new Buckets(Sequence.Gather(keys, order), largestLabels[columns[typical]] + 1).InOrder);
        }

        return order;
    }

    private static DistinctRows NumberSlice(Column[] columns, int start, Span<int> numbers)
    {
        // Columns are turned into rows a tile at a time, small enough to stay in the first-level cache.
        int width = columns.Length, tileRows = Math.Clamp(4096 / width, 16, 256);
        int[] tile = new int[tileRows * width];
        var distinct = new DistinctRows(width);
        for (int first = 0; first < numbers.Length; first += tileRows)
        {
            int rows = Math.Min(tileRows, numbers.Length - first);
            for (int column = 0; column < width; column++)
            {
                columns[column].CopyTo(tile.AsSpan(column), width, start + first, rows);
            }

            for (int row = 0; row < rows; row++)
            {
                numbers[first + row] = distinct.Add(tile.AsSpan(row * width, width));
            }
        }

        return distinct;
    }

    private sealed class Column(Partition input)
    {
        // Communities are numbered largest first, so the vertices left alone come last.
        public int LargestLabel { get; } = input.Sizes.LastIndexOfAnyExcept(1) + 1;

        public void CopyTo(Span<int> tile, int stride, int start, int count)
        {
            int at = 0, largest = LargestLabel;
            foreach (int community in input.Labels.Slice(start, count))
            {
                tile[at] = community < largest ? community + 1 : SignatureTable.Alone;
                at += stride;
            }
        }
    }
}
