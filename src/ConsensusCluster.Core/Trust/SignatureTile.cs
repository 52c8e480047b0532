using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;

namespace ConsensusCluster.Core;

/// <summary>
/// A few signatures laid out input by input, so that one other signature is compared with all of them at once. A bit
/// mask of each input's labels rules out most comparisons beforehand.
/// </summary>
internal sealed class SignatureTile
{
    public const int Width = 32;

    private readonly SignatureTable table;
    private readonly int[] signatures;
    private readonly int[] weights = new int[Width];
    private readonly ushort[] columns;
    private readonly ulong[] masks;

    // 1 where an input saw a signature. Empty if all saw all.
    private readonly ushort[] seen;

    public SignatureTile(SignatureTable table, int[] signatures, int[] counts)
    {
        (this.table, this.signatures) = (table, signatures);
        columns = new ushort[table.InputCount * Width];
        seen = table.HasAbsence ? new ushort[columns.Length] : [];
        masks = new ulong[table.InputCount];
        long weight = 0;
        for (int lane = 0; lane < signatures.Length; lane++)
        {
            weight += weights[lane] = counts[signatures[lane]];
            for (int column = 0; column < masks.Length; column++)
            {
                int label = table.Label(signatures[lane], column), at = column * Width + lane;
                if (label > SignatureTable.Alone)
                {
                    columns[at] = (ushort)label;
                    masks[column] |= 1UL << label;
                }

                if (table.HasAbsence && label != SignatureTable.Absent)
                {
                    seen[at] = 1;
                }
            }
        }

        FitsVectors = table.IsNarrow && Vector128.IsHardwareAccelerated && weight * table.InputCount <= int.MaxValue;
    }

    /// <summary>Whether labels fit 16 bits, and a signature's weighted margins with this tile fit 32.</summary>
    private bool FitsVectors { get; }

    /// <summary>False if no pair of a signature here and one in that tile can have a majority.</summary>
    public bool MayAgreeWith(SignatureTile other)
    {
        ReadOnlySpan<ulong> ours = masks, theirs = other.masks.AsSpan(0, ours.Length);
        int possible = 0;
        for (int column = 0; column < ours.Length; column++)
        {
            possible += (ours[column] & theirs[column]) != 0 ? 1 : 0;
        }

        return 2 * possible > (table.HasAbsence ? 0 : ours.Length);
    }

    /// <summary>
    /// Over the vertex pairs with one signature here and another in that tile, the margin by which the inputs that
    /// join a pair outnumber those that part it, where they do.
    /// </summary>
    public long MajorityMargins(SignatureTile other)
    {
        long sum = 0;
        for (int lane = MayAgreeWith(other) ? signatures.Length - 1 : -1; lane >= 0; lane--)
        {
            sum += weights[lane] * (other != this && other.FitsVectors
                ? MarginsAtOnce(lane, other)
                : MarginsInTurn(lane, other, other == this ? lane : other.signatures.Length));
        }

        return sum;
    }

    private long MarginsAtOnce(int lane, SignatureTile other)
    {
        Lanes agreed = Matches(columns, other.columns, lane);
        Vector128<ushort> all = Vector128.Create((ushort)masks.Length);
        Lanes judged = seen.Length == 0 ? new Lanes(all, all, all, all) : Matches(seen, other.seen, lane);
        ref int weight = ref MemoryMarshal.GetArrayDataReference(other.weights);
        return Vector128.Sum(
            Weigh(agreed.A, judged.A, ref weight, 0) + Weigh(agreed.B, judged.B, ref weight, 8)
            + Weigh(agreed.C, judged.C, ref weight, 16) + Weigh(agreed.D, judged.D, ref weight, 24));
    }

    // In how many columns each of their lanes equals one of ours. Zero equals nothing.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Lanes Matches(ushort[] ours, ushort[] theirColumns, int lane)
    {
        Vector128<ushort> a = default, b = default, c = default, d = default;
        ref ushort theirs = ref MemoryMarshal.GetArrayDataReference(theirColumns);
        for (int at = 0; at < ours.Length; at += Width)
        {
            if (ours[at + lane] != 0)
            {
                // A match is all ones, which is -1.
                var label = Vector128.Create(ours[at + lane]);
                a -= Vector128.Equals(label, Vector128.LoadUnsafe(ref theirs, (nuint)at));
                b -= Vector128.Equals(label, Vector128.LoadUnsafe(ref theirs, (nuint)at + 8));
                c -= Vector128.Equals(label, Vector128.LoadUnsafe(ref theirs, (nuint)at + 16));
                d -= Vector128.Equals(label, Vector128.LoadUnsafe(ref theirs, (nuint)at + 24));
            }
        }

        return new Lanes(a, b, c, d);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector128<int> Weigh(Vector128<ushort> agreed, Vector128<ushort> judged, ref int weights, nuint lane)
    {
        Vector128<ushort> margins = Vector128.Max(agreed + agreed, judged) - judged;
        return (Vector128.WidenLower(margins).AsInt32() * Vector128.LoadUnsafe(ref weights, lane))
            + (Vector128.WidenUpper(margins).AsInt32() * Vector128.LoadUnsafe(ref weights, lane + 4));
    }

    private long MarginsInTurn(int lane, SignatureTile other, int partners)
    {
        long sum = 0;
        for (int partner = 0; partner < partners; partner++)
        {
            sum += table.Pair(signatures[lane], other.signatures[partner]).MajorityMargin * other.weights[partner];
        }

        return sum;
    }

    private readonly record struct Lanes(
        Vector128<ushort> A, Vector128<ushort> B, Vector128<ushort> C, Vector128<ushort> D);
}
