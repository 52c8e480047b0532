using System.Buffers;
using System.Numerics;
using ConsensusCluster.Core;
using PureHDF;
using PureHDF.Selections;
using PureHDF.VOL.Native;

namespace ConsensusCluster.Formats;

/// <summary>A dense matrix of an AnnData file with a row a cell: an entry of <c>obsm</c>, or <c>X</c>.</summary>
internal sealed class AnnDataPoints : PointFile
{
    public const string Components = "X_pca", Expression = "X";

    private const int BlockValues = 1 << 22;

    private readonly PointBytes bytes;
    private readonly InputRequest reading;
    private readonly string key;
    private readonly long rows;
    private readonly int width;

    private AnnDataPoints(PointBytes bytes, AnnDataFile file, InputRequest reading, string? given)
        : base(bytes.Name)
    {
        (this.bytes, this.reading) = (bytes, reading);
        string[] keys = Keys(file);
        key = given switch
        {
            null => keys.Contains(Components) ? Components : Expression,
            _ => keys.Contains($"X_{given}") && !keys.Contains(given) ? $"X_{given}" : given,
        };
        string others = keys.Length > 0 ? $"--points-key picks one of {Wording.List(keys)}" : "run scanpy.pp.pca first";
        (rows, width) = Find(file, key) switch
        {
            IH5Dataset { Type.Class: H5DataTypeClass.Compound } old =>
                (Hdf5.Length(old), Member(old, key).Type.Size / Member(old, key).Type.Array.BaseType.Size),
            IH5Dataset { Space.Dimensions: [ulong cells, ulong features] } => checked(((long)cells, (int)features)),
            null => throw new InputException(Name, $"there is no matrix {Wording.Quote(key)}; {others}"),
            _ => throw new InputException(Name, $"{Wording.Quote(key)} is sparse, or not a plain matrix; "
                + $"counts of genes need principal components, so {others}"),
        };
        IEnumerable<PointColumn> measured = key == Expression && Variables(file) is { } names && names.Length == width
            ? names.Select(name => new PointColumn(name))
            : Enumerable.Range(0, width).Select(at => PointColumn.Numbered(at, key == Components ? "PC" : $"{key}_"));
        PointColumn[] ids = reading.IdColumn == "none" ? [] : [new PointColumn(file.IdColumn, ColumnRole.Id)];
        Columns = [.. measured, .. ids, .. file.Columns.Select(name => new PointColumn(name, ColumnRole.Aside))];
        Findings.Add(Finding.Note("points_key", given is null && keys.Length > 0
            ? (Phrase)$"took the points from {key}; {Setting.Option("points-key")} picks another matrix"
            : (Phrase)$"took the points from {key}"));
    }

    public static PointFile Open(PointBytes bytes, PointRequest request)
    {
        var reading = new InputRequest { IdColumn = request.IdColumn, MemoryLimit = request.MemoryLimit };
        return Use(bytes, reading, file => new AnnDataPoints(bytes, file, reading, request.Key));
    }

    public static T Use<T>(PointBytes bytes, InputRequest reading, Func<AnnDataFile, T> read)
    {
        using ByteSource source = ByteSource.Open(bytes.Name, bytes.Open());
        return AnnDataFile.Use(source, reading, read);
    }

    /// <summary>The object at a path, or null.</summary>
    public static IH5Object? At(IH5Group root, params string[] path) => path.Aggregate(
        (IH5Object?)root,
        (found, step) => found is IH5Group parent && parent.LinkExists(step) ? parent.Get(step) : null);

    /// <summary>The entries of <c>obsm</c>, which before anndata 0.7 were the members of one dataset.</summary>
    public static string[] Keys(AnnDataFile file) => At(file.Root, "obsm") switch
    {
        IH5Group group => [.. group.Children().Select(child => child.Name)],
        IH5Dataset old => [.. old.Type.Compound.Members.Select(member => member.Name)],
        _ => [],
    };

