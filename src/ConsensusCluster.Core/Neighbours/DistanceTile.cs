using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;
using static ConsensusCluster.Core.PointBlocks;

namespace ConsensusCluster.Core;

/// <summary>
/// The squared distances from some points, the <i>queries</i>, to the 16 points of a block, and which of them are
/// within each query's limit. Four queries at a time share each load of the block. Most of a search is spent here.
/// </summary>
/// <remarks>
/// Precompiled code knows no wide vectors. AggressiveOptimization has a method compiled for the processor at hand.
/// </remarks>
internal sealed class DistanceTile
{
    /// <summary>A query's number is a byte, which needs no check of bounds.</summary>
    public const int MostQueries = 256;

    private const int Together = 4;

    private readonly byte[] allQueries = [.. Sequence.UpTo(MostQueries).Select(query => (byte)query)];
    private readonly ulong[] within = new ulong[MostQueries / Together];
    private readonly PointBlocks distances = new(MostQueries, 1);
    private PointBlocks? queries;
    private ForEachQuery<nint> offsets;
    private ForEachQuery<float> limits;

    /// <summary>The squared distance up to which each query cares.</summary>
    public Span<float> Limits => limits;

    /// <summary>For each measured query in turn, its 16 squared distances.</summary>
    public ReadOnlySpan<float> Distances => MemoryMarshal.CreateSpan(ref distances[0], MostQueries * Lanes);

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

    /// <summary>The queries 0, 1, 2, ...</summary>
    public ReadOnlySpan<byte> FirstQueries(int count) => allQueries.AsSpan(0, count);

    /// <summary>Makes the points in these slots the queries 0, 1, 2, ...</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void SetQueries(PointBlocks points, ReadOnlySpan<int> slots)
    {
        queries = points;
        for (int query = 0; query < slots.Length; query++)
        {
            offsets[query] = Unsafe.ByteOffset(ref points[0], ref points[slots[query]]);
        }
    }

    /// <summary>Measures the chosen queries. It returns a bit for each float of <see cref="Distances"/>.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public ReadOnlySpan<ulong> Measure(ReadOnlySpan<byte> chosen, PointBlocks points, int block)
    {
        ref float origin = ref queries![0], values = ref points[block * Lanes];
        Span<ulong> words = within.AsSpan(0, (chosen.Length + Together - 1) / Together);
        for (int word = 0, last = chosen.Length - 1; word < words.Length; word++)
        {
            // The last query fills the places that are left over, and their bits are dropped.
            int first = word * Together, spare = Math.Max(0, first + Together - 1 - last);
            uint four = spare == 0
                ? MemoryMarshal.Read<uint>(chosen[first..])
                : (uint)(chosen[first] | (chosen[Math.Min(first + 1, last)] << 8) | (chosen[last] * 0x0101_0000));
            ulong bits = MeasureFour(four, ref origin, ref values, ref distances[first * Lanes]);
            words[word] = bits & (ulong.MaxValue >> (spare * Lanes));
        }

        return words;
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

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private ulong MeasureFour(uint four, ref float origin, ref float block, ref float sums)
    {
        if (Vector512.IsHardwareAccelerated)
        {
            return MeasureFour<Lanes512>(four, ref origin, ref block, ref sums);
        }

        return Vector256.IsHardwareAccelerated
            ? MeasureFour<Lanes256>(four, ref origin, ref block, ref sums)
            : MeasureFour<Lanes128>(four, ref origin, ref block, ref sums);
    }

    /// <summary>
    /// Each byte of <paramref name="four"/> is a query. Inlined, the loop would run out of registers.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
    private ulong MeasureFour<TLanes>(uint four, ref float origin, ref float block, ref float sums)
        where TLanes : struct, ILanes
    {
        ref float a = ref Unsafe.AddByteOffset(ref origin, offsets[(byte)four]);
        ref float b = ref Unsafe.AddByteOffset(ref origin, offsets[(byte)(four >> 8)]);
        ref float c = ref Unsafe.AddByteOffset(ref origin, offsets[(byte)(four >> 16)]);
        ref float d = ref Unsafe.AddByteOffset(ref origin, offsets[(byte)(four >> 24)]);
        nint end = queries!.Dimensions * Lanes;
        ulong bits = 0;
        for (int lane = 0; lane < Lanes; lane += TLanes.Count)
        {
            ref float values = ref Unsafe.Add(ref block, lane);
            TLanes toA = default, toB = default, toC = default, toD = default;
            for (nint at = 0; at < end; at += Lanes)
            {
                toA.AddSquare(ref Unsafe.Add(ref values, at), Unsafe.Add(ref a, at));
                toB.AddSquare(ref Unsafe.Add(ref values, at), Unsafe.Add(ref b, at));
                toC.AddSquare(ref Unsafe.Add(ref values, at), Unsafe.Add(ref c, at));
                toD.AddSquare(ref Unsafe.Add(ref values, at), Unsafe.Add(ref d, at));
            }

            ref float into = ref Unsafe.Add(ref sums, lane);
            ulong ofA = toA.Store(ref into, limits[(byte)four]);
            ulong ofB = toB.Store(ref Unsafe.Add(ref into, Lanes), limits[(byte)(four >> 8)]);
            ulong ofC = toC.Store(ref Unsafe.Add(ref into, 2 * Lanes), limits[(byte)(four >> 16)]);
            ulong ofD = toD.Store(ref Unsafe.Add(ref into, 3 * Lanes), limits[(byte)(four >> 24)]);
            bits |= (ofA | (ofB << Lanes) | (ofC << (2 * Lanes)) | (ofD << (3 * Lanes))) << lane;
        }

        return bits;
    }

    [InlineArray(MostQueries)]
    private struct ForEachQuery<T>
    {
        private T first;
    }
}
