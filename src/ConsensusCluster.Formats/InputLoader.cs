using ConsensusCluster.Core;

namespace ConsensusCluster.Formats;

/// <summary>Reads a graph and partitions, and puts them on one numbering of the vertices.</summary>
public static class InputLoader
{
    private const int MostNotesOfFiles = 8;

    /// <summary>Reads everything that the request names.</summary>
    /// <exception cref="InputException">A file is missing or faulty, the files do not belong together, or they cannot fit in memory.</exception>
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

        var notes = new List<string>();
        using GraphSource? source = request.Graph is null ? null : new GraphSource(request.Graph, request, cancellation);
        var finder = new PartitionPaths(request, notes);
        List<PartitionPath> paths = finder.Expand();
        source?.ReadHeader(paths.Count);
        if (paths.Count == 0 && request.Columns.Count > 0)
        {
            paths.Add(source?.Format == GraphFormat.AnnData && request.Graph != "-"
                ? new PartitionPath(request.Graph!)
                : throw new InputException(request.Graph!, "--columns picks from a table or an AnnData file; name one with --partitions"));
        }

        PartitionPath? truthPath = request.Truth is null ? null : finder.Truth(request.Truth, paths);
        PartitionFile[] files = ReadPartitions(paths, truthPath, request, notes, cancellation);
        PartitionFile? truth = truthPath is null ? null : ReadTruth(truthPath, request, notes, cancellation);

        var matcher = new VertexMatcher(request, files, truth, notes);
        Func<Graph>? buildGraph = source is null ? null : matcher.MatchGraph(source.Read(matcher, notes));
        (PartitionFile[] matched, VertexIds ids) = matcher.MatchPartitions();
        if (ids.Count == 0)
        {
            throw new InputException(request.Graph!, "the graph has no vertices");
        }

        if (ids.List.Codes.LegacyName is { } legacy)
        {
            notes.Add($"vertex names such as {Wording.Quote(legacy)} are not UTF-8 and were read as Windows-1252; if that looks wrong, save the file as UTF-8");
        }

        cancellation.ThrowIfCancellationRequested();
        long unclustered = CountUnclustered(matched.AsSpan(0, files.Length), truth is null ? null : matched[^1], notes);
        return new LoadedInputs
        {
            Graph = buildGraph?.Invoke(),
            Partitions = Name(matched[..files.Length]),
            Truth = truth is null ? null : matched[^1].Columns[0].Partition,
            Ids = ids,
            Notes = notes.ConvertAll(Wording.OneLine),
            UnclusteredLabels = unclustered,
        };
    }

    private static PartitionFile[] ReadPartitions(List<PartitionPath> paths, PartitionPath? truth, InputRequest request, List<string> notes, CancellationToken cancellation)
    {
        if (paths.Count == 0)
        {
            return [];
        }

        Limits.CheckSize(request, paths[0].Path, 0, 0, 0, paths.Count);
        var shared = new ColumnChoice(request.Columns) { Except = paths.Exists(path => path.Path == truth?.Path) ? truth!.Column : null };
        var files = new PartitionFile[paths.Count];
        var notesOfFile = new List<string>[paths.Count];
        new Parallelism(request.Threads).For(paths.Count, () => new PartitionReader(request, cancellation), (i, reader) =>
        {
            (string path, string? column) = paths[i];
            ColumnChoice choice = column is null ? shared : new ColumnChoice([column]);
            files[i] = reader.Read(path, request.PartitionFormat, choice, notesOfFile[i] = []);
            Limits.CheckSize(request, files[i].Name, 0, files[i].RowCount, 0, paths.Count - 1 + files[i].Columns.Count);
            if (column is not null)
            {
                choice.CheckAllMatched(path);
            }
        });
        shared.CheckAllMatched(paths[0].Path);

        var all = new List<string>();
        Array.ForEach(notesOfFile, all.AddRange);
        notes.AddRange(all.Count <= MostNotesOfFiles ? all
            : [.. all[..MostNotesOfFiles], $"... and {all.Count - MostNotesOfFiles} more notes on how the partitions were read"]);
        return files;
    }

    private static PartitionFile ReadTruth(PartitionPath path, InputRequest request, List<string> notes, CancellationToken cancellation)
    {
        // What the flags say of the partitions' tables need not hold for another file.
        bool sharesFile = path.Path == request.Graph || request.Partitions.Contains(path.Path);
        var choice = new ColumnChoice(path.Column is null ? [] : [path.Column]);
        var reader = new PartitionReader(sharesFile || request.Partitions.Count == 0 ? request : request with { IdColumn = null, TableHeader = null }, cancellation);
        PartitionFile file = reader.Read(path.Path, request.TruthFormat, choice, notes);
        choice.CheckAllMatched(path.Path);
        return file.Columns.Count == 1 ? file : throw new InputException(file.Name,
            $"the truth must be one partition; pick it as {file.Name}:COLUMN from {ColumnChoice.List(file.Columns.Select(column => column.Name))}");
    }

    private static long CountUnclustered(ReadOnlySpan<PartitionFile> files, PartitionFile? truth, List<string> notes)
    {
        long count = 0;
        foreach (PartitionFile file in files)
        {
            count += file.Unclustered;
        }

        Report(count, "the partitions");
        Report(truth?.Unclustered ?? 0, "the truth");
        return count;

        void Report(long labels, string place)
        {
            if (labels > 0)
            {
                notes.Add($"{Wording.Count(labels, "missing label")} (empty, NA, NaN or -1) in {place}: "
                    + "each leaves its vertex unclustered, alone in that input; --missing label makes them clusters");
            }
        }
    }

    // A file of one partition lends it its path; the columns of a lone table go by their own names.
    private static List<NamedPartition> Name(PartitionFile[] files)
    {
        var named = new List<NamedPartition>();
        var taken = new HashSet<string>(StringComparer.Ordinal);
        foreach (PartitionFile file in files)
        {
            bool sharesFile = file.Columns.Count > 1 || (file.Columns[0].Name.Length > 0 && Array.FindAll(files, other => other.Name == file.Name).Length > 1);
            foreach (NamedPartition column in file.Columns)
            {
                string stem = files.Length == 1 && column.Name.Length > 0 ? column.Name : sharesFile ? $"{file.Name}:{column.Name}" : file.Name, name = stem;
                for (int copy = 2; !taken.Add(name); copy++)
                {
                    name = $"{stem} ({copy})";
                }

                named.Add(column with { Name = name });
            }
        }

        return named;
    }
}
