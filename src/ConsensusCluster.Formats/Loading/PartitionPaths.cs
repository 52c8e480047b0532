using ConsensusCluster.Core;

namespace ConsensusCluster.Formats;

/// <summary>A file of partitions, and the columns to take from it.</summary>
/// <param name="Path">The file.</param>
/// <param name="Column">A name or pattern for this file alone, from <c>FILE:COLUMN</c>.</param>
internal sealed record PartitionPath(string Path, string? Column = null);

/// <summary>Turns the folders, patterns and <c>FILE:COLUMN</c> forms of a request into files.</summary>
internal sealed class PartitionPaths(InputRequest request, List<Finding> findings)
{
    private static readonly string[] OtherExtensions =
        [".gt", ".truth", ".md", ".json", ".html", ".log", ".png", ".pdf", ".svg", ".py", ".r", ".sh", ".ipynb", ".yml",
            ".yaml", ".bak", ".tmp"];

    public List<PartitionPath> Expand()
    {
        // The graph among the partitions shows that a shell has expanded a pattern such as g.* for us.
        if (request.Partitions.Count > 1 && request.Graph is { } graph && FileNames.Extension(graph) != ".h5ad"
            && FileIdentity.Of(graph) is { } identity
                && request.Partitions.Any(path => FileIdentity.Of(path) == identity))
        {
            return Choose("--partitions", [.. request.Partitions], byKind: true);
        }

        var paths = new List<PartitionPath>();
        foreach (string given in request.Partitions)
        {
            if (Links.IsFolder(given))
            {
                FileNames.RefuseZarr(given);
                paths.AddRange(Choose(given, Find(given, "*", folders: false), byKind: true));
            }
            else if (SplitColumn(given) is { } file)
            {
                paths.Add(file);
            }
            else if (FileNames.HasWildcard(given))
            {
                paths.AddRange(Choose(given, Glob(given, folders: false),
                    byKind: Path.GetExtension(given) is "" or ".*" or ".gz" || given.EndsWith('*')));
            }
            else
            {
                throw new InputException(given, "no such file or folder");
            }
        }

        return paths;
    }

    /// <summary>
    /// The truth is a file, <c>FILE:COLUMN</c>, or a column of the one table or AnnData file being read.
    /// </summary>
    public PartitionPath Truth(string given, List<PartitionPath> partitions)
    {
        if (SplitColumn(given) is { } file)
        {
            return file;
        }

        string? cells = request.Graph is { } graph && FileNames.Extension(graph) == ".h5ad" ? graph : null;
        string? table = partitions is [{ Path: not "-" } only] ? only.Path : cells;
        bool isPath = given.AsSpan().IndexOfAny('/', '\\') >= 0
            || FileNames.Extension(given) is ".gt" or ".txt" or ".csv" or ".tsv" or ".soln" or ".clu" or ".h5ad";
        return table is null || isPath ? new PartitionPath(given) : new PartitionPath(table, given);
    }

    /// <summary>A file or <c>FILE:COLUMN</c>; null if there is no such file.</summary>
    public static PartitionPath? SplitColumn(string given)
    {
        if (given == "-" || Links.IsFile(given))
        {
            return new PartitionPath(given);
        }

        for (int colon = given.IndexOf(':'); colon >= 0; colon = given.IndexOf(':', colon + 1))
        {
            if (Links.IsFile(given[..colon]))
            {
                return new PartitionPath(given[..colon], given[(colon + 1)..]);
            }
        }

        return null;
    }

    private static List<string> Glob(string pattern, bool folders)
    {
        string folder = Path.GetDirectoryName(pattern) ?? "";
        List<string> parents = FileNames.HasWildcard(folder) && !Links.IsFolder(folder)
            ? Glob(folder, folders: true) : [folder];
        return [.. parents.SelectMany(parent => Find(parent, Path.GetFileName(pattern), folders))];
    }

