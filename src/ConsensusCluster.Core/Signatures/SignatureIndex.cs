using System.Numerics;
using System.Runtime.InteropServices;

namespace ConsensusCluster.Core;

/// <summary>
/// Which signature each vertex has, found by hashing the rows of labels. The signatures are the blocks of the inputs'
/// meet, which a median need not cut. Columns are sorted by content, so nothing here depends on the order of the inputs
/// or the names of their labels. Signatures that a typical input joins get nearby numbers, and so nearby memory.
/// </summary>
internal sealed class SignatureIndex
{
    private const int Slice = 1 << 14;

    // Columns are turned into rows a tile at a time, small enough to stay in the first-level cache.
    private const int TileBytes = 1 << 15;

    public SignatureIndex(IReadOnlyList<Partition> inputs, Parallelism parallelism)
    {
        InputOfColumn = SortByContent(inputs);
        var columns = new PartitionCodes[inputs.Count];
        int[] largestLabels = new int[inputs.Count];
        bool hasAbsence = false;
        for (int column = 0; column < columns.Length; column++)
        {
            columns[column] = inputs[InputOfColumn[column]].Codes;
            largestLabels[column] = columns[column].Sizes.Length;
            hasAbsence |= columns[column].AbsentCount > 0;
        }

        // Each slice finds its own distinct rows in parallel; only those are merged.
        RowLayout layout = RowLayout.For(largestLabels);
        int[] ofVertex = OfVertex = GC.AllocateUninitializedArray<int>(inputs[0].VertexCount);
        int slice = Math.Max(Slice, Parallelism.SliceCount(ofVertex.Length, parallelism.ThreadCount));
        var slices = new DistinctRows[Parallelism.SliceCount(ofVertex.Length, slice)];
        parallelism.ForSlices(ofVertex.Length, slice, (start, end) =>
            slices[start / slice] = NumberSlice(columns, layout, start, ofVertex.AsSpan(start..end)));

        var rows = new MergedRows(slices, parallelism);
        int[] order = SortByTypicalInputs(rows, layout, largestLabels, parallelism);

        // The first of equal rows holds their number, and all others look it up there.
        int[] rank = GC.AllocateUninitializedArray<int>(rows.Count);
        Counts = Sequence.Gather(rows.Counts, order, parallelism);
        SignatureTable table = Table = new SignatureTable(order.Length, largestLabels, hasAbsence);
        parallelism.ForSlices(order.Length, Slice, (start, end) =>
        {
            for (int signature = start; signature < end; signature++)
            {
                rank[order[signature]] = signature;
                table.SetCodes(signature, rows[order[signature]]);
            }
        });
        int[] signatureOfRow = Sequence.Gather(rank, rows.FirstEqual, parallelism);
        parallelism.ForSlices(ofVertex.Length, slice, (start, end) =>
        {
            ReadOnlySpan<int> merged = signatureOfRow.AsSpan(rows.StartOf(start / slice));
            foreach (ref int signature in ofVertex.AsSpan(start..end))
            {
                signature = merged[signature];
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
        Array.Sort(order, (a, b) => inputs[a].Codes.CompareTo(inputs[b].Codes) is not 0 and int sign ? sign : a - b);
        return order;
    }

    // The first of each set of equal rows: by the input just below the median number of communities, and within that
    // by the median one.
    private static int[] SortByTypicalInputs(MergedRows rows, RowLayout layout, int[] largest, Parallelism parallelism)
    {
        int[] columns = Sequence.UpTo(largest.Length);
        Array.Sort(columns, (a, b) => largest[a] == largest[b] ? a - b : largest[a] - largest[b]);
        int finer = columns[columns.Length / 2], coarser = columns[Math.Max(0, (columns.Length / 2) - 1)];

        // Past a column's labels come the code for absence, and here one for a repeat.
        int repeat = largest[coarser] + 2;
        int[] finerKeys = GC.AllocateUninitializedArray<int>(rows.Count);
        int[] coarserKeys = GC.AllocateUninitializedArray<int>(rows.Count);
        parallelism.ForSlices(rows.Count, Slice, (start, end) =>
        {
            for (int row = start; row < end; row++)
            {
                ReadOnlySpan<byte> labels = rows[row];
                finerKeys[row] = layout.Read(labels, finer);
                coarserKeys[row] = rows.FirstEqual[row] == row ? layout.Read(labels, coarser) : repeat;
            }
        });

        var byFiner = Buckets.Of(finerKeys, largest[finer] + 2, parallelism);
        var byBoth = Buckets.Of(byFiner.Arrange(coarserKeys, parallelism), repeat + 1, parallelism);
        int[] order = GC.AllocateUninitializedArray<int>(byBoth.StartOf(repeat));
        parallelism.ForSlices(order.Length, Slice, (start, end) =>
        {
            ReadOnlySpan<int> rowAt = byFiner.InOrder, places = byBoth.InOrder;
            for (int i = start; i < end; i++)
            {
                order[i] = rowAt[places[i]];
            }
        });
        return order;
    }

    private static DistinctRows NumberSlice(PartitionCodes[] columns, RowLayout layout, int start, Span<int> numbers) =>
        layout.Width switch
        {
            sizeof(byte) => NumberSlice<byte>(columns, layout, start, numbers),
            sizeof(ushort) => NumberSlice<ushort>(columns, layout, start, numbers),
            _ => NumberSlice<int>(columns, layout, start, numbers),
        };

    private static DistinctRows NumberSlice<T>(PartitionCodes[] columns, RowLayout layout, int start, Span<int> numbers)
        where T : struct, IBinaryInteger<T>
    {
        int tileRows = Math.Clamp(TileBytes / layout.Bytes, 16, 256);
        var tile = new T[tileRows * layout.Stride];
        uint[] hashes = new uint[tileRows];
        ReadOnlySpan<byte> rows = MemoryMarshal.AsBytes(tile.AsSpan());
        var distinct = new DistinctRows(layout.Bytes);
        for (int first = 0; first < numbers.Length; first += tileRows)
        {
            int count = Math.Min(tileRows, numbers.Length - first);
            for (int column = 0; column < columns.Length; column++)
            {
                CopyColumn(columns[column].OfVertex, start + first, count, tile.AsSpan(column), layout.Stride);
            }

            // With the hashes made beforehand, the processor can wait for several of the table's slots at once.
            for (int row = 0; row < count; row++)
            {
                hashes[row] = DistinctRows.Hash(rows.Slice(row * layout.Bytes, layout.Bytes));
            }

            for (int row = 0; row < count; row++)
            {
                numbers[first + row] = distinct.Add(rows.Slice(row * layout.Bytes, layout.Bytes), hashes[row]);
            }
        }

        return distinct;
    }

    private static void CopyColumn<T>(LabelArray codes, int start, int count, Span<T> tile, int stride)
        where T : struct, IBinaryInteger<T>
    {
        if (codes.Width == sizeof(byte))
        {
            int at = 0;
            foreach (byte code in codes.Bytes.Slice(start, count))
            {
                tile[at] = T.CreateTruncating(code);
                at += stride;
            }
        }
        else
        {
            for (int row = 0; row < count; row++)
            {
                tile[row * stride] = T.CreateTruncating(codes[start + row]);
            }
        }
    }
}
