using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;
using System.Runtime.Intrinsics.X86;
using static ConsensusCluster.Core.PointBlocks;

namespace ConsensusCluster.Core;

/// <summary>
/// The nearest points that each of a few queries has met, itself included. A list is sorted keys, each with a squared
/// distance's bits above a point's number, so ties go by number. Inserting takes a few vector operations and no branch.
/// </summary>
internal sealed class NearestSoFar
{
    private const int KeysPerLine = 8, MostWords = DistanceTile.MostQueries * Lanes / 64;

    /// <summary>
    /// Keys are compared as doubles, which every processor does in vectors. This keeps them normal ones.
    /// </summary>
    private const long Bias = 1L << 52;

    private readonly LeafPoints points;
    private readonly int length, stride;
    private readonly PointBlocks lines;
    private readonly DistanceTile tile = new();
    private readonly (ulong Bits, int First)[] waiting = new (ulong, int)[2 * MostWords];

    public NearestSoFar(LeafPoints points, int length)
    {
        // Each list follows a line of zeros, which its first key takes as the one before it.
        int linesPerList = 1 + Parallelism.SliceCount(length, KeysPerLine);
        (this.points, this.length, stride) = (points, length, linesPerList * KeysPerLine);
        lines = new PointBlocks(DistanceTile.MostQueries * linesPerList, 1);
        Keys.Clear();
    }

    /// <summary>
    /// The squared distance of each query's furthest point; the largest float until its list is full.
    /// </summary>
    public ReadOnlySpan<float> Limits => tile.Limits;

    private Span<long> Keys =>
        MemoryMarshal.CreateSpan(ref Unsafe.As<float, long>(ref lines[0]), DistanceTile.MostQueries * stride);

    /// <summary>Makes the points in these slots the queries 0, 1, 2, ..., which have met nobody.</summary>
    public void Start(ReadOnlySpan<int> slots)
    {
        tile.SetQueries(points.Blocks, slots);
        tile.Limits.Fill(float.MaxValue);
        long nobody = KeyOf(float.MaxValue, int.MaxValue);
        for (int query = 0; query < slots.Length; query++)
        {
            Keys.Slice((query * stride) + KeysPerLine, stride - KeysPerLine).Fill(nobody);
        }
    }

    /// <summary>Has the chosen queries meet a leaf's points, which none of them may have met before.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Visit(int leaf, ReadOnlySpan<byte> chosen)
    {
        for (int block = points.FirstBlock(leaf), end = block + BlocksFor(WorthMeeting(leaf)); block < end; block++)
        {
            ReadOnlySpan<ulong> within = tile.Measure(chosen, points.Blocks, block);
            int count = 0;
            for (int word = 0; word < within.Length; word++)
            {
                waiting[count] = (within[word], word * 64);
                count += within[word] != 0 ? 1 : 0;
            }

            if (count > 0)
            {
                InsertWaiting(count, chosen, points.PointInSlot.AsSpan(block * Lanes, Lanes));
            }
        }
    }

    /// <summary>
    /// How many of a leaf's points can be neighbours: of identical ones, only those with low numbers.
    /// </summary>
    public int WorthMeeting(int leaf) =>
        points.Leaves[leaf].Identical ? Math.Min(length, points.Leaves[leaf].Size) : points.Leaves[leaf].Size;

    /// <summary>
    /// Writes the lists of the queries, in these slots, from a row on. Each leaves out the query itself.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Write(ReadOnlySpan<int> slots, PointSpace space, NeighbourRows rows, int firstRow)
    {
        for (int query = 0, at = firstRow * (length - 1); query < slots.Length; query++)
        {
            int point = rows.Points[firstRow + query] = points.PointInSlot[slots[query]];
            ReadOnlySpan<long> keys = Keys.Slice((query * stride) + KeysPerLine, length);
            for (int rank = 1, from = 0; rank < length; rank++, from++, at++)
            {
                from += (int)keys[from] == point ? 1 : 0;
                rows.Neighbours[at] = (int)keys[from];
                rows.Distances[at] = space.Distance(SquaredOf(keys[from]));
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static long KeyOf(float squared, int point) =>
        ((long)BitConverter.SingleToInt32Bits(squared) << 32) + point + Bias;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static float SquaredOf(long key) => BitConverter.Int32BitsToSingle((int)((key - Bias) >> 32));

    /// <summary>
    /// Takes one bit from each waiting word in turn. So the loop has one branch to mispredict, and an insertion seldom
    /// waits for the one before it.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void InsertWaiting(int count, ReadOnlySpan<byte> chosen, ReadOnlySpan<int> pointInLane)
    {
        ReadOnlySpan<float> distances = tile.Distances;
        Span<float> limits = tile.Limits;
        ref double keys = ref Unsafe.As<long, double>(ref Keys[0]);
        ref (ulong Bits, int First) queue = ref waiting[0];
        for (int next = 0; next != count; next = (next + 1) & ((2 * MostWords) - 1))
        {
            (ulong bits, int first) = Unsafe.Add(ref queue, next);
            int at = first + BitOperations.TrailingZeroCount(bits), query = chosen[at >> 4];
            bits &= bits - 1;
            Unsafe.Add(ref queue, count) = (bits, first);
            count = (count + (bits != 0 ? 1 : 0)) & ((2 * MostWords) - 1);

            ref double list = ref Unsafe.Add(ref keys, query * stride);
            Insert(ref list, BitConverter.Int64BitsToDouble(KeyOf(distances[at], pointInLane[at & (Lanes - 1)])));
            limits[query] = SquaredOf(Unsafe.As<double, long>(ref Unsafe.Add(ref list, KeysPerLine + length - 1)));
        }
    }

    /// <summary>
    /// Each place keeps its key, or takes the new one, or takes the one before it: whichever is the median.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Insert(ref double list, double key)
    {
        // A load across two recent stores stalls, so where an instruction shifts across registers, that is faster.
        if (Vector512.IsHardwareAccelerated && Avx512F.IsSupported)
        {
            Vector512<double> wide = Vector512.Create(key), before = Vector512<double>.Zero;
            for (nuint at = KeysPerLine; at < (nuint)stride; at += KeysPerLine)
            {
                Vector512<double> own = Vector512.LoadUnsafe(ref list, at);
                Vector512<double> shifted =
                    Avx512F.AlignRight64(own.AsInt64(), before.AsInt64(), KeysPerLine - 1).AsDouble();
                Vector512.MinNative(own, Vector512.MaxNative(shifted, wide)).StoreUnsafe(ref list, at);
                before = own;
            }

            return;
        }
        Vector<double> added = new(key);
        for (nuint at = (nuint)(stride - Vector<double>.Count); at >= KeysPerLine; at -= (nuint)Vector<double>.Count)
        {
            Vector<double> raised = Vector.MaxNative(Vector.LoadUnsafe(ref list, at - 1), added);
            Vector.MinNative(Vector.LoadUnsafe(ref list, at), raised).StoreUnsafe(ref list, at);
        }
    }
}
