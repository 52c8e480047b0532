using ConsensusCluster.Core;

namespace ConsensusCluster.Formats;

/// <summary>The order in which a table's rows are written.</summary>
internal enum RowOrder
{
    /// <summary>As the table has them.</summary>
    Own,

    /// <summary>The table has a row a vertex, in vertex order, and they are written as the user listed them.</summary>
    OfIds,
}

/// <summary>Writes a <see cref="ResultTable"/> as TSV, CSV or Parquet, with the user's ids for its vertices.</summary>
internal static class TableWriter
{
    /// <summary>The format that a path's extension asks for. Standard output and devices get TSV.</summary>
    /// <exception cref="InputException">The extension is not that of a table.</exception>
    public static ResultFormat FormatOf(string path) => TryFormatOf(path)
        ?? throw new InputException(path, "the name of a table must end in .tsv, .csv or .parquet");

    public static ResultFormat? TryFormatOf(string path) => Path.GetExtension(path).ToUpperInvariant() switch
    {
        ".CSV" => ResultFormat.Csv,
        ".TSV" => ResultFormat.Tsv,
        ".PARQUET" => ResultFormat.Parquet,
        _ => Links.IsStream(path) ? ResultFormat.Tsv : null,
    };

    /// <summary>Writes a file, whole or not at all, in the format of its extension.</summary>
    public static void Write(string path, ResultTable table, VertexIds ids, RowOrder order = RowOrder.Own)
    {
        ResultFormat format = FormatOf(path);
        AtomicFile.Write(path, stream => Write(stream, format, table, ids, order));
    }

    /// <summary>Writes to a stream, which stays open.</summary>
    public static void Write(
        Stream stream, ResultFormat format, ResultTable table, VertexIds ids, RowOrder order = RowOrder.Own)
    {
        ArgumentOutOfRangeException.ThrowIfEqual((int)format, (int)ResultFormat.Clusters, nameof(format));
        int rows = order == RowOrder.OfIds ? ids.Count : table.RowCount;
        foreach (TableColumn column in table.Columns)
        {
            ArgumentOutOfRangeException.ThrowIfNotEqual(column.Length, rows, column.Name);
        }

        var source = new TableRows(table, ids, order);
        if (format == ResultFormat.Parquet)
        {
            ParquetTable.Write(stream, source);
        }
        else
        {
            TextTable.Write(stream, source, format == ResultFormat.Csv ? ',' : '\t');
        }
    }
}

/// <summary>A table as it is to be written.</summary>
internal sealed record TableRows(ResultTable Table, VertexIds Ids, RowOrder Order)
{
    /// <summary>The table's row that goes on a line of the file.</summary>
    public int this[int line] => Order == RowOrder.OfIds ? Ids.VertexOfRow(line) : line;
}

/// <summary>A partition's labels, without a copy of them. An absent vertex is <c>NA</c> in text.</summary>
internal sealed record PartitionColumn(string Name, Partition Partition) : TableColumn(Name, Partition.VertexCount)
{
    public override TableColumn Select(int[] rows) => new WholeColumn(Name, Partition.ToPartialLabels()).Select(rows);
}
