using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;
using static ConsensusCluster.Core.PointBlocks;

namespace ConsensusCluster.Core;

/// <summary>One thread's copy of a few points, and the two steps of k-means on them.</summary>
internal sealed class PointBatch(PointSpace space)
{
    /// <summary>A multiple of a block, and with a few dozen features within the second cache.</summary>
    public const int Capacity = 1536;

    private readonly float[] rows = GC.AllocateUninitializedArray<float>(Capacity * space.Dimensions);
    private readonly PointBlocks blocks = new(BlocksFor(Capacity), space.Dimensions);
    private readonly int[] nearest = new int[Capacity];
    private readonly DistanceTile tile = new();
    private float[] shifts = [];
    private int count;
    private bool inBlocks;

    public ReadOnlySpan<float> Rows => rows.AsSpan(0, count * space.Dimensions);

    public ReadOnlySpan<float> Row(int point) => rows.AsSpan(point * space.Dimensions, space.Dimensions);

    /// <summary>Takes as many of the points as fit, and returns how many that is.</summary>
    public int Load(ReadOnlySpan<int> points)
    {
        (count, inBlocks) = (Math.Min(Capacity, points.Length), false);
        space.Read(points[..count], rows);
        return count;
    }

    /// <summary>
    /// For each point, the index among the slots of its nearest centre; the first, if they nearly tie.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public ReadOnlySpan<int> Assign(PointBlocks centres, ReadOnlySpan<int> slots)
    {
        if (!inBlocks)
        {
            blocks.Write(0, Rows);
            inBlocks = true;
        }

        tile.SetQueries(centres, slots);
        ReadOnlySpan<byte> all = tile.FirstQueries(slots.Length);
        ReadOnlySpan<Vector<int>> distances = MemoryMarshal.Cast<float, Vector<int>>(tile.Distances);
        int perBlock = Lanes / Vector<int>.Count;
        for (int block = 0; block < BlocksFor(count); block++)
        {
            tile.Measure(all, blocks, block);
            for (int part = 0; part < perBlock; part++)
            {
                // Positive floats order as their bits do. The centre's index takes the place of the last eight.
                Vector<int> least = new(int.MaxValue), index = Vector<int>.Zero, indexBits = new(byte.MaxValue);
                for (int centre = 0; centre < all.Length; centre++, index += Vector<int>.One)
                {
                    least = Vector.Min(least, Vector.AndNot(distances[(centre * perBlock) + part], indexBits) | index);
                }

                (least & indexBits).CopyTo(nearest, (block * Lanes) + (part * Vector<int>.Count));
            }
        }

        return nearest.AsSpan(0, count);
    }

    /// <summary>Writes the mean of the points, of which there is at least one.</summary>
    public void Mean(Span<float> mean)
    {
        Row(0).CopyTo(mean);
        nearest.AsSpan(0, count).Clear();
        MoveToMeans(mean);
    }

    /// <summary>
    /// Moves each centre to the mean of the points last assigned to it. Summing differences from the old centre keeps a
    /// feature with a large offset from adding more rounding error than the others have spread.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void MoveToMeans(Span<float> centres)
    {
        int dimensions = space.Dimensions;
        Span<int> sizes = stackalloc int[centres.Length / dimensions];
        shifts = shifts.Length < centres.Length ? new float[centres.Length] : shifts;
        shifts.AsSpan(0, centres.Length).Clear();
        for (int point = 0; point < count; point++)
        {
            int start = nearest[point] * dimensions;
            sizes[nearest[point]]++;
            AddDifference(Row(point), ref centres[start], ref shifts[start]);
        }

        for (int centre = 0, at = 0; centre < sizes.Length; centre++)
        {
            for (float share = 1f / Math.Max(1, sizes[centre]); at < (centre + 1) * dimensions; at++)
            {
                centres[at] += shifts[at] * share;
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void AddDifference(ReadOnlySpan<float> row, ref float centre, ref float sum)
    {
        int at = 0;
        for (; at + Vector128<float>.Count <= row.Length; at += Vector128<float>.Count)
        {
            Vector128<float> values = Vector128.LoadUnsafe(ref MemoryMarshal.GetReference(row), (nuint)at);
            Vector128<float> difference = values - Vector128.LoadUnsafe(ref centre, (nuint)at);
            (Vector128.LoadUnsafe(ref sum, (nuint)at) + difference).StoreUnsafe(ref sum, (nuint)at);
        }

        for (; at < row.Length; at++)
        {
            Unsafe.Add(ref sum, at) += row[at] - Unsafe.Add(ref centre, at);
        }
    }
}
