namespace ConsensusCluster.Formats;

/// <summary>Reads partition files of any format. A reader serves one thread.</summary>
internal sealed class PartitionReader(InputRequest request, CancellationToken cancellation)
{
    private readonly ClusterListReader clusterLists = new();
    private readonly LabelListReader labelLists = new(request);

    /// <summary>What the last file was taken for, as far as reading it came.</summary>
    public PartitionFormat Format { get; private set; }

    /// <summary>Why, if a rule decided it.</summary>
    public string? Reason { get; private set; }

    /// <summary>Its columns, if it is a table with a row for each vertex.</summary>
    public TableLayout? Layout { get; private set; }

    /// <summary>Whether to keep <see cref="Top"/> even where the format is evident without it.</summary>
    public bool AlwaysSamples { get; init; }

    /// <summary>Its first rows, if it is a text.</summary>
    public Sample? Top { get; private set; }

    public PartitionFile Read(string path, PartitionFormat format, ColumnChoice choice, List<string> notes)
    {
        (Format, Reason, Layout, Top) = (format, null, null, null);
        try
        {
            PartitionFile file = ReadAnyFormat(path, choice, notes);
            return file with
            {
                Missing = request.MissingLabels,
                Reading = $"{file.Reading}; {Wording.SeeInspect(file.Name)}"
            };
        }
        catch (InputException error) when (Layout is not null
            || (Top is { Rows.Count: > 0 } && Format is not (PartitionFormat.Table or PartitionFormat.Pairs)))
        {
            throw error.Adding(Wording.SeeInspect(error.File));
        }
    }

    // Most lines of a list may hold one vertex, and so no separator. The longest line shows which is in use.
    private static byte ClusterSeparator(TextInput input, Sample sample)
    {
        byte separator = sample.Separator;
        if (FileNames.IsClusterList(input.Name))
        {
            return Fields.Whitespace;
        }

        if (separator == Fields.Whitespace)
        {
            separator = sample.Rows.TrueForAll(row => row.Count == 1) && input.Peek().Contains((byte)',') ? (byte)','
                : input.Peek().Contains((byte)'\t') ? (byte)'\t' : separator;
        }

        return separator == '\t' && sample.Rows.TrueForAll(
            row => Array.TrueForAll(row.Cells, cell => cell.Length == 0 || Sample.IsWhole(cell)))
            ? Fields.Whitespace : separator;
    }

    private PartitionFile ReadAnyFormat(string path, ColumnChoice choice, List<string> notes)
    {
        using var bytes = ByteSource.Open(path);
        if (Format == PartitionFormat.AnnData
            || (Format == PartitionFormat.Auto && (bytes.IsHdf5 || FileNames.Extension(path) == ".h5ad")))
        {
            Format = PartitionFormat.AnnData;
            return AnnDataPartitionReader.Read(bytes, request, choice, notes);
        }

        using var input = new TextInput(bytes, cancellation);
        if (Format is PartitionFormat.Auto or PartitionFormat.Clusters && ClusterListReader.IsEvident(input.Peek()))
        {
            (Format, Top) = (PartitionFormat.Clusters, AlwaysSamples ? Sample.Take(input) : null);
            return clusterLists.Read(input, Fields.Whitespace, notes);
        }

        PartitionSniffer.RefuseOtherKinds(input, Format);
        Sample sample = Top = Sample.Take(input);
        bool isGuessed = Format == PartitionFormat.Auto;
        if (isGuessed)
        {
            Recognise(input, sample, choice, notes);
        }
        else if (Format == PartitionFormat.Clu
            && (sample.Width < 2 || Token.FirstContent(input.Peek()).StartsWith("*"u8)))
        {
            Format = PartitionFormat.Labels;
        }

        switch (Format)
        {
            case PartitionFormat.Clusters:
                PartitionFile list = clusterLists.Read(input, ClusterSeparator(input, sample), notes);

                // A graph knows its vertices.
                if (isGuessed && request.Graph is null && !FileNames.IsClusterList(input.Name))
                {
                    ClusterListTitle.CheckWords(list);
                }

                return list;
            case PartitionFormat.Labels:
                return labelLists.Read(input, sample, choice, notes);
            case PartitionFormat.Transposed:
                return TransposedTableReader.Read(input, sample, request, choice, notes);
            default:
                Layout = Format == PartitionFormat.InfomapTree ? TableLayout.OfTree(input.Name, sample)
                    : TableLayout.Detect(input.Name, sample, Format, request, choice, notes);
                if (isGuessed && Layout.IsGuessed)
                {
                    new UnlabelledTable(sample, Layout).Check(input.Name);
                }

                return new TableReader(input, sample, Layout, request, notes).Read();
        }
    }

    private void Recognise(TextInput input, Sample sample, ColumnChoice choice, List<string> notes)
    {
        (Reason, _, Format, _) =
            PartitionSniffer.Decide(new PartitionText(input, sample, request, !choice.IsEmpty), input.Name, notes);
        if (Format == PartitionFormat.Clusters && !FileNames.IsClusterList(input.Name))
        {
            ClusterListTitle.Skip(input, sample, request, notes);
        }
        else if (Format == PartitionFormat.Table && choice.IsEmpty && UnlabelledTable.IsSymmetric(sample))
        {
            throw new InputException(input.Name,
                "this is a symmetric matrix, which --graph reads, and no table of labels; "
                + Wording.SeeInspect(input.Name));
        }
        else if (Format == PartitionFormat.Table && choice.IsEmpty && request.IdColumn is null
            && TableOrientation.Decide(input, sample) is { Verdict: not TableOrientation.RunsLie.InColumns } rule)
        {
            (Format, Reason) = rule.Verdict == TableOrientation.RunsLie.InRows ? (PartitionFormat.Transposed, rule.Name)
                : throw new InputException(input.Name,
                    $"the table looks transposed: {rule.Name}; say --partition-format rows if "
                    + "each row is a run, or --partition-format table if each is a vertex; "
                    + $"{Wording.SeeInspect(input.Name)}");
            notes.Add(
                $"{input.Name}: the table looks transposed, so each row was read as a run and each column as a vertex; "
                + "--partition-format table reads it the other way");
        }
    }
}
