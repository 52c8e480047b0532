using System.Globalization;
using System.Numerics;
using ConsensusCluster.Core;
using Parquet;
using Parquet.Schema;

namespace ConsensusCluster.Formats;

/// <summary>A Parquet table with a row a point, read a column of a row group at a time.</summary>
internal sealed class ParquetFile : PointFile
{
    private const int TopRows = 200;

    private readonly PointBytes bytes;
    private readonly long rows;

    private ParquetFile(PointBytes bytes, ParquetReader reader, PointRequest request)
        : base(bytes.Name)
    {
        this.bytes = bytes;
        rows = reader.RowGroups.Sum(group => group.RowCount);
        DataField[] fields = reader.Schema.DataFields;
        int first = reader.RowGroups.ToList().FindIndex(group => group.RowCount > 0);
        string[]?[] tops = new string[fields.Length][];
        string[] names = Array.ConvertAll(fields, field => string.Join('.', field.Path.ToList()));
        Columns = new TableColumns(Name, names, column => NumberReader(fields[column]) is not null, Top).Classify(request);

        string[] Top(int column) => tops[column] ??= first < 0
            ? [] : [.. Texts(reader.OpenRowGroupReader(first), fields[column]).Take(TopRows)];
    }

    private delegate Cells ColumnReader(ParquetRowGroupReader group, DataField field);

    // The caller must not name this class's fields or the library's types, or every job would load the library.
    public static PointFile Open(PointBytes bytes, PointRequest request) =>
        Use(bytes, reader => new ParquetFile(bytes, reader, request));

    public override long CountRows() => rows;

    public override int Read(PointTarget target, Parallelism parallelism) => Use(bytes, reader =>
    {
        DataField[] fields = reader.Schema.DataFields;
        int first = 0;
        for (int index = 0; index < reader.RowGroupCount; index++)
        {
            using ParquetRowGroupReader group = reader.OpenRowGroupReader(index);
            float[] values = new float[group.RowCount];
            foreach ((int feature, int column) in values.Length > 0 ? target.Features.Index() : [])
            {
                parallelism.Cancellation.ThrowIfCancellationRequested();
                NumberReader(fields[column])!(group, fields[column]).CopyTo(values);
                target.Scatter(first, feature, values);
            }

            foreach (TextTarget text in values.Length > 0 ? target.Texts : [])
            {
                foreach ((int row, string cell) in Texts(group, fields[text.Column]).Index())
                {
                    text.Set(first + row, cell);
                }
            }

            first += values.Length;
        }

        return first;
    });

    /// <summary>Opens the file for one reading. The library fails in many ways on a damaged file.</summary>
    private static T Use<T>(PointBytes bytes, Func<ParquetReader, T> read)
    {
        try
        {
            using Stream stream = new BufferedStream(bytes.Open());
            return read(Wait(() => ParquetReader.CreateAsync(stream)));
        }
        catch (Exception error) when (error is not (InputException or OperationCanceledException or OutOfMemoryException))
        {
            throw new InputException(bytes.Name, "the Parquet file is damaged, cut short or of an unknown layout: "
                + Wording.Quote(error.GetBaseException().Message), error);
        }
    }

    // Off the caller's thread, whose synchronization context could be waiting for this call.
    private static T Wait<T>(Func<Task<T>> start) => Task.Run(start).GetAwaiter().GetResult();

    private static ColumnReader? NumberReader(DataField field) => Type.GetTypeCode(field.ClrType) switch
    {
        _ when field.MaxRepetitionLevel > 0 => null,
        TypeCode.Single => Numbers<float>,
        TypeCode.Double => Numbers<double>,
        TypeCode.Decimal => Numbers<decimal>,
        TypeCode.SByte => Numbers<sbyte>,
        TypeCode.Byte => Numbers<byte>,
        TypeCode.Int16 => Numbers<short>,
        TypeCode.UInt16 => Numbers<ushort>,
        TypeCode.Int32 => Numbers<int>,
        TypeCode.UInt32 => Numbers<uint>,
        TypeCode.Int64 => Numbers<long>,
        TypeCode.UInt64 => Numbers<ulong>,
        _ => null,
    };

    private static Cells Numbers<T>(ParquetRowGroupReader group, DataField field)
        where T : struct, INumberBase<T>
    {
        T?[] cells = Read<T>(group, field);
        return new Cells(CopyTo, cells.Select(cell => cell?.ToString(null, CultureInfo.InvariantCulture) ?? ""));

        void CopyTo(float[] values)
        {
            for (int row = 0; row < cells.Length; row++)
            {
                values[row] = cells[row] is { } number ? float.CreateTruncating(number) : float.NaN;
            }
        }
    }

    private static T?[] Read<T>(ParquetRowGroupReader group, DataField field)
        where T : struct => Wait(async () =>
    {
        var cells = new T?[group.RowCount];
        if (field.MaxDefinitionLevel > 0)
        {
            await group.ReadAsync(field, cells.AsMemory());
            return cells;
        }

        var required = new T[cells.Length];
        await group.ReadAsync(field, required.AsMemory());
        return Array.ConvertAll(required, value => (T?)value);
    });

    /// <summary>A column as text. Dates, lists and the like have none.</summary>
    private static IEnumerable<string> Texts(ParquetRowGroupReader group, DataField field)
    {
        if (NumberReader(field) is { } numbers)
        {
            return numbers(group, field).Texts;
        }

        if (field.ClrType == typeof(bool) && field.MaxRepetitionLevel == 0)
        {
            return Read<bool>(group, field).Select(cell => cell?.ToString() ?? "");
        }

        bool isText = field.ClrType == typeof(string) || field.ClrType == typeof(ReadOnlyMemory<char>);
        return Wait(async () =>
        {
            string?[] cells = new string[group.RowCount];
            if (isText && field.MaxRepetitionLevel == 0)
            {
                await group.ReadAsync(field, cells.AsMemory());
            }

            return cells.Select(cell => cell ?? "");
        });
    }

    private sealed record Cells(Action<float[]> CopyTo, IEnumerable<string> Texts);
}
