using System.Globalization;
using PureHDF;
using PureHDF.Selections;

namespace ConsensusCluster.Formats;

/// <summary>Reads HDF5 arrays of any numeric width.</summary>
internal static class Hdf5
{
    public static long Length(IH5Dataset dataset) => checked((long)dataset.Space.Dimensions[0]);

    public static string? Text(IH5Object owner, string attribute) => owner.AttributeExists(attribute) ? owner.Attribute(attribute).Read<string>() : null;

    public static long[] Integers(IH5Dataset dataset, long start, int count)
    {
        IH5DataType type = dataset.Type.Class == H5DataTypeClass.Enumerated ? dataset.Type.Enumeration.BaseType : dataset.Type;
        return (type.Size, type.FixedPoint.IsSigned) switch
        {
            (1, true) => Array.ConvertAll(Slice<sbyte>(dataset, start, count), value => (long)value),
            (1, false) => Array.ConvertAll(Slice<byte>(dataset, start, count), value => (long)value),
            (2, true) => Array.ConvertAll(Slice<short>(dataset, start, count), value => (long)value),
            (2, false) => Array.ConvertAll(Slice<ushort>(dataset, start, count), value => (long)value),
            (4, true) => Array.ConvertAll(Slice<int>(dataset, start, count), value => (long)value),
            (4, false) => Array.ConvertAll(Slice<uint>(dataset, start, count), value => (long)value),
            _ => Slice<long>(dataset, start, count),
        };
    }

    public static double[] Reals(IH5Dataset dataset, long start, int count) => (dataset.Type.Class, dataset.Type.Size) switch
    {
        (H5DataTypeClass.FloatingPoint, 2) => Array.ConvertAll(Slice<Half>(dataset, start, count), value => (double)value),
        (H5DataTypeClass.FloatingPoint, 4) => Array.ConvertAll(Slice<float>(dataset, start, count), value => (double)value),
        (H5DataTypeClass.FloatingPoint, _) => Slice<double>(dataset, start, count),
        _ => Array.ConvertAll(Integers(dataset, start, count), value => (double)value),
    };

    public static string[] Texts(IH5Dataset dataset, int count) => dataset.Type.Class switch
    {
        _ when count == 0 => [],
        H5DataTypeClass.String or H5DataTypeClass.VariableLength => Array.ConvertAll(dataset.Read<string?[]>(), text => text ?? ""),
        H5DataTypeClass.FloatingPoint => Array.ConvertAll(Reals(dataset, 0, count), value => value.ToString(CultureInfo.InvariantCulture)),
        _ => Array.ConvertAll(Integers(dataset, 0, count), value => value.ToString(CultureInfo.InvariantCulture)),
    };

    /// <summary>Consecutive values of a vector, or one whole row of a matrix.</summary>
    private static T[] Slice<T>(IH5Dataset dataset, long start, int count) => count == 0 ? [] : dataset.Read<T[]>(
        dataset.Space.Rank == 2 ? new HyperslabSelection(2, [(ulong)(start / count), 0], [1, (ulong)count]) : new HyperslabSelection((ulong)start, (ulong)count),
        memoryDims: [(ulong)count]);
}
