namespace ConsensusCluster.Formats;

/// <summary>Reads files each on its own, to show how they are understood.</summary>
public static class InputInspector
{
    private const int ShownRows = 5;

    /// <summary>
    /// How a file, or each file of a folder or pattern, is read as a graph and as partitions. A use that the file's
    /// name, its content or the options rule out is left out.
    /// </summary>
    /// <param name="path">A file, <c>FILE:COLUMN</c>, a folder, a pattern, or <c>-</c> for standard input.</param>
    /// <param name="options">How to read. The files that it names are ignored.</param>
    /// <param name="cancellation">Stops the work with an <see cref="OperationCanceledException"/>.</param>
    /// <exception cref="InputException">The path leads to no file.</exception>
    public static IReadOnlyList<FileReading> Inspect(string path, InputRequest options,
        CancellationToken cancellation = default)
    {
        options = options with { Graph = null, Partitions = [], Truth = null, Outputs = null, StreamEdges = false };
        List<FileReading> readings = [];
        foreach ((string file, string? column) in new PartitionPaths(options with { Partitions = [path] }, []).Expand())
        {
            InputRequest own = column is null ? options : options with { Columns = [column] };
            readings.AddRange(FileIdentity.Of(file) is null
                ? OfPipe(file, own, cancellation) : OfFile(file, own, cancellation));
        }

        return readings;
    }

    // A pipe can be read only once.
    private static List<FileReading> OfPipe(string path, InputRequest options, CancellationToken cancellation)
    {
        string copy = Path.GetTempFileName(), name = path == "-" ? "standard input" : path;
        try
        {
            using (Stream source = ByteSource.OpenRaw(path), target = File.OpenWrite(copy))
            {
                source.CopyToAsync(target, cancellation).GetAwaiter().GetResult();
            }

            return OfFile(copy, options, cancellation).ConvertAll(reading => reading with
            {
                File = name,
                Notes = [.. reading.Notes.Select(note => note.Replace(copy, name, StringComparison.Ordinal))],
                Refusal = reading.Refusal?.Replace(copy, name, StringComparison.Ordinal),
            });
        }
        finally
        {
            File.Delete(copy);
        }
    }

    private static List<FileReading> OfFile(string path, InputRequest options, CancellationToken cancellation)
    {
        bool asksGraph = options.GraphFormat != GraphFormat.Auto || options.EdgeColumns.Count > 0
            || options.GraphHeader is not null;
        bool asksPartitions = options.PartitionFormat != PartitionFormat.Auto || options.Columns.Count > 0
            || options.IdColumn is not null || options.TableHeader is not null;
        bool isNamedPartition = FileNames.IsClusterList(path)
            || FileNames.Extension(path) is ".clu" or ".tree" or ".ftree" or ".gt";
        if (!asksGraph && (asksPartitions || isNamedPartition))
        {
            return [AsPartitions(path, options, cancellation)];
        }

        FileReading graph = AsGraph(path, options with { Columns = [] }, cancellation, out GraphFormat format);
        bool mayBePartitions = format == GraphFormat.AnnData || (GraphSniffer.FormatOfName(path) == GraphFormat.Auto
            && format is GraphFormat.Auto or GraphFormat.EdgeList or GraphFormat.DenseMatrix or GraphFormat.Metis);
        return asksPartitions || (!asksGraph && mayBePartitions)
            ? [graph, AsPartitions(path, options, cancellation)] : [graph];
    }

    private static FileReading AsGraph(
        string path, InputRequest options, CancellationToken cancellation, out GraphFormat format)
    {
        var reading = new FileReading { File = path, IsGraph = true };
        format = GraphFormat.Auto;
        try
        {
            using (var source = new GraphSource(path, options, cancellation))
            {
                source.ReadHeader(0);
                format = source.Plan.Format;
                reading = source.Plan.IsEdgeList ? Describe(reading, source.PlanEdgeList(null))
                    : Describe(reading, source.Plan);
            }

            LoadedInputs inputs = InputLoader.Load(options with { Graph = path }, cancellation);
            (string, long)[] counts = [("vertices", inputs.Ids.Count), ("edges", inputs.Graph!.EdgeCount)];
            return reading with { Counts = counts, Notes = inputs.Notes };
        }
        catch (InputException error)
        {
            return reading with { Refusal = error.Message };
        }
    }

    private static FileReading Describe(FileReading reading, GraphPlan plan) => reading with
    {
        Format = plan.Format switch
        {
            GraphFormat.DenseMatrix when plan.Matrix is { HasRowNames: false, ColumnNames: [] } =>
                $"dense matrix, {Separated(plan.Sample!)}",
            GraphFormat.DenseMatrix => $"dense matrix with names, {Separated(plan.Sample!)}",
            GraphFormat.MatrixMarket => "Matrix Market",
            GraphFormat.Metis => "METIS",
            GraphFormat.Gml => "GML",
            GraphFormat other => $"{other}",
        },
        Evidence = plan.Evidence,
        FirstRows = Shown(plan.Sample?.Rows.Skip(plan.Matrix!.FirstRow)),
    };