    private static List<string> Find(string folder, string pattern, bool folders)
    {
        var found = new List<string>();
        string searched = folder.Length == 0 ? "." : Links.Locate(folder);
        try
        {
            Func<string, string[]> list = folders ? Directory.GetDirectories : Directory.GetFiles;
            foreach (string entry in Directory.Exists(searched) ? list(searched) : [])
            {
                string name = Path.GetFileName(entry);
                if ((name[0] != '.' || pattern.StartsWith('.')) && FileNames.Matches(pattern, name))
                {
                    found.Add(Path.Join(folder, name));
                }
            }
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            throw new InputException(searched, "the folder cannot be listed", error);
        }

        // Each name is encoded once, and not for each comparison.
        string[] paths = [.. found];
        byte[][] names = Array.ConvertAll(paths, path => Token.Encode(Path.GetFileName(path)));
        names.AsSpan().Sort(paths.AsSpan(), (a, b) => NaturalOrder.Compare(a, b));
        return [.. paths];
    }

    private static bool IsNumbered(string path) =>
        FileNames.Extension(path) is [_, _, ..] extension && !extension.AsSpan(1).ContainsAnyExceptInRange('0', '9');

    private static bool IsOtherKind(string path, bool amongNumbered)
    {
        string name = Path.GetFileName(path), extension = FileNames.Extension(name);
        return GraphSniffer.FormatOfName(name) != GraphFormat.Auto || Array.IndexOf(OtherExtensions, extension) >= 0
            || (amongNumbered && FileNames.IsClusterList(name))
            || name.EndsWith('~') || name.StartsWith("~$", StringComparison.Ordinal)
            || name is "Thumbs.db" or "desktop.ini"
            || name.StartsWith("README", StringComparison.OrdinalIgnoreCase);
    }

    private List<PartitionPath> Choose(string given, List<string> found, bool byKind)
    {
        HashSet<FileIdentity> others =
            [.. request.Ignore.Concat([request.Graph ?? "", request.Truth ?? "", request.VertexNames ?? ""])
                .Select(FileIdentity.Of)
                .OfType<FileIdentity>()];
        ILookup<FileIdentity?, JobOutputs.Output> outputs =
            (request.Outputs?.List() ?? []).ToLookup(output => (FileIdentity?)output.Identity);
        bool numbered = found.Exists(IsNumbered);
        List<string> taken = [], passed = [];
        List<(string Path, JobOutputs.Output Output)> inTheWay = [];
        foreach (string path in found)
        {
            FileIdentity? identity = FileIdentity.Of(path);
            if (byKind && IsOtherKind(path, numbered))
            {
                passed.Add(path);
            }
            else if (outputs[identity].FirstOrDefault() is { } output)
            {
                inTheWay.Add((path, output));
            }
            else
            {
                (identity is not null && others.Contains(identity) ? passed : taken).Add(path);
            }
        }

        foreach ((string path, JobOutputs.Output output) in inTheWay)
        {
            if (output.IsWritten && !EarlierOutput.IsAt(path, output.IsResult, taken))
            {
                throw new InputException(output.Name,
                    $"writing it would replace {path}, which seems to be one of the inputs in {given}; "
                    + "choose another name or, if it is an earlier result, delete it");
            }
        }

        string passedOver = passed.Count == 0
            ? "" : $"; passed over {Words.Examples(passed.ConvertAll(path => Path.GetFileName(path)), 6)}";
        if (inTheWay.Count > 0)
        {
            string names = Words.Examples(inTheWay.Select(file => Path.GetFileName(file.Path)), 6);
            passedOver += $"; passed over {names} as the output of an earlier job, which this one may replace";
        }

        if (taken.Count == 0)
        {
            throw new InputException(given, $"no partition files are there{passedOver}");
        }

        string range = Path.GetFileName(taken[0])
            + (taken.Count == 1 ? "" : $"{(taken.Count == 2 ? "," : " ...")} {Path.GetFileName(taken[^1])}");
        findings.Note(given, "files_taken", $"took {Words.Count(taken.Count, "file")} ({range}){passedOver}");
        return taken.ConvertAll(path => new PartitionPath(path));
    }
}
