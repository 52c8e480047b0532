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
        bool mayBePartitions = format == GraphFormat.AnnData || (GraphSource.FormatOfName(path) == GraphFormat.Auto
            && format is GraphFormat.Auto or GraphFormat.EdgeList or GraphFormat.DenseMatrix or GraphFormat.Metis);
        return asksPartitions || (!asksGraph && mayBePartitions)
            ? [graph, AsPartitions(path, options, cancellation)] : [graph];
    }

    private static FileReading AsGraph(string path, InputRequest options, CancellationToken cancellation,
        out GraphFormat format)
    {
        var reading = new FileReading { File = path, IsGraph = true };
        format = GraphFormat.Auto;
        try
        {
            using (var source = new GraphSource(path, options, cancellation))
            {
                source.ReadHeader(0);
                format = source.Format;
                GraphDescription top = source.Describe();
                reading = reading with
                {
                    Format = top.Format,
                    Evidence = top.Evidence,
                    Columns = top.Columns,
                    FirstRows = top.FirstRows
                };
            }

            LoadedInputs inputs = InputLoader.Load(options with { Graph = path }, cancellation);
            return reading with
            {
                Counts = [("vertices", inputs.Ids.Count), ("edges", inputs.Graph!.EdgeCount)],
                Notes = inputs.Notes
            };
        }
        catch (InputException error)
        {
            return reading with { Refusal = WithoutPointer(error) };
        }
    }

    private static FileReading AsPartitions(string path, InputRequest options, CancellationToken cancellation)
    {
        var reader = new PartitionReader(options, cancellation) { AlwaysSamples = true };
        var choice = new ColumnChoice(options.Columns);
        List<string> notes = [];
        (PartitionFile? file, string? refusal) = (null, null);
        try
        {
            PartitionFile read = reader.Read(path, options.PartitionFormat, choice, notes);
            choice.CheckAllMatched(path);
            file = read;
            file.Ids?.Codes.ReportSpellings("vertex names", notes);
        }
        catch (InputException error)
        {
            refusal = WithoutPointer(error);
        }

        return new FileReading
        {
            File = path,
            Format = InWords(reader.Format),
            Evidence = reader.Reason ?? "",
            Columns = Columns(reader.Layout, file),
            FirstRows = [.. reader.Top?.Rows.Where(row => row.Line >= (reader.Layout?.FirstLine ?? 0)).Take(ShownRows)
                .Select(row => row.Cells) ?? []],
            Counts = file is null ? [] : Counts(file),
            Notes = notes.ConvertAll(Wording.OneLine),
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

    private static (string, string)[] Columns(TableLayout? layout, PartitionFile? file)
    {
        if (layout is null)
        {
            return [.. file?.Columns.Where(column => column.Name.Length > 0)
                .Select(column => (column.Name, "partition")) ?? []];
        }

        HashSet<int> labels = [.. layout.Labels];
        HashSet<string>? read = file is null || labels.Count == file.Columns.Count
            ? null : [.. file.Columns.Select(column => column.Name)];
        return [.. layout.Names.Select((name, column) => (name.Length > 0 ? name : $"{column + 1}",
            column == layout.IdColumn ? "vertex id"
            : labels.Contains(column) && read?.Contains(name) != false ? "partition" : "not used"))];
    }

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

    private static string WithoutPointer(InputException error) =>
        error.Message.Replace($"; {Wording.SeeInspect(error.File)}", "", StringComparison.Ordinal);
}
