using System.Runtime.InteropServices;

namespace ConsensusCluster.Core;

/// <summary>
/// Sums, over the vertex pairs that most inputs join, the margin of that majority: the kernel of
/// <see cref="LowerBound"/>. It compares all pairs of signatures tile by tile, and can tell beforehand what that will
/// cost.
/// </summary>
internal sealed class MajorityMargins
{
    private const int SampledTilePairs = 512;

    private readonly SignatureTable table;
    private readonly SignatureTile[] tiles;
    private readonly long amongTwins;

    /// <param name="table">The label rows.</param>
    /// <param name="signatures">The rows to take. The nearer alike ones stand, the more is pruned.</param>
    /// <param name="counts">The number of vertices with each row of the table.</param>
    /// <param name="parallelism">The threads.</param>
    public MajorityMargins(SignatureTable table, int[] signatures, int[] counts, Parallelism parallelism)
    {
        this.table = table;
        List<int> joinable = [];
        var probe = new SignatureProbe(table);
        foreach (int signature in signatures)
        {
            probe.Aim(signature);
            amongTwins += PairCounts.Among(counts[signature]) * probe.TwinPair.MajorityMargin;
            if (probe.BestPair.MajorityMargin > 0)
            {
                joinable.Add(signature);
            }
        }

        int[] taken = [.. joinable];
        tiles = new SignatureTile[Parallelism.SliceCount(taken.Length, SignatureTile.Width)];
        parallelism.ForSlices(taken.Length, SignatureTile.Width, (start, end) =>
            tiles[start / SignatureTile.Width] = new SignatureTile(table, taken[start..end], counts));
    }

    /// <summary>The margins among some of the columns, where fewer rows differ; or null if too many still do.</summary>
    public static MajorityMargins? Within(
        int[] columns, SignatureTable table, int[] signatures, int[] counts, int mostRows)
    {
        int[] row = new int[columns.Length + (columns.Length % 2)];
        ReadOnlySpan<byte> bytes = MemoryMarshal.AsBytes(row.AsSpan());
        var distinct = new DistinctRows(bytes.Length);
        int[] weights = new int[Math.Min(mostRows, signatures.Length)];
        foreach (int signature in signatures)
        {
            for (int i = 0; i < columns.Length; i++)
            {
                row[i] = table.Label(signature, columns[i]);
            }

            int number = distinct.Add(bytes, DistinctRows.Hash(bytes));
            if (number == mostRows)
            {
                return null;
            }

            weights[number] += counts[signature];
        }

        var narrowed = new SignatureTable(distinct.Count, Array.ConvertAll(columns, table.LargestLabel));
        for (int number = 0; number < distinct.Count; number++)
        {
            narrowed.SetRow(number, MemoryMarshal.Cast<byte, int>(distinct[number]));
        }

        return new MajorityMargins(narrowed, InWordOrder(narrowed), weights, new Parallelism(1));
    }

    // As words are ordered, by a radix sort. The rows of a tile then share most of their labels.
    private static int[] InWordOrder(SignatureTable table)
    {
        int[] order = Sequence.UpTo(table.Count), keys = new int[table.Count];
        for (int column = table.InputCount - 1; column >= 0; column--)
        {
            for (int place = 0; place < keys.Length; place++)
            {
                keys[place] = table.Label(order[place], column) - SignatureTable.Absent;
            }

            order = Sequence.Gather(order, new Buckets(keys, table.LargestLabel(column) + 2).InOrder);
        }

        return order;
    }

    /// <summary>The work of comparing every two of so many rows, in comparisons of narrow labels.</summary>
    public static double Comparisons(SignatureTable table, double rows) =>
        rows * rows / 2 * table.InputCount * (table.IsNarrow ? 1 : 8);

    /// <summary>About how many such comparisons <see cref="Sum"/> takes, judged from a fixed sample.</summary>
    public double EstimateComparisons()
    {
        // Ruling a pair of tiles out costs a sixty-fourth of comparing it, and weighing it as much as eight inputs.
        double compared = SampledTilePairs / 64.0;
        var random = new SeededRandom(0);
        for (int sample = 0; tiles.Length > 0 && sample < SampledTilePairs; sample++)
        {
            compared += tiles[random.Next(tiles.Length)].MayAgreeWith(tiles[random.Next(tiles.Length)]) ? 1 : 0;
        }

        double perInput = (table.HasAbsence ? 2 : 1) + (8.0 / table.InputCount);
        return Comparisons(table, (double)tiles.Length * SignatureTile.Width) * perInput * compared / SampledTilePairs;
    }

    public long Sum(Parallelism parallelism)
    {
        long margins = amongTwins;
        parallelism.For(tiles.Length, first =>
        {
            long sum = 0;
            for (int second = first; second < tiles.Length; second++)
            {
                sum += tiles[first].MajorityMargins(tiles[second]);
            }

            Interlocked.Add(ref margins, sum);
        });
        return margins;
    }
}
