namespace ConsensusCluster.Formats;

/// <summary>The format of a graph file. An edge list's columns are planned later, when the ids are known.</summary>
internal sealed record GraphPlan(GraphFormat Format, Basis Basis)
{
    /// <summary>The first rows, if the file is a table.</summary>
    public Sample? Sample { get; init; }

    public MatrixLayout? Matrix { get; init; }

    /// <summary>What shows that the table is a matrix.</summary>
    public string Evidence { get; init; } = "";

    public bool IsEdgeList => Format is GraphFormat.EdgeList or GraphFormat.Sif;
}

/// <summary>Tells the format of a graph file. It reads nothing.</summary>
internal static class GraphSniffer
{
    private const int HeadBytes = 1 << 16;

    /// <summary>The format that a file's name suggests.</summary>
    public static GraphFormat FormatOfName(string path) => FileNames.Extension(path) switch
    {
        ".mtx" or ".mm" => GraphFormat.MatrixMarket,
        ".graph" or ".metis" => GraphFormat.Metis,
        ".net" or ".paj" or ".pajek" => GraphFormat.Pajek,
        ".gml" => GraphFormat.Gml,
        ".graphml" or ".graphmlz" => GraphFormat.GraphML,
        ".h5ad" => GraphFormat.AnnData,
        ".edges" or ".edgelist" or ".el" or ".ncol" => GraphFormat.EdgeList,
        ".sif" => GraphFormat.Sif,
        _ => GraphFormat.Auto,
    };

    /// <exception cref="InputException">The format is not read, or is not what the flags say.</exception>
    public static GraphPlan Plan(TextInput text, bool isHdf5, InputRequest request)
    {
        bool picksColumns = request.EdgeColumns.Count > 0;
        GraphPlan plan = request.GraphFormat != GraphFormat.Auto ? new(request.GraphFormat, Basis.Given)
            : Recognise(text, isHdf5, picksColumns);
        if (picksColumns && plan.Format != GraphFormat.EdgeList)
        {
            throw new InputException(text.Name, "--edge-columns picks the columns of an edge list, and this file has "
                + "another format; --graph-format edges reads it as one");
        }

        if (!plan.IsEdgeList && plan.Format != GraphFormat.DenseMatrix)
        {
            return plan;
        }

        Sample sample = SeparatorChoice.Choose(new SampleLines(text), needsColumns: true);
        plan = plan with { Sample = sample };
        if (plan.Format == GraphFormat.DenseMatrix)
        {
            MatrixLayout given = MatrixSniffer.Layout(sample, request.GraphHeader)
                ?? throw new InputException(text.Name, "a dense matrix has rows of numbers, and this file has not");
            return plan with { Matrix = given, Evidence = MatrixSniffer.Evidence(given) ?? "" };
        }

        if (plan.Basis == Basis.Given)
        {
            return plan;
        }

        ForeignGraphs.Refuse(text.Name, sample.Lines);
        bool maybeSquare = sample.Width > 2 && sample.Rows.Count <= sample.Width + Sample.MostTitleRows;
        return maybeSquare && MatrixSniffer.Layout(sample, request.GraphHeader) is { } matrix
            && MatrixSniffer.Evidence(matrix) is { } evidence
            ? new(GraphFormat.DenseMatrix, Basis.Guessed) { Sample = sample, Matrix = matrix, Evidence = evidence }
            : plan;
    }

    // A mark in the content outranks the name. A name alone still counts, so that a lost mark is reported.
    private static GraphPlan Recognise(TextInput text, bool isHdf5, bool picksColumns)
    {
        ReadOnlySpan<byte> all = isHdf5 ? [] : text.Peek(HeadBytes), head = all[..Math.Min(all.Length, HeadBytes)];
        ReadOnlySpan<byte> first = Token.FirstContent(head);
        bool isXml = first.StartsWith("<?xml"u8) || first.StartsWith("<graphml"u8) || first.StartsWith("<!"u8)
            || first.StartsWith("<gexf"u8);
        return FormatOfName(text.Name) switch
        {
            _ when isHdf5 => new(GraphFormat.AnnData, Basis.Named),
            _ when MatrixMarketReader.Recognises(head) => new(GraphFormat.MatrixMarket, Basis.Named),
            _ when isXml => new(GraphFormat.GraphML, Basis.Named),
            _ when PajekReader.Recognises(head) => new(GraphFormat.Pajek, Basis.Named),
            _ when GmlReader.Recognises(head) => new(GraphFormat.Gml, Basis.Named),
            _ when picksColumns => new(GraphFormat.EdgeList, Basis.Given),

            // Infomap calls a plain list of links .net too.
            GraphFormat.Pajek when !PajekReader.StartsWithSection(head) => new(GraphFormat.EdgeList, Basis.Guessed),
            GraphFormat.Auto when MetisReader.Recognises(head, all.Length < HeadBytes) =>
                new(GraphFormat.Metis, Basis.Guessed),
            GraphFormat.Auto => new(GraphFormat.EdgeList, Basis.Guessed),
            GraphFormat named => new(named, Basis.Named),
        };
    }
}
