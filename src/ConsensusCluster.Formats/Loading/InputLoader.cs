using ConsensusCluster.Core;

namespace ConsensusCluster.Formats;

/// <summary>Reads a graph and partitions, and puts them on one numbering of the vertices.</summary>
public static class InputLoader
{
    private const int MostFindingsOfFiles = 8;

    /// <summary>Reads everything that the request names.</summary>
    /// <exception cref="InputException">
    /// A file is missing or faulty, the files do not belong together, or they cannot fit in memory.
    /// </exception>
    /// <exception cref="ArgumentException">The request names no file.</exception>
    public static LoadedInputs Load(InputRequest request, CancellationToken cancellation = default) =>
        request.Graph is null && request.Partitions.Count == 0
            ? throw new ArgumentException("The request names neither a graph nor partitions.", nameof(request))
            : Load(request, given: null, cancellation);

    /// <summary>Every file that loading would read, after folders, patterns and <c>FILE:COLUMN</c>.</summary>
    /// <exception cref="InputException">
    /// A path names no partition, or it matches an input that an output would replace.
    /// </exception>
    public static IReadOnlyList<string> FilesOf(InputRequest request)
    {
        var finder = new PartitionPaths(request, []);
        return Files(request, finder, finder.Expand());
    }

    /// <summary>Reads the partitions and the truth, if there are any, for vertices that come from elsewhere.</summary>
    /// <param name="request">The files. A bare name under truth or columns is a column of the source.</param>
    /// <param name="ids">The vertices. The result keeps their order.</param>
    /// <param name="source">The file that has a row for each of them, or else what messages call them.</param>
    /// <param name="cancellation">Stops the work.</param>
    internal static LoadedInputs Load(
        InputRequest request, VertexIds ids, string source, CancellationToken cancellation = default) =>
        Load(request with { Graph = source }, new GraphFile(source, ids.Count).NamedBy(ids.List), cancellation);

    private static LoadedInputs Load(InputRequest request, GraphFile? given, CancellationToken cancellation)
    {
        string?[] named = [request.Graph, request.Truth, request.VertexNames, .. request.Partitions];
        if (named.Count("-") > 1)
        {
            throw new InputException("standard input", "it can serve only one of the inputs");
        }

        List<Finding> findings = [], later = [];
        using GraphSource? source =
            given is null && request.Graph is { } path ? new GraphSource(path, request, cancellation) : null;
        (PartitionFile[] files, int runs) = ReadPartitions(request, source, findings, cancellation);

        // The partitions come first, since their ids are the best evidence of an edge list's columns. But only the
        // graph's own vertices can settle a first row that is in doubt.
        IdList? cells = Array.Find(files, file => file.Name == request.Graph)?.Ids;
        bool graphLeads = request.VertexNames is not null || Array.Exists(files, file => file.Doubt is not null);
        GraphFile? graph = graphLeads ? source?.Read(FirstRows.Evidence(files), cells, later) ?? given : given;
        graph = request.VertexNames is null ? graph : VertexNames.Apply(graph, request, cancellation);
        files = FirstRows.Settle(files, graph);
        var matcher = new VertexMatcher(request, files[..runs], files.ElementAtOrDefault(runs), later);
        graph ??= source?.Read(source.Plan.IsEdgeList ? matcher.VerticesForEdgeList() : null, cells, later);
        Func<EdgeSource?>? buildGraph = graph is null ? null : matcher.MatchGraph(graph);
        (PartitionFile[] matched, VertexIds ids) = matcher.MatchPartitions();
        if (given is not null || request.VertexNames is not null)
        {
            (matched, ids) = InOrderOf(graph!, matched, ids);
            buildGraph = () => graph!.Edges(graph.VertexCount, null);
        }

        if (ids.Count == 0)
        {
            throw new InputException(request.Graph!, "the graph has no vertices");
        }

        ids.List.Codes.ReportSpellings(later);
        cancellation.ThrowIfCancellationRequested();
        long missing = matched[..runs].Sum(file => file.MissingCount);
        ReportMissing(missing, matched.ElementAtOrDefault(runs), request, later);
        EdgeSource? edges = buildGraph?.Invoke();
        return new LoadedInputs
        {
            Graph = edges?.Loaded,
            Edges = edges,
            Partitions = Name(matched[..runs]),
            Truth = matched.ElementAtOrDefault(runs)?.Columns[0].Partition,
            Ids = ids,
            Findings = [.. findings, .. FindingsOf(files, runs), .. later],
            UnclusteredLabels = request.MissingLabels == MissingLabels.Absent ? 0 : missing,
        };
    }

