using System.Numerics;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;

namespace ConsensusCluster.Core;

/// <summary>
/// A few signatures laid out input by input, so that one other signature is compared with all of them at once.
/// A bit mask of each input's labels rules out most comparisons beforehand.
/// </summary>
internal sealed class SignatureTile
{
    public const int Width = 32;

    private readonly SignatureTable table;
    private readonly int[] signatures;
    private readonly int[] weights;
    private readonly ushort[] columns;
    private readonly ulong[] masks;

    public SignatureTile(SignatureTable table, int[] signatures, int[] counts)
    {
        (this.table, this.signatures) = (table, signatures);
        weights = Sequence.Gather(counts, signatures);
        columns = new ushort[table.InputCount * Width];
        masks = new ulong[table.InputCount];
        for (int lane = 0; lane < signatures.Length; lane++)
        {
            for (int column = 0; column < masks.Length; column++)
            {
                int label = Math.Max(SignatureTable.Alone, table.Label(signatures[lane], column));
                columns[column * Width + lane] = (ushort)label;
                masks[column] |= label == SignatureTable.Alone ? 0 : 1UL << label;
            }
        }
    }

    /// <summary>
    /// Over the vertex pairs with one signature here and another in that tile, the margin by which the inputs that
    /// join a pair outnumber those that part it, where they do.
    /// </summary>
    public long MajorityMargins(SignatureTile other)
    {
        int possible = 0;
        for (int column = 0; column < masks.Length; column++)
        {
            possible += (masks[column] & other.masks[column]) != 0 ? 1 : 0;
        }

        long sum = 0;
        Span<ushort> agreements = stackalloc ushort[Width];
        for (int lane = 0; (2 * possible > masks.Length || table.HasAbsence) && lane < signatures.Length; lane++)
        {
            uint majorities = table.IsNarrow && !table.HasAbsence && Vector128.IsHardwareAccelerated
                ? CompareAtOnce(lane, other, agreements)
                : CompareInTurn(lane, other, agreements);
            long margins = 0;
            for (majorities &= other == this ? (1u << lane) - 1 : ~0u; majorities != 0; majorities &= majorities - 1)
            {
                int partner = BitOperations.TrailingZeroCount(majorities);
                margins += (2L * agreements[partner] - table.Judges(signatures[lane], other.signatures[partner])) * other.weights[partner];
            }

            sum += margins * weights[lane];
        }

        return sum;
    }

    private uint CompareAtOnce(int lane, SignatureTile other, Span<ushort> agreements)
    {
        Vector128<ushort> a = default, b = default, c = default, d = default;
        ref ushort theirs = ref MemoryMarshal.GetArrayDataReference(other.columns);
        ushort[] ours = columns;
        for (int at = 0; at < ours.Length; at += Width)
        {
            if (ours[at + lane] != SignatureTable.Alone)
            {
                // A match is all ones, which is -1.
                var label = Vector128.Create(ours[at + lane]);
                a -= Vector128.Equals(label, Vector128.LoadUnsafe(ref theirs, (nuint)at));
                b -= Vector128.Equals(label, Vector128.LoadUnsafe(ref theirs, (nuint)at + 8));
                c -= Vector128.Equals(label, Vector128.LoadUnsafe(ref theirs, (nuint)at + 16));
                d -= Vector128.Equals(label, Vector128.LoadUnsafe(ref theirs, (nuint)at + 24));
            }
        }

        return Store(a, agreements, 0) | Store(b, agreements, 8) | Store(c, agreements, 16) | Store(d, agreements, 24);
    }

    private uint Store(Vector128<ushort> counts, Span<ushort> agreements, int firstLane)
    {
        counts.CopyTo(agreements[firstLane..]);
        return Vector128.GreaterThan(counts, Vector128.Create((ushort)(masks.Length / 2))).ExtractMostSignificantBits() << firstLane;
    }

    private uint CompareInTurn(int lane, SignatureTile other, Span<ushort> agreements)
    {
        uint majorities = 0;
        for (int partner = 0; partner < other.signatures.Length; partner++)
        {
            agreements[partner] = (ushort)table.Agreement(signatures[lane], other.signatures[partner]);
            majorities |= 2 * agreements[partner] > table.Judges(signatures[lane], other.signatures[partner]) ? 1u << partner : 0;
        }

        return majorities;
    }
}
