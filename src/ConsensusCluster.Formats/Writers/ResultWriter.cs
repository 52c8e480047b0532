using ConsensusCluster.Core;

namespace ConsensusCluster.Formats;

/// <summary>The forms in which a partition is written.</summary>
public enum ResultFormat
{
    /// <summary>A header and a row a vertex, separated by tabs.</summary>
    Tsv,

    /// <summary>A header and a row a vertex, separated by commas.</summary>
    Csv,

    /// <summary>One community a line, largest first. It has no room for further columns.</summary>
    Clusters,

    /// <summary>A row a vertex, in Apache Parquet's typed columns.</summary>
    Parquet,
}

/// <summary>
/// Writes partitions under the user's vertex ids. Files are written whole or not at all. An absent vertex is <c>NA</c>
/// in a table and is left out of a list of clusters.
/// </summary>
public static class ResultWriter
{
    /// <summary>The format that a path's extension asks for. Standard output and devices get TSV.</summary>
    /// <exception cref="InputException">The extension is not .soln, .tsv, .csv or .parquet.</exception>
    public static ResultFormat FormatOf(string path) =>
        Path.GetExtension(path).Equals(".soln", StringComparison.OrdinalIgnoreCase)
            ? ResultFormat.Clusters
            : TableWriter.TryFormatOf(path) ?? throw new InputException(path,
                "the name must end in .tsv or .csv (a row a vertex), .parquet, or .soln (one cluster a line)");

    /// <summary>Like <see cref="FormatOf"/>, for a label table that can be read again.</summary>
    /// <exception cref="InputException">The extension is not .tsv or .csv.</exception>
    public static ResultFormat TableFormatOf(string path) =>
        Path.GetExtension(path).ToUpperInvariant() is ".TSV" or ".CSV" || Links.IsStream(path)
            ? FormatOf(path)
            : throw new InputException(path, "the name of a label table must end in .tsv or .csv");

    /// <summary>Writes a partition in the format of the path's extension.</summary>
    public static void Write(string path, Partition partition, VertexIds ids,
        IReadOnlyList<ResultColumn>? extra = null) =>
        Write(path, FormatOf(path), partition, ids, extra);

    /// <summary>Writes a partition to a file.</summary>
    public static void Write(string path, ResultFormat format, Partition partition, VertexIds ids,
        IReadOnlyList<ResultColumn>? extra = null) =>
        AtomicFile.Write(path, stream => Write(stream, format, partition, ids, extra));

    /// <summary>Writes a partition to a stream, which stays open.</summary>
    public static void Write(Stream stream, ResultFormat format, Partition partition, VertexIds ids,
        IReadOnlyList<ResultColumn>? extra = null)
    {
        if (format == ResultFormat.Clusters)
        {
            WriteClusters(new TextOutput(stream), partition, ids);
        }
        else
        {
            IEnumerable<TableColumn> further = (extra ?? []).Select(column => column.Typed);
            WriteRows(stream, format, [new PartitionColumn("cluster", partition), .. further], ids);
        }
    }

    /// <summary>
    /// Writes a label table, with a column for each partition, as TSV or CSV by the path's extension.
    /// </summary>
    public static void WriteTable(string path, IReadOnlyList<NamedPartition> partitions, VertexIds ids)
    {
        ResultFormat format = TableFormatOf(path);
        TableColumn[] columns = [.. partitions.Select(column => new PartitionColumn(column.Name, column.Partition))];
        AtomicFile.Write(path, stream => WriteRows(stream, format, columns, ids));
    }

    private static void WriteRows(Stream stream, ResultFormat format, TableColumn[] columns, VertexIds ids)
    {
        int[] vertices = GC.AllocateUninitializedArray<int>(ids.Count);
        for (int vertex = 0; vertex < vertices.Length; vertex++)
        {
            vertices[vertex] = vertex;
        }

        var table = new ResultTable([new VertexColumn("vertex", vertices), .. columns]);
        TableWriter.Write(stream, format, table, ids, RowOrder.OfIds);
    }

    private static void WriteClusters(TextOutput output, Partition partition, VertexIds ids)
    {
        ArgumentOutOfRangeException.ThrowIfNotEqual(partition.VertexCount, ids.Count);
        int[] ends = new int[partition.CommunityCount];
        for (int community = 1; community < ends.Length; community++)
        {
            ends[community] = ends[community - 1] + partition.Sizes[community - 1];
        }

        int[] members = new int[ids.Count];
        for (int vertex = 0; vertex < members.Length; vertex++)
        {
            members[ends[partition[vertex]]++] = vertex;
        }

        for (int i = 0; i < members.Length; i++)
        {
            if (!partition.IsAbsent(members[i]))
            {
                output.WriteId(ids.List, members[i], ' ');
                output.Write(i + 1 == ends[partition[members[i]]] ? '\n' : ' ');
            }
        }

        output.Flush();
    }
}
