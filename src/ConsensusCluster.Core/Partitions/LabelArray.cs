using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace ConsensusCluster.Core;

/// <summary>
/// An array of labels in 1, 2 or 4 bytes each, whichever is enough. Only one of its views is not empty.
/// </summary>
internal readonly struct LabelArray
{
    private readonly byte[]? bytes;
    private readonly ushort[]? shorts;
    private readonly int[]? ints;

    public LabelArray(int length, int width)
    {
        (Length, Width) = (length, width);
        bytes = width == sizeof(byte) ? new byte[length] : null;
        shorts = width == sizeof(ushort) ? new ushort[length] : null;
        ints = width == sizeof(int) ? new int[length] : null;
    }

    public int Length { get; }

    /// <summary>The bytes of one label.</summary>
    public int Width { get; }

    public Span<byte> Bytes => bytes;

    public Span<ushort> Shorts => shorts;

    public Span<int> Ints => ints;

    public int this[int index]
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get => bytes is not null ? bytes[index] : shorts is not null ? shorts[index] : ints![index];

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        set
        {
            if (bytes is not null)
            {
                bytes[index] = (byte)value;
            }
            else if (shorts is not null)
            {
                shorts[index] = (ushort)value;
            }
            else
            {
                ints![index] = value;
            }
        }
    }

    public static int WidthFor(int largestLabel) => largestLabel switch
    {
        <= byte.MaxValue => sizeof(byte),
        <= ushort.MaxValue => sizeof(ushort),
        _ => sizeof(int),
    };

    /// <summary>The memory of some labels.</summary>
    public Span<byte> Raw(int start, int count) => Width switch
    {
        sizeof(byte) => Bytes.Slice(start, count),
        sizeof(ushort) => MemoryMarshal.AsBytes(Shorts.Slice(start, count)),
        _ => MemoryMarshal.AsBytes(Ints.Slice(start, count)),
    };

    /// <summary>How many labels at the start are equal in both arrays, which must be equally wide.</summary>
    public int CommonPrefixLength(LabelArray other) => Width switch
    {
        sizeof(byte) => Bytes.CommonPrefixLength(other.Bytes),
        sizeof(ushort) => Shorts.CommonPrefixLength(other.Shorts),
        _ => Ints.CommonPrefixLength(other.Ints),
    };
}