    /// <summary>The files of the partitions and then that of any truth, and the number of the former.</summary>
    private static (PartitionFile[] Files, int Runs) ReadPartitions(
        InputRequest request, GraphSource? source, List<Finding> findings, CancellationToken cancellation)
    {
        var finder = new PartitionPaths(request, findings);
        List<PartitionPath> paths = finder.Expand();
        request.Outputs?.Check([.. Files(request, finder, paths), .. request.Partitions.Where(Links.IsFolder)]);
        source?.ReadHeader(paths.Count);

        // An AnnData file and a table of points have columns of their own, in the order of their vertices.
        bool isOfPoints = source is null && request.Graph is not null && Links.IsFile(request.Graph);
        bool hasColumns = isOfPoints || (source?.Plan.Format == GraphFormat.AnnData && request.Graph != "-");
        List<PartitionPath> own = hasColumns ? [new PartitionPath(request.Graph!)] : [];
        if (paths.Count == 0 && request.Columns.Count > 0)
        {
            paths = hasColumns ? own : throw new InputException(request.Graph!,
                "--columns picks from a table or an AnnData file; name one with --partitions");
        }

        PartitionPath? truthPath =
            request.Truth is null ? null : finder.Truth(request.Truth, paths.Count == 1 ? paths : own);
        var loader =
            new PartitionLoader(request, findings, cancellation) { InRowOrder = isOfPoints ? request.Graph : null };
        (PartitionFile[] files, PartitionFile? truth) = loader.Read(paths, truthPath);
        return (truth is null ? files : [.. files, truth], files.Length);
    }

    private static List<string> Files(InputRequest request, PartitionPaths finder, List<PartitionPath> paths)
    {
        string? truth = request.Truth is null ? null : finder.Truth(request.Truth, paths).Path;
        string? names = request.VertexNames is null ? null : PartitionPaths.SplitColumn(request.VertexNames)?.Path;
        string?[] all = [request.Graph, .. paths.Select(path => path.Path), truth, names];
        return [.. all.OfType<string>().Distinct()];
    }

    /// <summary>The matched files on the graph's own vertices, order and names, whatever the files call them.</summary>
    private static (PartitionFile[], VertexIds) InOrderOf(GraphFile graph, PartitionFile[] files, VertexIds common)
    {
        int[] places = common.List.PositionsIn(common.Positions!);
        if (places.Contains(-1))
        {
            throw IdMismatch.Error(files[0].Name, 0, common.List, graph.Name, common.Positions!);
        }

        bool isSame = VertexMatcher.IsIdentity(places);
        return (isSame ? files : Array.ConvertAll(files, file => file.Rearranged(places, places.Length)),
            new VertexIds(graph.Namings[0].Ids));
    }

    private static List<Finding> FindingsOf(PartitionFile[] files, int runs)
    {
        List<Finding> all = [.. files[..runs].SelectMany(file => file.Findings)];
        int more = all.Count - MostFindingsOfFiles;
        if (more > 0)
        {
            all = [.. all.OrderBy(finding => finding.Severity != Severity.Warning).Take(MostFindingsOfFiles)];
            all.Add(Finding.Note("more_findings", $"... and {more} more notes on how the partitions were read"));
        }

        // The truth may be a column of a table that was spoken of already.
        IEnumerable<Finding> ofTruth = files[runs..].SelectMany(truth => truth.Findings);
        return [.. all, .. ofTruth.Where(finding => !all.Exists(said => said.Text == finding.Text))];
    }

    private static void ReportMissing(long count, PartitionFile? truth, InputRequest request, List<Finding> findings)
    {
        if (count > 0)
        {
            findings.Add(request.MissingLabels == MissingLabels.Absent ? InputFindings.LabelsNotSeen(count)
                : InputFindings.LabelsLeftAlone(count, "the partitions", request.MissingLabelsGiven));
        }

        if (truth is { MissingCount: > 0, Missing: MissingLabels.Absent, Columns: [{ Partition: var known }] })
        {
            findings.Add(known.AbsentCount == known.VertexCount
                ? throw new InputException(truth.Name, $"{InputFindings.TruthWithoutLabels}")
                : InputFindings.PartialTruth(known.VertexCount - known.AbsentCount, known.VertexCount)
                    .About(truth.Name));
        }
        else if (truth is { MissingCount: > 0 })
        {
            findings.Add(InputFindings.LabelsLeftAlone(truth.MissingCount, "the truth", wasChosen: true));
        }
    }

    // A file of one partition lends it its path; the columns of a lone table go by their own names.
    private static List<NamedPartition> Name(PartitionFile[] files)
    {
        var named = new List<NamedPartition>();
        var taken = new HashSet<string>(StringComparer.Ordinal);
        var lastCopy = new Dictionary<string, int>(StringComparer.Ordinal);
        ILookup<string, PartitionFile> ofName = files.ToLookup(file => file.Name);
        foreach (PartitionFile file in files)
        {
            bool sharesFile = file.Columns.Count > 1
                || (file.Columns[0].Name.Length > 0 && ofName[file.Name].Count() > 1);
            foreach (NamedPartition column in file.Columns)
            {
                string ofFile = sharesFile ? $"{file.Name}:{column.Name}" : file.Name;
                string stem = files.Length == 1 && column.Name.Length > 0 ? column.Name : ofFile;
                string name = stem;
                while (!taken.Add(name))
                {
                    name = $"{stem} ({lastCopy[stem] = lastCopy.GetValueOrDefault(stem, 1) + 1})";
                }

                named.Add(column with { Name = name });
            }
        }

        return named;
    }
}
