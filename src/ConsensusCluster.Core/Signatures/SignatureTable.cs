using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;

namespace ConsensusCluster.Core;

/// <summary>
/// The distinct label rows of an ensemble. A column is an input; a label is a community's number plus one,
/// <see cref="Alone"/> or <see cref="Absent"/>. Two rows are compared a vector of labels at a time, which gives an
/// entry of the co-association matrix without storing that matrix.
/// </summary>
internal sealed class SignatureTable
{
    /// <summary>The label of a vertex that an input leaves alone. It agrees with nothing, not even itself.</summary>
    public const int Alone = PartitionCodes.Alone;

    /// <summary>The label of a vertex that an input did not see. That input judges none of its pairs.</summary>
    public const int Absent = -1;

    private readonly LabelArray labels;
    private readonly int stride;

    // The id of each column's label 0, were there one, and so of the last label before it.
    private readonly int[] idBases;

    // An absent label is stored as Alone with a bit set here, so that agreement is counted the same way.
    private readonly int maskWords;
    private ulong[]? absent;

    /// <summary>Makes a table of rows that <see cref="SetRow"/> or <see cref="SetCodes"/> then fills.</summary>
    /// <param name="count">The number of rows.</param>
    /// <param name="largestLabels">The largest label of each column.</param>
    /// <param name="hasAbsence">Whether <see cref="SetCodes"/> will meet absent vertices.</param>
    public SignatureTable(int count, ReadOnlySpan<int> largestLabels, bool hasAbsence = false)
    {
        Count = count;
        InputCount = largestLabels.Length;
        (int width, stride) = Layout = RowLayout.For(largestLabels);
        idBases = new int[stride + 1];
        idBases[0] = -1;
        for (int column = 0; column < stride; column++)
        {
            idBases[column + 1] = checked(idBases[column] + (column < InputCount ? largestLabels[column] : 0));
        }

        if ((long)count * stride > Array.MaxLength)
        {
            throw new InsufficientMemoryException(
                $"{count:N0} distinct label rows of {InputCount:N0} inputs pass the limit of 2^31 labels; "
                + "use fewer inputs.");
        }

        LabelIdCount = checked(idBases[^1] + 1);
        labels = new LabelArray(count * stride, width);
        maskWords = (InputCount + 63) / 64;
        absent = hasAbsence ? new ulong[count * maskWords] : null;
    }

    public int Count { get; }

    public int InputCount { get; }

    public RowLayout Layout { get; }

    /// <summary>Whether every label fits 16 bits.</summary>
    public bool IsNarrow => labels.Width <= sizeof(ushort);

    /// <summary>Whether some input did not see some vertex.</summary>
    public bool HasAbsence => absent is not null;

    /// <summary>The number of labels over all columns: one more than the largest label id.</summary>
    public int LabelIdCount { get; }

    /// <summary>The length of a buffer for <see cref="LabelIds"/>.</summary>
    public int IdBufferLength => stride;

    public int LargestLabel(int column) => idBases[column + 1] - idBases[column];