    private static FileReading Describe(FileReading reading, EdgeListPlan plan)
    {
        string kind = plan.Layout switch
        {
            null => "table",
            { Tail: RowTail.Targets } => "SIF",
            { Sides: null } => "edge list",
            _ => "bipartite edge list",
        };
        string Role(int column) => plan.Layout switch
        {
            null => "",
            var layout when column == layout.Source => "source",
            var layout when column == layout.Target => "target",
            var layout when column == layout.Weight => "weight",
            { Tail: RowTail.Targets } => column == 1 ? "type of link" : "target",
            { Tail: RowTail.Attributes } => "attributes",
            _ => "not used",
        };
        return reading with
        {
            Format = $"{kind}, {Separated(plan.Sample)}",
            Evidence = plan.Evidence,
            Columns = Columns(plan.Table?.Width ?? 0, plan.Table?.Names ?? [], Role),
            FirstRows = Shown(plan.Table?.Rows),
        };
    }

    private static FileReading AsPartitions(string path, InputRequest options, CancellationToken cancellation)
    {
        var reader = new PartitionReader(options, cancellation) { AlwaysSamples = true };
        var choice = new ColumnChoice(options.Columns);
        (PartitionFile? file, string? refusal) = (null, null);
        try
        {
            PartitionFile read = reader.Read(path, choice);
            choice.CheckAllMatched(path);
            (file = read).Ids?.Codes.ReportSpellings(reader.Plan.Findings);
        }
        catch (InputException error)
        {
            refusal = error.Message;
        }

        var table = reader.Plan.Layout as TableLayout;
        return new FileReading
        {
            File = path,
            Format = InWords(reader.Plan.Format),
            Evidence = reader.Plan.Evidence,
            Columns = table is not null ? Columns(table, file)
                : [.. file?.Columns.Where(column => column.Name != "")
                    .Select(column => (column.Name, "partition")) ?? []],
            FirstRows = Shown(reader.Plan.Sample?.Rows.Where(row => row.Line >= (table?.FirstLine ?? 0))),
            Counts = file is null ? [] : Counts(file),
            Notes = reader.Plan.Findings.ConvertAll(finding => finding.Text),
            Refusal = refusal,
        };
    }

    private static (string, long)[] Counts(PartitionFile file)
    {
        (string, long)[] counts =
            [("vertices", file.RowCount), ("partitions", file.Columns.Count), ("missing_labels", file.MissingCount)];
        return file.Columns is [var only]
            ? [.. counts, ("clusters", only.Partition.CommunityCount - file.MissingCount)] : counts;
    }

    private static (string, string)[] Columns(TableLayout layout, PartitionFile? file)
    {
        HashSet<string>? read =
            file?.Columns.Count < layout.Labels.Count ? [.. file.Columns.Select(run => run.Name)] : null;
        HashSet<int> used = [.. layout.Labels.Where(column => read?.Contains(layout.Names[column]) != false)];
        string Role(int column) => used.Contains(column) ? "partition" : "not used";
        return Columns(layout.Names.Length, layout.Names, column =>
            column == layout.IdColumn ? "vertex id" : Role(column));
    }

    private static (string, string)[] Columns(int width, string[] names, Func<int, string> role) =>
        [.. Enumerable.Range(0, width).Select(column =>
            (names.ElementAtOrDefault(column) is [_, ..] name ? name : $"{column + 1}", role(column)))];

    private static string[][] Shown(IEnumerable<SampleRow>? rows) =>
        [.. rows?.Take(ShownRows).Select(row => row.Cells) ?? []];

    private static string Separated(Sample sample) => "separated by " + (char)sample.Separator switch
    {
        ' ' => "spaces",
        '\t' => "tabs",
        ',' => "commas",
        ';' => "semicolons",
        char other => $"'{other}'",
    };

    private static string InWords(PartitionFormat format) => format switch
    {
        PartitionFormat.Clusters => "one cluster a line",
        PartitionFormat.Labels => "one label a line",
        PartitionFormat.Pairs => "a vertex and its label on each line",
        PartitionFormat.Table => "table with a row for each vertex",
        PartitionFormat.Transposed => "table with a row for each run",
        PartitionFormat.Clu => "Infomap's .clu",
        PartitionFormat.InfomapTree => "Infomap's tree",
        PartitionFormat.AnnData => "AnnData",
        _ => "",
    };
}
