using System.Diagnostics;
using ConsensusCluster.Core;
using Parquet;
using Parquet.Schema;

namespace ConsensusCluster.Formats;

/// <summary>
/// Writes a table as Parquet. Real numbers keep all their digits, and a missing value is null. Only this class names
/// the library's types, so other jobs never load it.
/// </summary>
internal static class ParquetTable
{
    /// <summary>A row group is built in memory, a column at a time.</summary>
    private const int GroupRows = 1 << 20;

    private delegate Task GroupColumn(ParquetRowGroupWriter group, int firstLine, int lines);

    // Off the caller's thread, whose synchronization context could be waiting for this call.
    public static void Write(Stream stream, TableRows rows) =>
        Task.Run(() => WriteAsync(stream, rows)).GetAwaiter().GetResult();

    private static async Task WriteAsync(Stream stream, TableRows rows)
    {
        // The library's Snappy hashes with the processor's CRC instruction if it has one, so its bytes would vary.
        var options = new ParquetOptions { CompressionMethod = CompressionMethod.None };
        (DataField Field, GroupColumn Write)[] columns = [.. rows.Table.Columns.Select(column => Plan(column, rows))];
        foreach (TextColumn text in rows.Table.Columns.OfType<TextColumn>())
        {
            options.ColumnEncodingHints[text.Name] = EncodingHint.Dictionary;
        }

        var schema = new ParquetSchema(columns.Select(column => (Field)column.Field));
        await using (ParquetWriter writer = await ParquetWriter.CreateAsync(schema, stream, options))
        {
            for (int first = 0; first < rows.Table.RowCount; first += GroupRows)
            {
                using ParquetRowGroupWriter group = writer.CreateRowGroup();
                foreach ((_, GroupColumn write) in columns)
                {
                    await write(group, first, Math.Min(GroupRows, rows.Table.RowCount - first));
                }
            }
        }

        await stream.FlushAsync();
    }

    private static (DataField, GroupColumn) Plan(TableColumn column, TableRows rows) => column switch
    {
        VertexColumn ids when rows.Ids.List.Codes.NameCount == 0 =>
            Numbers<int>(column, rows, row => rows.Ids.List.CodeAt(ids.Vertices.Span[row])),
        VertexColumn ids => Texts(column, rows, row => rows.Ids[ids.Vertices.Span[row]]),
        PartitionColumn { Partition: var labels } =>
            Numbers<int>(column, rows, row => labels.IsAbsent(row) ? null : labels[row]),
        WholeColumn whole => Numbers<int>(column, rows, row => whole.Values.Span[row] is >= 0 and int n ? n : null),
        RealColumn real =>
            Numbers<double>(column, rows, row => real.Values.Span[row] is not double.NaN and var x ? x : null),
        TextColumn text => Texts(column, rows, row => text.Codes.Span[row] is >= 0 and int at ? text.Levels[at] : null),
        _ => throw new UnreachableException(),
    };

    private static (DataField, GroupColumn) Numbers<T>(TableColumn column, TableRows rows, Func<int, T?> cell)
        where T : struct
    {
        var field = new DataField(column.Name, typeof(T), isNullable: true);
        return (field, (group, first, lines) =>
            group.WriteAsync(field, new ReadOnlyMemory<T?>(Cells(rows, first, lines, cell))));
    }

    private static (DataField, GroupColumn) Texts(TableColumn column, TableRows rows, Func<int, string?> cell)
    {
        var field = new DataField(column.Name, typeof(string), isNullable: true);
        return (field, (group, first, lines) => group.WriteAsync(field, Cells(rows, first, lines, cell)));
    }

    private static T[] Cells<T>(TableRows rows, int firstLine, int lines, Func<int, T> cell)
    {
        var cells = new T[lines];
        for (int line = 0; line < lines; line++)
        {
            cells[line] = cell(rows[firstLine + line]);
        }

        return cells;
    }
}
