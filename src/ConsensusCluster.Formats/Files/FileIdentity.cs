using System.ComponentModel;

namespace ConsensusCluster.Formats;

/// <summary>
/// A file or folder, however its path is spelled: through symbolic or hard links, as a redirected standard stream, or
/// in another case where the file system ignores case. The file need not exist yet.
/// </summary>
[EditorBrowsable(EditorBrowsableState.Never)]
public sealed record FileIdentity
{
    private FileIdentity(FileStatus existing, string rest) => Place = (existing, rest);

    /// <summary>What equality compares: the nearest thing on the path that exists, and the rest of the path.</summary>
    internal (FileStatus Existing, string Below) Place { get; }

    /// <summary>
    /// The identity of a path. It is null for a pipe, a device, <c>-</c>, or a path that is not valid.
    /// </summary>
    public static FileIdentity? Of(string path)
    {
        if (path is "" or "-" || path.Contains('\0'))
        {
            return null;
        }

        if (FileStatus.Of(Path.GetFullPath(Links.Locate(path))) is { } status)
        {
            return status.IsSpecial ? null : new FileIdentity(status, "");
        }

        try
        {
            return OfNew(Links.Resolve(path));
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            return null;
        }
    }

    /// <summary>Whether two paths lead to one file or folder.</summary>
    public static bool AreSame(string path, string other) => Of(path) is { } identity && identity == Of(other);

    private static FileIdentity? OfNew(string path)
    {
        for (string? folder = Path.GetDirectoryName(path); folder is not null; folder = Path.GetDirectoryName(folder))
        {
            if (FileStatus.Of(folder) is { } status)
            {
                string rest = path[folder.Length..];
                return new FileIdentity(status, IgnoresCase(folder) ? rest.ToUpperInvariant() : rest);
            }
        }

        return null;
    }

    // Asks for something that is there under its name in the other case, which writes nothing.
    private static bool IgnoresCase(string folder)
    {
        var options = new EnumerationOptions { IgnoreInaccessible = true, AttributesToSkip = 0 };
        string? known = Directory.EnumerateFileSystemEntries(folder, "*", options).Append(folder)
            .FirstOrDefault(path => InOtherCase(path) != path && FileStatus.Of(path) is not null);
        return known is not null && FileStatus.Of(InOtherCase(known)) == FileStatus.Of(known);

        static string InOtherCase(string path)
        {
            string name = Path.GetFileName(path), upper = name.ToUpperInvariant();
            return path[..^name.Length] + (name == upper ? name.ToLowerInvariant() : upper);
        }
    }
}