    /// <summary>The names of the columns of <c>X</c>, if it has them.</summary>
    public static string[]? Variables(AnnDataFile file)
    {
        IH5Object? table = At(file.Root, "var");
        if (table is IH5Dataset old)
        {
            string first = old.Type.Compound.Members[0].Name;
            return Array.ConvertAll(old.Read<Dictionary<string, object>[]>(), row => $"{row[first]}");
        }

        IH5Object? index = table is IH5Group columns ? At(columns, Hdf5.Text(columns, "_index") ?? "_index") : null;
        return (index is IH5Group nullable ? At(nullable, "values") : index) is IH5Dataset names
            ? Hdf5.Texts(names, checked((int)Hdf5.Length(names))) : null;
    }

    public override long CountRows() => rows;

    public override int Read(PointTarget target, Parallelism parallelism) => Use(bytes, reading, file =>
    {
        var matrix = (NativeDataset)Find(file, key)!;
        if (matrix.Type.Class == H5DataTypeClass.Compound)
        {
            ReadMember(matrix, target);
        }
        else
        {
            ReadMatrix(matrix, target, parallelism.Cancellation);
        }

        foreach (TextTarget text in target.Texts)
        {
            ReadTexts(file, text);
        }

        return (int)rows;
    });

    private static IH5Object? Find(AnnDataFile file, string key) => key switch
    {
        Expression => At(file.Root, Expression),
        _ when !Keys(file).Contains(key) => null,
        _ => At(file.Root, "obsm", key) ?? At(file.Root, "obsm"),
    };

    private static CompoundMember Member(IH5Dataset table, string name) =>
        table.Type.Compound.Members.First(member => member.Name == name);

    private static void ReadBlock<T>(NativeDataset matrix, HyperslabSelection selection, Span<float> block)
        where T : unmanaged, INumberBase<T>
    {
        T[] stored = ArrayPool<T>.Shared.Rent(block.Length);
        matrix.Read(stored.AsSpan(0, block.Length), selection, memoryDims: [(ulong)block.Length]);
        for (int at = 0; at < block.Length; at++)
        {
            block[at] = float.CreateTruncating(stored[at]);
        }

        ArrayPool<T>.Shared.Return(stored);
    }

    private void ReadMatrix(NativeDataset matrix, PointTarget target, CancellationToken cancellation)
    {
        int blockRows = (int)Math.Clamp(BlockValues / width, 1, Math.Max(1, rows));
        float[] buffer = new float[blockRows * width];
        for (int first = 0; first < rows; first += blockRows)
        {
            cancellation.ThrowIfCancellationRequested();
            int count = (int)Math.Min(blockRows, rows - first);
            Span<float> block = buffer.AsSpan(0, count * width);
            var selection = new HyperslabSelection(2, [(ulong)first, 0], [(ulong)count, (ulong)width]);
            switch (matrix.Type)
            {
                case { Class: H5DataTypeClass.FloatingPoint, Size: sizeof(float) }:
                    ReadBlock<float>(matrix, selection, block);
                    break;
                case { Class: H5DataTypeClass.FloatingPoint, Size: sizeof(double) }:
                    ReadBlock<double>(matrix, selection, block);
                    break;
                default:
                    // Rare, so a row at a time will do.
                    for (int row = 0; row < count; row++)
                    {
                        Hdf5.Read(matrix, (long)(first + row) * width, block.Slice(row * width, width));
                    }

                    break;
            }

            target.Gather(first, block, width);
        }
    }

    private void ReadMember(NativeDataset table, PointTarget target)
    {
        foreach ((int row, Dictionary<string, object> members) in table.Read<Dictionary<string, object>[]>().Index())
        {
            target.Gather(
                row, members[key] as float[] ?? Array.ConvertAll((double[])members[key], x => (float)x), width);
        }
    }

    private void ReadTexts(AnnDataFile file, TextTarget text)
    {
        if (text.Column < width)
        {
            throw new InputException(
                Name, $"labels come from obs, and {Columns[text.Column].Name} is a column of {key}");
        }

        (string[] values, int[]? codes) = file.Column(Columns[text.Column].Name);
        if ((codes?.Length ?? values.Length) != rows)
        {
            throw new InputException(Name, $"{Wording.Quote(key)} does not have a row for each cell");
        }

        for (int row = 0; row < rows; row++)
        {
            int level = codes?[row] ?? row;
            text.Set(row, level < 0 ? "" : values[level]);
        }
    }
}
