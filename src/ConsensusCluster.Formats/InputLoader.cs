using ConsensusCluster.Core;

namespace ConsensusCluster.Formats;

/// <summary>Reads a graph and partitions, and puts them on one numbering of the vertices.</summary>
public static class InputLoader
{
    /// <summary>Reads everything that the request names.</summary>
    /// <exception cref="InputException">
    /// A file is missing or faulty, the files do not belong together, or they cannot fit in memory.
    /// </exception>
    /// <exception cref="ArgumentException">The request names no file.</exception>
    public static LoadedInputs Load(InputRequest request, CancellationToken cancellation = default)
    {
        if (request.Graph is null && request.Partitions.Count == 0)
        {
            throw new ArgumentException("The request names neither a graph nor partitions.", nameof(request));
        }

        if (Array.FindAll([request.Graph, request.Truth, .. request.Partitions], path => path == "-").Length > 1)
        {
            throw new InputException("standard input", "it can serve only one of the inputs");
        }

        // A graph shows a vertex that was taken for a header, but it cannot show the reverse: vertices may lack edges.
        bool?[] readings = request.Graph is null ? [null, false, true] : [true, null, false];
        InputException? firstError = null;
        LoadedInputs? doubted = null;
        foreach (bool? isHeader in readings)
        {
            var doubt = new FirstRowDoubt(isHeader);
            try
            {
                LoadedInputs inputs = LoadOnce(request with { Doubt = doubt }, cancellation);
                (doubted?.Edges as IDisposable)?.Dispose();
                if (!doubt.SkippedVertexOf(inputs.Ids.List) || !CanReadAgain(request))
                {
                    return inputs;
                }

                doubted = inputs;
            }
            catch (InputException error) when (doubt.Arose && CanReadAgain(request))
            {
                firstError ??= error;
            }
        }

        return doubted ?? throw firstError!;
    }

    /// <summary>Reads the partitions and the truth, if there are any, for vertices that come from elsewhere.</summary>
    /// <param name="request">The files. A bare name under truth or columns is a column of the source.</param>
    /// <param name="ids">The vertices. The result keeps their order.</param>
    /// <param name="source">The file that has a row for each of them, or else what messages call them.</param>
    /// <param name="cancellation">Stops the work.</param>
    internal static LoadedInputs Load(
        InputRequest request, VertexIds ids, string source, CancellationToken cancellation = default)
    {
        var notes = new List<string>();
        var finder = new PartitionPaths(request, notes);
        List<PartitionPath> paths = finder.Expand();
        bool isFile = File.Exists(source);
        paths = paths.Count == 0 && request.Columns.Count > 0 && isFile ? [new(source)] : paths;
        PartitionPath? truthPath =
            request.Truth is null ? null : finder.Truth(request.Truth, isFile ? [new(source)] : paths);
        if (paths.Append(truthPath).All(path => path is null || path.Path == source))
        {
            request = request with { IdColumn = "none" };
        }

        (PartitionFile[] files, PartitionFile? truth) =
            new PartitionLoader(request, notes, cancellation).Read(paths, truthPath);
        var matcher = new VertexMatcher(request with { Graph = source }, files, truth, notes);
        IdList own = ids.List;
        matcher.MatchGraph(new GraphFile(source, ids.Count) { Namings = own.RangeStart == 0 ? [] : [new("id", own)] });
        (PartitionFile[] matched, VertexIds common) = matcher.MatchPartitions();
        int[] places = own.RangeStart == 0 ? common.List.PositionsIn(matcher.Positions!) : common.List.PositionsIn(own);
        if (places.Contains(-1))
        {
            throw IdMismatch.Error((files.FirstOrDefault() ?? truth)!.Name, 0, common.List, source, own);
        }

        matched = Array.ConvertAll(matched, file => file.Rearranged(places, ids.Count));
        MissingLabelNotes.Add(matched[..files.Length], truth is null ? null : matched[^1], request, notes);
        return new LoadedInputs
        {
            Partitions = Name(matched[..files.Length]),
            Truth = truth is null ? null : matched[^1].Columns[0].Partition,
            Ids = ids,
            Findings = notes.ConvertAll(note => Finding.Note("reading", note)),
        };
    }

    private static bool CanReadAgain(InputRequest request) =>
        FilesOf(request).All(path => FileIdentity.Of(path) is not null);

