using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;
using static ConsensusCluster.Core.PointBlocks;

namespace ConsensusCluster.Core;

/// <summary>
/// The squared distances from some points, the <i>queries</i>, to the 16 points of a block, and which of them are within
/// each query's limit. Four queries at a time share each load of the block. Most of a search's time is spent here.
/// </summary>
internal sealed class DistanceTile
{
    public const int MostQueries = 256;

    private const int Together = 4;

    private static readonly byte[] AllQueries = [.. Sequence.UpTo(MostQueries).Select(query => (byte)query)];

    private readonly ulong[] within = new ulong[MostQueries / Together];
    private readonly PointBlocks distances = new(MostQueries, 1);
    private ForEachQuery<nint> offsets;
    private ForEachQuery<float> limits;
    private Vector512<float>[] lines = [];
    private nint floatsPerBlock;

    /// <summary>The squared distance up to which each query cares.</summary>
    public Span<float> Limits => limits;

    /// <summary>For each measured query in turn, its 16 squared distances.</summary>
    public ReadOnlySpan<float> Distances => MemoryMarshal.CreateSpan(ref distances[0], MostQueries * Lanes);

    /// <summary>The queries 0, 1, 2, ...</summary>
    public static ReadOnlySpan<byte> FirstQueries(int count) => AllQueries.AsSpan(0, count);

    /// <summary>Makes the points in these slots the queries 0, 1, 2, ...</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void SetQueries(PointBlocks points, ReadOnlySpan<int> slots)
    {
        (lines, floatsPerBlock) = (points.Lines, points.Dimensions * Lanes);
        for (int query = 0; query < slots.Length; query++)
        {
            offsets[query] = Unsafe.ByteOffset(ref Unsafe.As<Vector512<float>, float>(ref lines[0]), ref points[slots[query]]);
        }
    }

    /// <summary>Measures the chosen queries. It returns a bit for each float of <see cref="Distances"/>.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public ReadOnlySpan<ulong> Measure(ReadOnlySpan<byte> chosen, PointBlocks points, int block)
    {
        if (Vector512.IsHardwareAccelerated)
        {
            Measure<Lanes512>(chosen, ref points[block * Lanes]);
        }
        else if (Vector256.IsHardwareAccelerated)
        {
            Measure<Lanes256>(chosen, ref points[block * Lanes]);
        }
        else
        {
            Measure<Lanes128>(chosen, ref points[block * Lanes]);
        }

        return within.AsSpan(0, (chosen.Length + Together - 1) / Together);
    }

    /// <summary>The squared distances from one point to whole blocks, as many as fill the span.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void MeasureOne(ref float query, PointBlocks points, int firstBlock, Span<float> distances)
    {
        if (Vector256.IsHardwareAccelerated)
        {
            MeasureOne<Lanes256>(ref query, points, firstBlock, distances);
        }
        else
        {
            MeasureOne<Lanes128>(ref query, points, firstBlock, distances);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void MeasureOne<TLanes>(ref float query, PointBlocks points, int firstBlock, Span<float> distances)
        where TLanes : struct, ILanes
    {
        nint end = points.Dimensions * Lanes;
        for (int slot = 0; slot + (2 * TLanes.Count) <= distances.Length; slot += 2 * TLanes.Count)
        {
            ref float low = ref points[(firstBlock * Lanes) + slot], high = ref Unsafe.Add(ref low, TLanes.Count);
            TLanes toLow = default, toHigh = default;
            for (nint at = 0; at < end; at += Lanes)
            {
                toLow.AddSquare(ref Unsafe.Add(ref low, at), Unsafe.Add(ref query, at));
                toHigh.AddSquare(ref Unsafe.Add(ref high, at), Unsafe.Add(ref query, at));
            }

            toLow.Store(ref distances[slot], 0);
            toHigh.Store(ref distances[slot + TLanes.Count], 0);
        }
    }

    /// <summary>Indices are bytes and the arrays have 256 places, so this goes without checks of bounds.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Measure<TLanes>(ReadOnlySpan<byte> chosen, ref float block)
        where TLanes : struct, ILanes
    {
        int i = 0;
        for (; i + Together <= chosen.Length; i += Together)
        {
            within[i >> 2] = MeasureFour<TLanes>(ref Unsafe.Add(ref MemoryMarshal.GetReference(chosen), i), ref block, ref Unsafe.Add(ref distances[0], i * Lanes));
        }

        if (i < chosen.Length)
        {
            ulong bits = 0;
            for (int shift = 0; i < chosen.Length; i++, shift += Lanes)
            {
                bits |= MeasureSingle<TLanes>(chosen[i], ref block, ref Unsafe.Add(ref distances[0], i * Lanes)) << shift;
            }

            within[(i - 1) >> 2] = bits;
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
    private ulong MeasureFour<TLanes>(ref byte chosen, ref float block, ref float sums)
        where TLanes : struct, ILanes
    {
        ref float a = ref Query(chosen), b = ref Query(Unsafe.Add(ref chosen, 1));
        ref float c = ref Query(Unsafe.Add(ref chosen, 2)), d = ref Query(Unsafe.Add(ref chosen, 3));
        ulong bits = 0;
        for (int lane = 0; lane < Lanes; lane += TLanes.Count)
        {
            ref float values = ref Unsafe.Add(ref block, lane);
            TLanes toA = default, toB = default, toC = default, toD = default;
            for (nint at = 0, end = floatsPerBlock; at < end; at += Lanes)
            {
                toA.AddSquare(ref Unsafe.Add(ref values, at), Unsafe.Add(ref a, at));
                toB.AddSquare(ref Unsafe.Add(ref values, at), Unsafe.Add(ref b, at));
                toC.AddSquare(ref Unsafe.Add(ref values, at), Unsafe.Add(ref c, at));
                toD.AddSquare(ref Unsafe.Add(ref values, at), Unsafe.Add(ref d, at));
            }

            bits |= (Store(toA, 0, ref chosen, ref sums, lane) | Store(toB, 1, ref chosen, ref sums, lane)
                | Store(toC, 2, ref chosen, ref sums, lane) | Store(toD, 3, ref chosen, ref sums, lane)) << lane;
        }

        return bits;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private ulong MeasureSingle<TLanes>(byte chosen, ref float block, ref float sums)
        where TLanes : struct, ILanes
    {
        ref float query = ref Query(chosen);
        ulong bits = 0;
        for (int lane = 0; lane < Lanes; lane += TLanes.Count)
        {
            ref float values = ref Unsafe.Add(ref block, lane);
            TLanes sum = default;
            for (nint at = 0, end = floatsPerBlock; at < end; at += Lanes)
            {
                sum.AddSquare(ref Unsafe.Add(ref values, at), Unsafe.Add(ref query, at));
            }

            bits |= (ulong)sum.Store(ref Unsafe.Add(ref sums, lane), limits[chosen]) << lane;
        }

        return bits;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private ulong Store<TLanes>(TLanes sum, int nth, ref byte chosen, ref float sums, int lane)
        where TLanes : struct, ILanes =>
        (ulong)sum.Store(ref Unsafe.Add(ref sums, (nth * Lanes) + lane), limits[Unsafe.Add(ref chosen, nth)])
            << (nth * Lanes);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private ref float Query(byte query) =>
        ref Unsafe.AddByteOffset(ref Unsafe.As<Vector512<float>, float>(ref MemoryMarshal.GetArrayDataReference(lines)), offsets[query]);

    [InlineArray(MostQueries)]
    private struct ForEachQuery<T>
    {
        private T first;
    }
}
