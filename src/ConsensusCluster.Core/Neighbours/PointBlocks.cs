using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;

namespace ConsensusCluster.Core;

/// <summary>
/// Points in blocks of 16, each block stored feature by feature. Vector lanes are then points, so a distance sums its
/// features in one order at any vector width. A point's place is its <i>slot</i>: 16 times its block, plus its lane.
/// </summary>
internal sealed class PointBlocks
{
    public const int Lanes = 16;

    private const int CacheLine = 64;

    private readonly Vector512<float>[] lines;
    private readonly nint toAligned;

    public PointBlocks(int blocks, int dimensions)
    {
        (BlockCount, Dimensions) = (blocks, dimensions);
        lines = GC.AllocateUninitializedArray<Vector512<float>>(checked((blocks * dimensions) + 1), pinned: true);
        toAligned = -Marshal.UnsafeAddrOfPinnedArrayElement(lines, 0) & (CacheLine - 1);
    }

    public int BlockCount { get; }

    public int Dimensions { get; }

    /// <summary>A slot's first coordinate. Each further one lies <see cref="Lanes"/> floats on.</summary>
    public ref float this[int slot]
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get
        {
            ref float line = ref Unsafe.As<Vector512<float>, float>(ref lines[(slot >> 4) * Dimensions]);
            return ref Unsafe.Add(ref Unsafe.AddByteOffset(ref line, toAligned), slot & (Lanes - 1));
        }
    }

    public static int BlocksFor(int points) => (points + Lanes - 1) / Lanes;

    /// <summary>Stores points from a block on. Lanes that are left over lie infinitely far from everything.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Write(int firstBlock, ReadOnlySpan<float> rows)
    {
        int dimensions = Dimensions, count = rows.Length / dimensions;
        ArgumentOutOfRangeException.ThrowIfGreaterThan(firstBlock + BlocksFor(count), BlockCount);
        if (count % Lanes != 0)
        {
            MemoryMarshal.CreateSpan(ref this[(firstBlock + (count / Lanes)) * Lanes], dimensions * Lanes)
                .Fill(float.PositiveInfinity);
        }

        for (int point = 0; point < count; point++)
        {
            ref float first = ref this[(firstBlock * Lanes) + point];
            ReadOnlySpan<float> row = rows.Slice(point * dimensions, dimensions);
            for (int feature = 0; feature < row.Length; feature++)
            {
                Unsafe.Add(ref first, feature * Lanes) = row[feature];
            }
        }
    }
}
