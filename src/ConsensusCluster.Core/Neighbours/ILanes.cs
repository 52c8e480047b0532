using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;

namespace ConsensusCluster.Core;

/// <summary>
/// A vector of sums, so that one kernel serves every width. A square is rounded before it is added: a fused
/// multiply-add would give other bits than a processor without one.
/// </summary>
internal interface ILanes
{
    static abstract int Count { get; }

    /// <summary>Adds to each lane the square of its value's difference from the coordinate.</summary>
    void AddSquare(ref float values, float coordinate);

    /// <summary>Stores the sums, and returns a bit for each that is at most the limit.</summary>
    uint Store(ref float sums, float limit);
}

internal struct Lanes512 : ILanes
{
    private Vector512<float> sum;

    public static int Count => Vector512<float>.Count;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void AddSquare(ref float values, float coordinate)
    {
        Vector512<float> gap = Vector512.LoadUnsafe(ref values) - Vector512.Create(coordinate);
        sum += gap * gap;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public readonly uint Store(ref float sums, float limit)
    {
        sum.StoreUnsafe(ref sums);
        return (uint)Vector512.LessThanOrEqual(sum, Vector512.Create(limit)).ExtractMostSignificantBits();
    }
}

internal struct Lanes256 : ILanes
{
    private Vector256<float> sum;

    public static int Count => Vector256<float>.Count;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void AddSquare(ref float values, float coordinate)
    {
        Vector256<float> gap = Vector256.LoadUnsafe(ref values) - Vector256.Create(coordinate);
        sum += gap * gap;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public readonly uint Store(ref float sums, float limit)
    {
        sum.StoreUnsafe(ref sums);
        return Vector256.LessThanOrEqual(sum, Vector256.Create(limit)).ExtractMostSignificantBits();
    }
}

internal struct Lanes128 : ILanes
{
    private Vector128<float> sum;

    public static int Count => Vector128<float>.Count;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void AddSquare(ref float values, float coordinate)
    {
        Vector128<float> gap = Vector128.LoadUnsafe(ref values) - Vector128.Create(coordinate);
        sum += gap * gap;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public readonly uint Store(ref float sums, float limit)
    {
        sum.StoreUnsafe(ref sums);
        return Vector128.LessThanOrEqual(sum, Vector128.Create(limit)).ExtractMostSignificantBits();
    }
}
