using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace ConsensusCluster.Core;

/// <summary>
/// Scores inputs by their contingency tables with the others: the pairs that two inputs both join are those within the
/// table's cells. One pass over the signatures makes all the tables of one input. This is one thread's scratch space.
/// </summary>
internal sealed class ContingencyScores
{
    private readonly SignatureTable table;
    private readonly int[] weights;
    private readonly AbsenceCounts? absences;

    // One community's row of every table. Each column has a cell for Alone, so that counting needs no test.
    private readonly int[] cells;
    private readonly int[] firstCell;

    private ContingencyScores(SignatureIndex index)
    {
        (table, weights, absences) = (index.Table, index.Counts, AbsenceCounts.For(index.Table));
        firstCell = new int[table.InputCount + 1];
        for (int column = 0; column < table.InputCount; column++)
        {
            firstCell[column + 1] = checked(firstCell[column] + table.LargestLabel(column) + 1);
        }

        cells = new int[firstCell[^1]];
    }

    /// <summary>The pairs that each of some different columns joins.</summary>
    public static PairCounts[] Of(SignatureIndex index, int[] columns, Parallelism parallelism)
    {
        // Where all are scored, a table serves both of its inputs.
        int inputs = index.Table.InputCount;
        bool all = columns.Length == inputs;
        long[] judged = new long[inputs], agreed = new long[inputs];
        parallelism.For(columns.Length, () => new ContingencyScores(index), (i, scratch) =>
        {
            int column = columns[i];
            long[] joinedByBoth = new long[inputs];
            judged[column] = scratch.Scan(column, all ? column : 0, joinedByBoth);
            lock (agreed)
            {
                for (int other = 0; other < inputs; other++)
                {
                    agreed[column] += joinedByBoth[other];
                    agreed[other] += all && other != column ? joinedByBoth[other] : 0;
                }
            }
        });

        var scores = new PairCounts[columns.Length];
        for (int i = 0; i < scores.Length; i++)
        {
            scores[i] = new PairCounts(judged[columns[i]], agreed[columns[i]]);
        }

        return scores;
    }

    // Compares a column with those from the first on, and returns the judgements on the pairs that it joins.
    private long Scan(int column, int first, long[] joinedByBoth)
    {
        Buckets communities = table.Communities(column);
        long judged = 0;
        for (int label = SignatureTable.Alone + 1; label < communities.Count; label++)
        {
            ReadOnlySpan<int> members = communities[label];
            judged += Judged(members);
            if (table.Layout.Width == sizeof(byte))
            {
                CountPairs<byte>(members, first, joinedByBoth);
            }
            else if (table.Layout.Width == sizeof(ushort))
            {
                CountPairs<ushort>(members, first, joinedByBoth);
            }
            else
            {
                CountPairs<int>(members, first, joinedByBoth);
            }
        }

        return judged;
    }

    private long Judged(ReadOnlySpan<int> members)
    {
        int size = 0;
        absences?.Clear();
        foreach (int member in members)
        {
            size += weights[member];
            absences?.Add(member, weights[member]);
        }

        return absences?.JudgedWithin() ?? table.InputCount * PairCounts.Among(size);
    }

    private void CountPairs<T>(ReadOnlySpan<int> members, int first, long[] joinedByBoth)
        where T : struct, IBinaryInteger<T>
    {
        ReadOnlySpan<int> starts = firstCell.AsSpan(first..^1);
        foreach (int member in members)
        {
            Add(Row<T>(member, first), starts, weights[member]);
        }

        // A large community visits every cell to sum and clear them; a small one visits only its own.
        if ((long)members.Length * starts.Length >= cells.Length - firstCell[first])
        {
            for (int column = first; column < table.InputCount; column++)
            {
                foreach (int count in cells.AsSpan((firstCell[column] + 1)..firstCell[column + 1]))
                {
                    joinedByBoth[column] += PairCounts.Among(count);
                }
            }

            cells.AsSpan(firstCell[first]).Clear();
            return;
        }

        foreach (int member in members)
        {
            ReadOnlySpan<T> row = Row<T>(member, first);
            for (int i = 0; i < row.Length; i++)
            {
                ref int count = ref cells[starts[i] + int.CreateTruncating(row[i])];
                joinedByBoth[first + i] += T.IsZero(row[i]) ? 0 : PairCounts.Among(count);
                count = 0;
            }
        }
    }

    private ReadOnlySpan<T> Row<T>(int signature, int first)
        where T : struct => MemoryMarshal.Cast<byte, T>(table.Row(signature))[first..table.InputCount];

    // Nearly all the time goes here. No label passes its column's largest, so no index needs a check.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Add<T>(ReadOnlySpan<T> row, ReadOnlySpan<int> starts, int weight)
        where T : struct, IBinaryInteger<T>
    {
        ref int cell = ref MemoryMarshal.GetArrayDataReference(cells);
        ref int start = ref MemoryMarshal.GetReference(starts);
        ref T label = ref MemoryMarshal.GetReference(row);
        nuint i = 0;
        for (; i + 4 <= (nuint)row.Length; i += 4)
        {
            Cell(ref cell, ref start, ref label, i) += weight;
            Cell(ref cell, ref start, ref label, i + 1) += weight;
            Cell(ref cell, ref start, ref label, i + 2) += weight;
            Cell(ref cell, ref start, ref label, i + 3) += weight;
        }

        for (; i < (nuint)row.Length; i++)
        {
            Cell(ref cell, ref start, ref label, i) += weight;
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static ref int Cell<T>(ref int cells, ref int starts, ref T row, nuint i)
        where T : struct, IBinaryInteger<T> =>
        ref Unsafe.Add(ref cells, (uint)(Unsafe.Add(ref starts, i) + int.CreateTruncating(Unsafe.Add(ref row, i))));
}
