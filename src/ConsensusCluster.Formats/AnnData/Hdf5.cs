using System.Buffers;
using System.Globalization;
using System.Numerics;
using System.Reflection;
using PureHDF;
using PureHDF.Selections;
using PureHDF.VOL.Native;

namespace ConsensusCluster.Formats;

/// <summary>Reads HDF5 arrays of any numeric width.</summary>
internal static class Hdf5
{
    /// <summary>What lies at a path below a group; null if nothing does.</summary>
    public static IH5Object? Find(IH5Object start, string path)
    {
        IH5Object? found = start;
        foreach (string step in path.Split('/', StringSplitOptions.RemoveEmptyEntries))
        {
            found = found is IH5Group parent && parent.LinkExists(step) ? parent.Get(step) : null;
            if (found is NativeGroup)
            {
                // HDF5 rebuilds a group that is given a name outside ASCII, and leaves the parent's shortcut to its
                // old index in place. PureHDF 2.2 would follow that; without it, it reads the group's own header.
                typeof(NativeGroup).GetField("_scratchPad", BindingFlags.Instance | BindingFlags.NonPublic)
                    ?.SetValue(found, null);
            }
        }

        return found;
    }

    public static long Length(IH5Dataset dataset) => checked((long)dataset.Space.Dimensions[0]);

    public static string? Text(IH5Object owner, string attribute) =>
        owner.AttributeExists(attribute) ? owner.Attribute(attribute).Read<string>() : null;

    /// <summary>The first values of a vector.</summary>
    public static T[] Read<T>(IH5Dataset dataset, int count)
        where T : INumberBase<T>
    {
        var values = new T[count];
        Read<T>(dataset, 0, values);
        return values;
    }

    /// <summary>Reads consecutive values of a vector, or one whole row of a matrix.</summary>
    public static void Read<T>(IH5Dataset dataset, long start, Span<T> values)
        where T : INumberBase<T>
    {
        IH5DataType type = dataset.Type.Class == H5DataTypeClass.Enumerated
            ? dataset.Type.Enumeration.BaseType : dataset.Type;
        Reader<T> read = type.Class == H5DataTypeClass.FloatingPoint
            ? type.Size switch { 2 => Convert<Half, T>, 4 => Convert<float, T>, _ => Convert<double, T> }
            : (type.Size, type.FixedPoint.IsSigned) switch
            {
                (1, true) => Convert<sbyte, T>,
                (1, false) => Convert<byte, T>,
                (2, true) => Convert<short, T>,
                (2, false) => Convert<ushort, T>,
                (4, true) => Convert<int, T>,
                (4, false) => Convert<uint, T>,
                _ => Convert<long, T>,
            };
        if (!values.IsEmpty)
        {
            read((NativeDataset)dataset, (ulong)start, values);
        }
    }

    public static string[] Texts(IH5Dataset dataset, int count) => dataset.Type.Class switch
    {
        _ when count == 0 => [],
        H5DataTypeClass.String or H5DataTypeClass.VariableLength =>
            Array.ConvertAll(dataset.Read<string?[]>(), text => text ?? ""),
        H5DataTypeClass.FloatingPoint =>
            Array.ConvertAll(Read<double>(dataset, count), value => value.ToString(CultureInfo.InvariantCulture)),
        _ => Array.ConvertAll(Read<long>(dataset, count), value => value.ToString(CultureInfo.InvariantCulture)),
    };

    private static void Convert<TStored, T>(NativeDataset dataset, ulong start, Span<T> values)
        where TStored : unmanaged, INumberBase<TStored>
        where T : INumberBase<T>
    {
        ulong count = (ulong)values.Length;
        TStored[] stored = ArrayPool<TStored>.Shared.Rent(values.Length);
        HyperslabSelection selection = dataset.Space.Rank == 2
            ? new(2, [start / count, 0], [1, count]) : new(start, count);
        dataset.Read(stored.AsSpan(0, values.Length), selection, memoryDims: [count]);
        for (int i = 0; i < values.Length; i++)
        {
            values[i] = T.CreateSaturating(stored[i]);
        }

        ArrayPool<TStored>.Shared.Return(stored);
    }

    private delegate void Reader<T>(NativeDataset dataset, ulong start, Span<T> values);
}
