using ConsensusCluster.Core;

namespace ConsensusCluster.Formats;

/// <summary>Takes files of partitions through sniffing, reading and checks. A reader serves one thread.</summary>
internal sealed class PartitionReader(InputRequest request, CancellationToken cancellation)
{
    private readonly ClusterListReader clusterLists = new();
    private readonly LabelListReader labelLists = new(request);

    /// <summary>The plan for the last file, as far as it came.</summary>
    public PartitionPlan Plan { get; private set; } = new(request.PartitionFormat, Basis.Guessed, []);

    /// <summary>Whether the plan has the first rows even where the format is evident without them.</summary>
    public bool AlwaysSamples { get; init; }

    public PartitionFile Read(string path, ColumnChoice choice) => Read(path, ByteSource.Open(path), choice, null);

    private PartitionFile Read(string path, ByteSource source, ColumnChoice choice, bool? isHeader)
    {
        using ByteSource bytes = source;
        List<Finding> findings = [];
        bool isAnnData = request.PartitionFormat == PartitionFormat.Auto
            ? bytes.IsHdf5 || FileNames.Extension(path) == ".h5ad" : request.PartitionFormat == PartitionFormat.AnnData;
        Plan = new(isAnnData ? PartitionFormat.AnnData : request.PartitionFormat, Basis.Named, findings);
        PartitionFile file = isAnnData ? AnnDataPartitionReader.Read(bytes, request, choice, findings)
            : ReadText(path, bytes, choice, isHeader);
        return file with { Missing = request.MissingLabels, Findings = findings, Profiles = [] };
    }

    private PartitionFile ReadText(string path, ByteSource bytes, ColumnChoice choice, bool? isHeader)
    {
        using var input = new TextInput(bytes, cancellation);
        var sniffer = new PartitionSniffer(input, request, Plan.Findings);
        Plan = sniffer.Format(!choice.IsEmpty, AlwaysSamples);
        SampleRow? top = Plan.Format == PartitionFormat.Table ? Plan.Sample!.Rows.FirstOrDefault() : null;
        choice = choice.For(top?.Cells ?? []);
        Plan = sniffer.LayOut(Plan, choice, isHeader);
        if (Plan is { Basis: Basis.Guessed, Layout: TableLayout { IsGuessed: true } guessed })
        {
            new UnlabelledTable(Plan.Sample!, guessed).Check(input.Name);
        }

        FirstRowDoubt? doubt = Plan.Doubtful is { } row ? Doubt(path, input, choice, row) : null;
        input.SkipLines(Plan.Layout!.FirstLine - 1);
        PartitionFile file = Plan.Layout switch
        {
            ClusterListLayout list => clusterLists.Read(input, list, Plan.Findings),
            LabelListLayout list => labelLists.Read(input, list, Plan.Findings),
            RunRowsLayout rows => TransposedTableReader.Read(input, Plan.Sample!, rows, request, choice, Plan.Findings),
            var table => new TableReader(input, Plan.Sample!, (TableLayout)table, request).Read(Plan.Findings),
        };
        return new PartitionChecks(Plan, request, !choice.IsEmpty).Check(file) with { Doubt = doubt };
    }

    // A pipe cannot be opened again, so its text is kept, unless it is huge.
    private FirstRowDoubt? Doubt(string path, TextInput input, ColumnChoice choice, SampleRow row)
    {
        byte[]? kept = FileIdentity.Of(path) is null ? input.Peek(Limits.LineBytes).ToArray() : null;
        bool isHeader = Plan.Layout!.FirstLine > row.Line;
        ByteSource Reopen() =>
            kept is null ? ByteSource.Open(path) : ByteSource.Plain(input.Name, new MemoryStream(kept));
        return kept?.Length >= Limits.LineBytes ? null : new FirstRowDoubt(
            row.Quoted,
            Plan.Layout is TableLayout { IdColumn: >= 0 } table ? row[table.IdColumn] : null,
            isHeader,
            () => new PartitionReader(request, cancellation).Read(path, Reopen(), choice, !isHeader));
    }
}
