using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;

namespace ConsensusCluster.Core;

/// <summary>
/// The distinct label rows of an ensemble. A column is an input; a label is a community's number plus one, or
/// <see cref="Alone"/>. Rows are 16 bits a label where that is enough, and are compared with vector instructions.
/// </summary>
internal sealed class SignatureTable
{
    /// <summary>The label of a vertex that an input leaves alone. It agrees with nothing, not even itself.</summary>
    public const int Alone = 0;

    private readonly ushort[]? narrow;
    private readonly int[]? wide;
    private readonly int[] labelOffsets;

    /// <summary>Makes a table of rows that <see cref="SetRow"/> then fills.</summary>
    /// <param name="count">The number of rows.</param>
    /// <param name="largestLabels">The largest label of each column.</param>
    public SignatureTable(int count, ReadOnlySpan<int> largestLabels)
    {
        Count = count;
        InputCount = largestLabels.Length;
        Stride = (InputCount + Vector128<ushort>.Count - 1) & -Vector128<ushort>.Count;
        labelOffsets = new int[InputCount + 1];
        bool fitsNarrow = true;
        for (int column = 0; column < InputCount; column++)
        {
            labelOffsets[column + 1] = checked(labelOffsets[column] + largestLabels[column]);
            fitsNarrow &= largestLabels[column] <= ushort.MaxValue;
        }

        if ((long)count * Stride > Array.MaxLength)
        {
            throw new InsufficientMemoryException(
                $"{count:N0} distinct label rows of {InputCount:N0} inputs pass the limit of 2^31 labels; use fewer inputs.");
        }

        narrow = fitsNarrow ? new ushort[count * Stride] : null;
        wide = fitsNarrow ? null : new int[count * Stride];
    }

    public int Count { get; }

    public int InputCount { get; }

    public bool IsNarrow => narrow is not null;

    /// <summary>The number of labels over all columns: one more than the largest label id.</summary>
    public int LabelIdCount => labelOffsets[^1];

    private int Stride { get; }

    public int LargestLabel(int column) => labelOffsets[column + 1] - labelOffsets[column];

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int Label(int signature, int column) =>
        narrow is not null ? narrow[signature * Stride + column] : wide![signature * Stride + column];

    /// <exception cref="ArgumentOutOfRangeException">A label is negative or past its column's largest.</exception>
    public void SetRow(int signature, ReadOnlySpan<int> labels)
    {
        for (int column = 0; column < InputCount; column++)
        {
            ArgumentOutOfRangeException.ThrowIfGreaterThan((uint)labels[column], (uint)LargestLabel(column), nameof(labels));
            if (narrow is not null)
            {
                narrow[signature * Stride + column] = (ushort)labels[column];
            }
            else
            {
                wide![signature * Stride + column] = labels[column];
            }
        }
    }

    /// <summary>Lists a row's labels, but for <see cref="Alone"/>, under ids that are unique over all columns.</summary>
    public ReadOnlySpan<int> LabelIds(int signature, Span<int> buffer) => narrow is not null
        ? ListIds<ushort>(narrow.AsSpan(signature * Stride, InputCount), buffer)
        : ListIds<int>(wide.AsSpan(signature * Stride, InputCount), buffer);

    /// <summary>The number of inputs that join a vertex of one signature with another vertex of the other.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int Agreement(int a, int b)
    {
        if (!Vector128.IsHardwareAccelerated)
        {
            return ScalarAgreement(a, b);
        }

        return narrow is not null
            ? CountShared<ushort>(narrow.AsSpan(a * Stride, Stride), narrow.AsSpan(b * Stride, Stride))
            : CountShared<int>(wide.AsSpan(a * Stride, Stride), wide.AsSpan(b * Stride, Stride));
    }

    internal int ScalarAgreement(int a, int b)
    {
        int shared = 0;
        for (int column = 0; column < InputCount; column++)
        {
            int label = Label(a, column);
            shared += label != Alone && label == Label(b, column) ? 1 : 0;
        }

        return shared;
    }

    private Span<int> ListIds<T>(ReadOnlySpan<T> row, Span<int> buffer)
        where T : struct, IBinaryInteger<T>
    {
        ReadOnlySpan<int> offsets = labelOffsets.AsSpan(0, row.Length);
        int count = 0;
        for (int column = 0; column < row.Length; column++)
        {
            int label = int.CreateTruncating(row[column]);
            buffer[count] = offsets[column] + label - 1;
            count += label == Alone ? 0 : 1;
        }

        return buffer[..count];
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static int CountShared<T>(ReadOnlySpan<T> a, ReadOnlySpan<T> b)
        where T : unmanaged
    {
        ref T left = ref MemoryMarshal.GetReference(a), right = ref MemoryMarshal.GetReference(b);
        int sharedBytes = 0;
        for (nuint i = 0; i < (nuint)a.Length; i += (nuint)Vector128<T>.Count)
        {
            Vector128<T> labels = Vector128.LoadUnsafe(ref left, i);
            Vector128<T> same = Vector128.Equals(labels, Vector128.LoadUnsafe(ref right, i));
            Vector128<T> shared = Vector128.AndNot(same, Vector128.Equals(labels, Vector128<T>.Zero));
            sharedBytes += BitOperations.PopCount(shared.AsByte().ExtractMostSignificantBits());
        }

        return (int)((uint)sharedBytes / (uint)Unsafe.SizeOf<T>());
    }
}
