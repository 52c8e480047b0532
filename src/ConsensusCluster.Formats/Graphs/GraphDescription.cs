namespace ConsensusCluster.Formats;

/// <summary>How the top of a graph file is understood, for <c>consensus inspect</c>.</summary>
/// <param name="Format">The format, in words.</param>
internal sealed record GraphDescription(string Format)
{
    private const int ShownRows = 5;

    /// <summary>What shows where the edges are; empty where the format says so.</summary>
    public string Evidence { get; init; } = "";

    /// <summary>
    /// The header (or number) and role of each column of an edge list. The roles are empty if it is refused.
    /// </summary>
    public IReadOnlyList<(string Name, string Role)> Columns { get; init; } = [];

    /// <summary>The first rows below any header, as they were split. Empty unless the file is a table.</summary>
    public IReadOnlyList<string[]> FirstRows { get; init; } = [];

    public static GraphDescription Of(GraphFormat format) => new(format switch
    {
        GraphFormat.MatrixMarket => "Matrix Market",
        GraphFormat.Metis => "METIS",
        GraphFormat.Pajek => "Pajek",
        GraphFormat.Gml => "GML",
        GraphFormat.GraphML => "GraphML",
        _ => "AnnData",
    });

    public static GraphDescription Of(DenseMatrixLayout layout) =>
        new(
            $"dense matrix{(layout.HasRowNames || layout.ColumnNames.Length > 0 ? " with names" : "")}, "
                + $"{Separated(layout.Sample)}")
        {
            Evidence = layout.Evidence() ?? "",
            FirstRows = [.. layout.Sample.Rows.Skip(layout.FirstRow).Take(ShownRows).Select(row => row.Cells)],
        };

    public static GraphDescription Of(EdgeListSniffer sniffer)
    {
        EdgeListLayout? layout = null;
        try
        {
            layout = sniffer.Detect([]);
        }
        catch (InputException)
        {
            // The rows are worth showing all the more; reading the file gives the refusal.
        }

        string[] names = sniffer.Table?.Names ?? [];
        string kind = layout is null ? "table" : layout.Tail == RowTail.Targets ? "SIF" : layout.Sides is null
            ? "edge list" : "bipartite edge list";
        return new GraphDescription($"{kind}, {Separated(sniffer.Sample)}")
        {
            Evidence = sniffer.Evidence,
            Columns = [.. Enumerable.Range(0, sniffer.Table?.Width ?? 0)
                .Select(column => (column < names.Length && names[column].Length > 0
                    ? names[column] : $"{column + 1}", Role(layout, column)))],
            FirstRows = [.. sniffer.Table?.Rows.Take(ShownRows).Select(row => row.Cells) ?? []],
        };
    }

    private static string Role(EdgeListLayout? layout, int column) => layout switch
    {
        null => "",
        _ when column == layout.Source => "source",
        _ when column == layout.Target => "target",
        _ when column == layout.Weight => "weight",
        { Tail: RowTail.Targets } => column == 1 ? "type of link" : "target",
        { Tail: RowTail.Attributes } => "attributes",
        _ => "not used",
    };

    private static string Separated(Sample sample) => "separated by " + (char)sample.Separator switch
    {
        ' ' => "spaces",
        '\t' => "tabs",
        ',' => "commas",
        ';' => "semicolons",
        char other => $"'{other}'",
    };
}
