namespace ConsensusCluster.Formats;

/// <summary>Reads partition files of any format. A reader serves one thread.</summary>
internal sealed class PartitionReader(InputRequest request, CancellationToken cancellation)
{
    private readonly ClusterListReader clusterLists = new();
    private readonly LabelListReader labelLists = new(request);

    public PartitionFile Read(string path, PartitionFormat format, ColumnChoice choice, List<string> notes) =>
        ReadAnyFormat(path, format, choice, notes) with { Missing = request.MissingLabels };

    private PartitionFile ReadAnyFormat(string path, PartitionFormat format, ColumnChoice choice, List<string> notes)
    {
        using var bytes = ByteSource.Open(path);
        if (format == PartitionFormat.AnnData || (format == PartitionFormat.Auto && (bytes.IsHdf5 || FileNames.Extension(path) == ".h5ad")))
        {
            return AnnDataPartitionReader.Read(bytes, request, choice, notes);
        }

        using var input = new TextInput(bytes, cancellation);
        if (format is PartitionFormat.Auto or PartitionFormat.Clusters && ClusterListReader.IsEvident(input.Peek()))
        {
            return clusterLists.Read(input, Fields.Whitespace, notes);
        }

        return ReadSampled(input, format, choice, notes);
    }

    private PartitionFile ReadSampled(TextInput input, PartitionFormat format, ColumnChoice choice, List<string> notes)
    {
        if (MatrixMarketReader.Recognises(input.Peek()))
        {
            throw new InputException(input.Name, 1, "this is a Matrix Market graph, not a partition");
        }

        Sample sample = Sample.Take(input);
        if (format == PartitionFormat.Auto)
        {
            format = PartitionSniffer.Detect(input, sample, request, choice, notes);
        }
        else if (format == PartitionFormat.Clu && (sample.Width < 2 || Token.FirstContent(input.Peek()).StartsWith("*"u8)))
        {
            format = PartitionFormat.Labels;
        }

        return format switch
        {
            PartitionFormat.Clusters => clusterLists.Read(input, ClusterSeparator(input, sample), notes),
            PartitionFormat.Labels => labelLists.Read(input, choice, notes),
            _ => TableReader.Read(input, sample, TableLayout.Detect(input.Name, sample, format, request, choice, notes), request, notes),
        };
    }

    // Most lines of a list may hold one vertex, and so no separator. The longest line shows which is in use.
    private static byte ClusterSeparator(TextInput input, Sample sample)
    {
        byte separator = sample.Separator;
        if (FileNames.Extension(input.Name).StartsWith(".soln", StringComparison.Ordinal))
        {
            return Fields.Whitespace;
        }

        if (separator == Fields.Whitespace)
        {
            separator = sample.Rows.TrueForAll(row => row.Count == 1) && input.Peek().Contains((byte)',') ? (byte)','
                : input.Peek().Contains((byte)'\t') ? (byte)'\t' : separator;
        }

        return separator == '\t' && sample.Rows.TrueForAll(row => Array.TrueForAll(row.Cells, cell => cell.Length == 0 || Sample.IsWhole(cell)))
            ? Fields.Whitespace : separator;
    }
}
