using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;

namespace ConsensusCluster.Core;

/// <summary>
/// How a row of labels lies in memory: as narrow as it can be, and padded with zeros to whole vectors.
/// </summary>
/// <param name="Width">The bytes of a label.</param>
/// <param name="Stride">The labels of a row, with the padding.</param>
internal readonly record struct RowLayout(int Width, int Stride)
{
    public int Bytes => Width * Stride;

    /// <summary>Leaves room for one code past each column's largest label, which marks an absent vertex.</summary>
    public static RowLayout For(ReadOnlySpan<int> largestLabels)
    {
        int width = sizeof(byte);
        foreach (int largest in largestLabels)
        {
            width = Math.Max(width, LabelArray.WidthFor(checked(largest + 1)));
        }

        int lanes = Vector128<byte>.Count / width;
        return new RowLayout(width, (largestLabels.Length + lanes - 1) & -lanes);
    }

    public int Read(ReadOnlySpan<byte> row, int column) => Width switch
    {
        sizeof(byte) => row[column],
        sizeof(ushort) => MemoryMarshal.Cast<byte, ushort>(row)[column],
        _ => MemoryMarshal.Cast<byte, int>(row)[column],
    };
}
