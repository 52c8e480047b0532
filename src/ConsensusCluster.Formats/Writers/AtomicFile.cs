using System.ComponentModel;
using Microsoft.Win32.SafeHandles;

namespace ConsensusCluster.Formats;

/// <summary>
/// Writes a file whole or not at all, through a temporary file beside it that is flushed to disk and renamed. A
/// symbolic link is followed. Devices, pipes and <c>-</c> (standard output) cannot be replaced, so they are written
/// directly.
/// </summary>
[EditorBrowsable(EditorBrowsableState.Never)]
public static class AtomicFile
{
    /// <summary>Fails now if <see cref="Write"/> could not start. It leaves nothing behind.</summary>
    /// <exception cref="InputException">The path cannot be written.</exception>
    public static void CheckWritable(string path) => Guarded(path, () =>
    {
        if (ReplaceableTarget(path) is { } target)
        {
            CreateTemporary(target, FileOptions.DeleteOnClose).Dispose();
        }
    });

    /// <summary>
    /// Writes a file. If <paramref name="write"/> throws, an earlier file at the path stays as it was.
    /// </summary>
    /// <exception cref="InputException">The path cannot be written.</exception>
    public static void Write(string path, Action<Stream> write) => Guarded(path, () =>
    {
        FileSizeLimit.FailWritesInstead();
        if (ReplaceableTarget(path) is not { } target)
        {
            using Stream direct = OpenDirect(path);
            write(direct);
            return;
        }

        using FileStream stream = CreateTemporary(target, FileOptions.None);
        try
        {
            write(stream);
            stream.Dispose();
            FlushToDisk(stream.Name);
            if (!OperatingSystem.IsWindows() && File.Exists(target))
            {
                File.SetUnixFileMode(stream.Name, File.GetUnixFileMode(target));
            }

            File.Move(stream.Name, target, overwrite: true);
        }
        catch
        {
            File.Delete(stream.Name);
            throw;
        }
    });

    // A crash after the rename must not leave the name on bytes that never reached the disk. The file is opened again,
    // since a writer may close its stream.
    private static void FlushToDisk(string path)
    {
        using SafeFileHandle file = File.OpenHandle(path, FileMode.Open, FileAccess.Write);
        RandomAccess.FlushToDisk(file);
    }

    private static Stream OpenDirect(string path) => path switch
    {
        "-" or "/dev/stdout" => Console.OpenStandardOutput(),
        "/dev/stderr" => Console.OpenStandardError(),
        _ => new FileStream(path, FileMode.Open, FileAccess.Write, FileShare.ReadWrite),
    };

    /// <summary>The regular file that the path leads to or would create; null for a device or pipe.</summary>
    private static string? ReplaceableTarget(string path)
    {
        string target = Links.Resolve(path);
        if (Links.IsStream(target) || FileStatus.Of(target) is { IsSpecial: true })
        {
            return null;
        }

        if (Directory.Exists(target) || Path.EndsInDirectorySeparator(path))
        {
            throw new InputException(path, "cannot be written: it is a folder");
        }

        var file = new FileInfo(target);
        if (!OperatingSystem.IsWindows() && Token.Encode(file.Name).Length > 255)
        {
            throw new PathTooLongException("its name is too long");
        }

        if (file.Exists)
        {
            // Renaming would get past a file's own write protection.
            File.OpenHandle(file.FullName, FileMode.Open, FileAccess.Write, FileShare.ReadWrite).Dispose();
        }

        return file.FullName;
    }

    private static FileStream CreateTemporary(string target, FileOptions options)
    {
        string name = Path.Join(Path.GetDirectoryName(target), $".consensus-{Path.GetRandomFileName()}.tmp");
        return new FileStream(name, FileMode.CreateNew, FileAccess.Write, FileShare.None, 4096, options);
    }

    private static void Guarded(string path, Action action)
    {
        if (path.Length == 0)
        {
            throw new InputException("''", "the output path is empty");
        }

        try
        {
            action();
        }
        catch (Exception error) when (FileSizeLimit.Caused(error))
        {
            throw new InputException(
                path, "cannot be written: it passes the limit on file size; see 'ulimit -f'", error);
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            throw new InputException(path, "cannot be written: " + error switch
            {
                DirectoryNotFoundException => "its folder does not exist",
                FileNotFoundException => "no file can be made there",
                UnauthorizedAccessException => "permission denied",
                _ => error.Message.Split(" : '")[0],
            }, error);
        }
    }
}
