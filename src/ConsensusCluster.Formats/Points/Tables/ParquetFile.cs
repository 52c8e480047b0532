using System.Buffers;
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
        Columns = new TableColumns(Name, names, column => NumbersOf(fields[column]) is not null, Top).Classify(request);

        string[] Top(int column) => tops[column] ??= first < 0
            ? [] : Texts(reader.OpenRowGroupReader(first), fields[column], TopRows);
    }

    private interface INumberReader
    {
        void Read(ParquetRowGroupReader group, DataField field, float[] values);

        string[] Texts(ParquetRowGroupReader group, DataField field, int rows);
    }

    // It returns the base type, so that a job without Parquet never loads the library.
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
                NumbersOf(fields[column])!.Read(group, fields[column], values);
                target.Scatter(first, feature, values);
            }

            foreach (TextTarget text in values.Length > 0 ? target.Texts : [])
            {
                foreach ((int row, string cell) in Texts(group, fields[text.Column], values.Length).Index())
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

            // Off the caller's thread, whose synchronization context could be waiting for this call.
            return read(Task.Run(() => ParquetReader.CreateAsync(stream)).GetAwaiter().GetResult());
        }
        catch (Exception error)
            when (error is not (InputException or OperationCanceledException or OutOfMemoryException))
        {
            throw new InputException(bytes.Name, "the Parquet file is damaged, cut short or of an unknown layout: "
                + Wording.Quote(error.GetBaseException().Message), error);
        }
    }

    private static INumberReader? NumbersOf(DataField field) => Type.GetTypeCode(field.ClrType) switch
    {
        _ when field.MaxRepetitionLevel > 0 => null,
        TypeCode.Single => new NumberReader<float>(),
        TypeCode.Double => new NumberReader<double>(),
        TypeCode.Decimal => new NumberReader<decimal>(),
        TypeCode.SByte => new NumberReader<sbyte>(),
        TypeCode.Byte => new NumberReader<byte>(),
        TypeCode.Int16 => new NumberReader<short>(),
        TypeCode.UInt16 => new NumberReader<ushort>(),
        TypeCode.Int32 => new NumberReader<int>(),
        TypeCode.UInt32 => new NumberReader<uint>(),
        TypeCode.Int64 => new NumberReader<long>(),
        TypeCode.UInt64 => new NumberReader<ulong>(),
        _ => null,
    };

    /// <summary>The first cells of a column as text. Dates, lists and the like have none.</summary>
    private static string[] Texts(ParquetRowGroupReader group, DataField field, int most)
    {
        int rows = (int)Math.Min(most, group.RowCount);
        if (NumbersOf(field) is { } numbers)
        {
            return numbers.Texts(group, field, rows);
        }

        string[] texts = [.. Enumerable.Repeat("", rows)];
        if (field.MaxRepetitionLevel == 0 && field.ClrType == typeof(bool))
        {
            ReadColumn(group, field, texts, "", (bool flag) => flag.ToString());
        }
        else if (field.MaxRepetitionLevel == 0 && field.ClrType == typeof(ReadOnlyMemory<char>))
        {
            ReadColumn(group, field, texts, "", (ReadOnlyMemory<char> text) => text.ToString());
        }

        return texts;
    }

    /// <summary>
    /// Parquet stores the values without their nulls, and for each row a level that says if it has one.
    /// </summary>
    private static void ReadColumn<TStored, TCell>(
        ParquetRowGroupReader group, DataField field, TCell[] cells, TCell missing, Func<TStored, TCell> convert)
        where TStored : struct
    {
        int rows = checked((int)group.RowCount), present = field.MaxDefinitionLevel;
        TStored[] values = ArrayPool<TStored>.Shared.Rent(rows);
        int[] levels = ArrayPool<int>.Shared.Rent(rows);
        Memory<int>? wanted = present > 0 ? levels.AsMemory(0, rows) : default(Memory<int>?);
        Task.Run(async () => await group.ReadRawAsync(field, values.AsMemory(0, rows), wanted, null))
            .GetAwaiter().GetResult();
        for (int row = 0, next = 0; row < cells.Length; row++)
        {
            cells[row] = present == 0 || levels[row] == present ? convert(values[next++]) : missing;
        }

        ArrayPool<TStored>.Shared.Return(values, clearArray: typeof(TStored) == typeof(ReadOnlyMemory<char>));
        ArrayPool<int>.Shared.Return(levels);
    }

    private sealed class NumberReader<T> : INumberReader
        where T : struct, INumberBase<T>
    {
        public void Read(ParquetRowGroupReader group, DataField field, float[] values) =>
            ReadColumn(group, field, values, float.NaN, static (T number) => float.CreateTruncating(number));

        public string[] Texts(ParquetRowGroupReader group, DataField field, int rows)
        {
            string[] texts = new string[rows];
            ReadColumn(group, field, texts, "", static (T cell) => cell.ToString(null, CultureInfo.InvariantCulture));
            return texts;
        }
    }
}
