namespace ConsensusCluster.Formats;

/// <summary>Follows symbolic links as the operating system does, also to a file that does not exist yet.</summary>
internal static class Links
{
    private const int MostLinks = 40;

    /// <summary>Whether a path names an open stream or a well-known device, and not a place in a folder.</summary>
    public static bool IsStream(string path) =>
        path is "-" or "/dev/stdout" or "/dev/stderr" or "/dev/null" or "/dev/tty" or "/dev/full" or "/dev/zero"
        || path.StartsWith("/dev/fd/", StringComparison.Ordinal)
        || path.StartsWith("/proc/self/fd/", StringComparison.Ordinal);

    /// <summary>The full path without links, or the name of the stream that the path leads to.</summary>
    /// <exception cref="IOException">The links form a loop.</exception>
    public static string Resolve(string path)
    {
        int links = 0;
        return path == "-" ? path : Resolve(Path.GetFullPath(path), ref links);
    }

    // A link's ".." leaves the folder that it really lies in, so folders are resolved first.
    private static string Resolve(string path, ref int links)
    {
        path = Path.TrimEndingDirectorySeparator(path);
        if (IsStream(path) || Path.GetDirectoryName(path) is not { } parent)
        {
            return path;
        }

        string folder = Resolve(parent, ref links), full = Path.GetFullPath(Path.Join(folder, Path.GetFileName(path)));
        return IsStream(full) || new FileInfo(full).LinkTarget is not { } target ? full
            : ++links <= MostLinks ? Resolve(Path.Combine(folder, target), ref links)
            : throw new IOException("its links form a loop");
    }
}