    /// <summary>The column that a label id belongs to.</summary>
    public int ColumnOf(int labelId)
    {
        int low = 0;
        for (int high = InputCount - 1; low < high;)
        {
            int middle = (low + high + 1) / 2;
            (low, high) = idBases[middle] < labelId ? (middle, high) : (low, middle - 1);
        }

        return low;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int Label(int signature, int column) =>
        absent is not null && ((absent[signature * maskWords + (column >> 6)] >> column) & 1) != 0
            ? Absent
            : labels[signature * stride + column];

    /// <summary>Whether a signature's label in a column is the one with this id.</summary>
    public bool Has(int signature, int column, int labelId) => idBases[column] + Label(signature, column) == labelId;

    /// <summary>Reads a row's first label, which brings the row into the cache.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int Touch(int signature) => labels[signature * stride];

    /// <summary>The memory of a row, in which an absent vertex is <see cref="Alone"/>.</summary>
    public ReadOnlySpan<byte> Row(int signature) => labels.Raw(signature * stride, stride);

    /// <summary>The signatures with each label of a column. Absent ones are among those <see cref="Alone"/>.</summary>
    public Buckets Communities(int column)
    {
        int[] labelOf = GC.AllocateUninitializedArray<int>(Count);
        for (int signature = 0; signature < labelOf.Length; signature++)
        {
            labelOf[signature] = labels[signature * stride + column];
        }

        return new Buckets(labelOf, LargestLabel(column) + 1);
    }

    /// <summary>A bit for each column that did not see the signature. Empty unless <see cref="HasAbsence"/>.</summary>
    public ReadOnlySpan<ulong> AbsentColumns(int signature) =>
        absent is null ? [] : absent.AsSpan(signature * maskWords, maskWords);

    /// <summary>Fills a row, on one thread at a time.</summary>
    /// <exception cref="ArgumentOutOfRangeException">A label is not one of its column's.</exception>
    public void SetRow(int signature, ReadOnlySpan<int> row)
    {
        for (int column = 0; column < InputCount; column++)
        {
            if (row[column] == Absent)
            {
                MarkAbsent(signature, column);
            }
            else
            {
                uint largest = (uint)LargestLabel(column);
                ArgumentOutOfRangeException.ThrowIfGreaterThan((uint)row[column], largest, nameof(row));
                labels[signature * stride + column] = row[column];
            }
        }
    }

    /// <summary>Fills a row from <see cref="PartitionCodes"/> that lie as <see cref="RowLayout"/> says.</summary>
    public void SetCodes(int signature, ReadOnlySpan<byte> codes)
    {
        codes.CopyTo(labels.Raw(signature * stride, stride));
        for (int column = 0; HasAbsence && column < InputCount; column++)
        {
            if (labels[signature * stride + column] > LargestLabel(column))
            {
                MarkAbsent(signature, column);
            }
        }
    }

    /// <summary>Lists the communities of two or more in a row, under ids that are unique over all columns.</summary>
    public ReadOnlySpan<int> LabelIds(int signature, Span<int> buffer) => labels.Width switch
    {
        sizeof(byte) => ListByteIds(labels.Bytes.Slice(signature * stride, stride), buffer),
        sizeof(ushort) => buffer[..ListIds<ushort>(labels.Shorts.Slice(signature * stride, InputCount), 0, buffer)],
        _ => buffer[..ListIds<int>(labels.Ints.Slice(signature * stride, InputCount), 0, buffer)],
    };

    /// <summary>The pair of a vertex of one signature and another vertex of the other.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public PairCounts Pair(int a, int b) => new(absent is null ? InputCount : Judges(a, b), Agreement(a, b));

    /// <summary>The number of inputs that saw the vertices of both signatures.</summary>
    public int Judges(int a, int b)
    {
        ReadOnlySpan<ulong> left = AbsentColumns(a), right = AbsentColumns(b);
        int judges = InputCount;
        for (int word = 0; word < left.Length; word++)
        {
            judges -= BitOperations.PopCount(left[word] | right[word]);
        }

        return judges;
    }

    /// <summary>The number of inputs that join a vertex of one signature with another vertex of the other.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int Agreement(int a, int b) =>
        !Vector128.IsHardwareAccelerated ? ScalarAgreement(a, b)
        : labels.Width == sizeof(byte) ? CountShared<byte>(labels.Bytes, a, b)
        : WideAgreement(a, b);

    internal int ScalarAgreement(int a, int b)
    {
        int shared = 0;
        for (int column = 0; column < InputCount; column++)
        {
            int label = Label(a, column);
            shared += label > Alone && label == Label(b, column) ? 1 : 0;
        }

        return shared;
    }

    private int WideAgreement(int a, int b) =>
        labels.Width == sizeof(ushort) ? CountShared<ushort>(labels.Shorts, a, b) : CountShared<int>(labels.Ints, a, b);

    private void MarkAbsent(int signature, int column)
    {
        absent ??= new ulong[Count * maskWords];
        absent[signature * maskWords + (column >> 6)] |= 1UL << column;
        labels[signature * stride + column] = Alone;
    }

    // A vector at a time where none of its labels is Alone, which is the usual case.
    private Span<int> ListByteIds(ReadOnlySpan<byte> row, Span<int> buffer)
    {
        ref int ids = ref MemoryMarshal.GetReference(buffer[..row.Length]);
        ref int bases = ref MemoryMarshal.GetArrayDataReference(idBases);
        int count = 0;
        for (int column = 0; column < row.Length; column += Vector128<byte>.Count)
        {
            int used = Math.Min(Vector128<byte>.Count, InputCount - column);
            Vector128<byte> vector = Vector128.LoadUnsafe(ref MemoryMarshal.GetReference(row), (nuint)column);
            if ((Vector128.Equals(vector, Vector128<byte>.Zero).ExtractMostSignificantBits() & ((1u << used) - 1)) != 0)
            {
                count += ListIds(row.Slice(column, used), column, buffer[count..]);
                continue;
            }

            (Vector128<ushort> low, Vector128<ushort> high) = Vector128.Widen(vector);
            StoreIds(low, ref Unsafe.Add(ref bases, column), ref Unsafe.Add(ref ids, count));
            StoreIds(high, ref Unsafe.Add(ref bases, column + 8), ref Unsafe.Add(ref ids, count + 8));
            count += used;
        }

        return buffer[..count];
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void StoreIds(Vector128<ushort> eight, ref int bases, ref int ids)
    {
        (Vector128.WidenLower(eight).AsInt32() + Vector128.LoadUnsafe(ref bases)).StoreUnsafe(ref ids);
        (Vector128.WidenUpper(eight).AsInt32() + Vector128.LoadUnsafe(ref bases, 4)).StoreUnsafe(ref ids, 4);
    }

    private int ListIds<T>(ReadOnlySpan<T> row, int firstColumn, Span<int> buffer)
        where T : struct, IBinaryInteger<T>
    {
        ReadOnlySpan<int> bases = idBases.AsSpan(firstColumn, row.Length);
        int count = 0;
        for (int column = 0; column < row.Length; column++)
        {
            int label = int.CreateTruncating(row[column]);
            buffer[count] = bases[column] + label;
            count += label == Alone ? 0 : 1;
        }

        return count;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private int CountShared<T>(ReadOnlySpan<T> rows, int a, int b)
        where T : unmanaged
    {
        ref T left = ref MemoryMarshal.GetReference(rows.Slice(a * stride, stride));
        ref T right = ref MemoryMarshal.GetReference(rows.Slice(b * stride, stride));
        int sharedBytes = 0;
        for (nuint i = 0; i < (nuint)stride; i += (nuint)Vector128<T>.Count)
        {
            Vector128<T> ours = Vector128.LoadUnsafe(ref left, i);
            Vector128<T> same = Vector128.Equals(ours, Vector128.LoadUnsafe(ref right, i));
            Vector128<T> shared = Vector128.AndNot(same, Vector128.Equals(ours, Vector128<T>.Zero));
            sharedBytes += BitOperations.PopCount(shared.AsByte().ExtractMostSignificantBits());
        }

        return (int)((uint)sharedBytes / (uint)Unsafe.SizeOf<T>());
    }
}
