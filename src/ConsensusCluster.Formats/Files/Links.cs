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
        bool isLexical = OperatingSystem.IsWindows() || !path.Contains("..", StringComparison.Ordinal);
        string full = isLexical ? Path.GetFullPath(path) : Path.Combine(Environment.CurrentDirectory, path);
        return path == "-" ? path : Resolve(full, ref links);
    }

    /// <summary>
    /// The path to hand to .NET, which would take <c>link/../g</c> for <c>g</c>. The operating system and the shell
    /// look beside the link's target.
    /// </summary>
    public static string Locate(string path)
    {
        try
        {
            return path.Contains("/..", StringComparison.Ordinal)
                ? Path.Join(Resolve(Path.GetDirectoryName(path)!), Path.GetFileName(path)) : path;
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException or ArgumentException)
        {
            return path;
        }
    }

    public static bool IsFile(string path) => File.Exists(Locate(path));

    public static bool IsFolder(string path) => Directory.Exists(Locate(path));

    // A link's ".." leaves the folder that it really lies in, so folders are resolved first.
    private static string Resolve(string path, ref int links)
    {
        path = Path.TrimEndingDirectorySeparator(path);
        if (IsStream(path) || Path.GetDirectoryName(path) is not { } parent)
        {
            return path;
        }

        string folder = Resolve(parent, ref links), full = Path.GetFullPath(Path.Join(folder, Path.GetFileName(path)));
        if (IsStream(full) || new FileInfo(full).LinkTarget is not { } target)
        {
            return full;
        }

        return ++links <= MostLinks ? Resolve(Path.Combine(folder, target), ref links)
            : throw new IOException("its links form a loop");
    }
}