    private static LoadedInputs LoadOnce(InputRequest request, CancellationToken cancellation)
    {
        var notes = new List<string>();
        var finder = new PartitionPaths(request, notes);
        using GraphSource? source = request.Graph is null
            ? null : new GraphSource(request.Graph, request, cancellation);
        List<PartitionPath> paths = finder.Expand();
        request.Outputs?.Check([.. Files(request, finder, paths), .. request.Partitions.Where(Directory.Exists)]);
        source?.ReadHeader(paths.Count);
        if (paths.Count == 0 && request.Columns.Count > 0)
        {
            paths.Add(source?.Format == GraphFormat.AnnData && request.Graph != "-"
                ? new PartitionPath(request.Graph!)
                : throw new InputException(request.Graph!,
                    "--columns picks from a table or an AnnData file; name one with --partitions"));
        }

        PartitionPath? truthPath = request.Truth is null ? null : finder.Truth(request.Truth, paths);
        (PartitionFile[] files, PartitionFile? truth) =
            new PartitionLoader(request, notes, cancellation).Read(paths, truthPath);

        var matcher = new VertexMatcher(request, files, truth, notes);
        GraphFile? graph = source is null ? null : ReadGraph(source, request, matcher, notes);

        // A second reading, in which the edge list may have vertices that the other files lack.
        using GraphSource? again = source is not null && graph is null
            ? new GraphSource(request.Graph!, request, cancellation) : null;
        again?.ReadHeader(paths.Count);
        graph ??= again?.Read(matcher, notes);
        Func<EdgeSource>? buildGraph = graph is null ? null : matcher.MatchGraph(graph);
        (PartitionFile[] matched, VertexIds ids) = matcher.MatchPartitions();
        if (ids.Count == 0)
        {
            throw new InputException(request.Graph!, "the graph has no vertices");
        }

        ids.List.Codes.ReportSpellings("vertex names", notes);
        cancellation.ThrowIfCancellationRequested();
        long unclustered =
            MissingLabelNotes.Add(matched[..files.Length], truth is null ? null : matched[^1], request, notes);
        EdgeSource? edges = buildGraph?.Invoke();
        return new LoadedInputs
        {
            Graph = edges as Graph,
            Edges = edges,
            Partitions = Name(matched[..files.Length]),
            Truth = truth is null ? null : matched[^1].Columns[0].Partition,
            Ids = ids,
            Findings = notes.ConvertAll(note => Finding.Note("reading", note)),
            FindingsAfterReading = count => [.. (edges as StreamedGraph)?.NotesAfterReading(count)
                .Select(note => Finding.Note("reading", note)) ?? []],
            UnclusteredLabels = unclustered,
        };
    }

    /// <summary>
    /// Every file that <see cref="Load"/> would read, after folders, patterns and <c>FILE:COLUMN</c>.
    /// </summary>
    /// <exception cref="InputException">
    /// A path names no partition, or it matches an input that an output would replace.
    /// </exception>
    public static IReadOnlyList<string> FilesOf(InputRequest request)
    {
        var finder = new PartitionPaths(request, []);
        return Files(request, finder, finder.Expand());
    }

    private static List<string> Files(InputRequest request, PartitionPaths finder, List<PartitionPath> paths)
    {
        string? truth = request.Truth is null ? null : finder.Truth(request.Truth, paths).Path;
        return [.. paths.Select(path => path.Path).Prepend(request.Graph).Append(truth).OfType<string>().Distinct()];
    }

    /// <summary>
    /// Reads the graph, or returns null if it needs a second reading. The ids of the other files are the best evidence
    /// of
    /// an edge list's layout, so they are tried even where they may be only some of its vertices.
    /// </summary>
    private static GraphFile? ReadGraph(GraphSource source, InputRequest request, VertexMatcher matcher,
        List<string> notes)
    {
        bool mayRetry = matcher.MayLackVertices && !request.StreamEdges && FileIdentity.Of(request.Graph!) is not null;
        if (matcher.MayLackVertices && !mayRetry)
        {
            matcher.FreeEdgeList();
        }

        int earlierNotes = notes.Count;
        try
        {
            return source.Read(matcher, notes);
        }
        catch (InputException) when (mayRetry && matcher.HasBoundEdgeList)
        {
            notes.RemoveRange(earlierNotes, notes.Count - earlierNotes);
            matcher.FreeEdgeList();
            return null;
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
                string stem = files.Length == 1 && column.Name.Length > 0 ? column.Name
                    : sharesFile ? $"{file.Name}:{column.Name}" : file.Name;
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
