using System.IO.Hashing;
using Microsoft.Win32.SafeHandles;

namespace ConsensusCluster.Formats;

/// <summary>
/// A file that stays open to be read many times, so that renaming or replacing it does no harm. A pipe is first
/// copied to a temporary file.
/// </summary>
internal sealed class HeldFile : IDisposable
{
    private const int Windows = 16, WindowBytes = 1 << 12, CopyBytes = 1 << 18;

    private readonly FileStream stream;
    private readonly SafeFileHandle handle;
    private readonly DateTime written;

    private HeldFile(string name, FileStream stream, string? path)
    {
        (Name, this.stream, handle, FullPath) = (name, stream, stream.SafeFileHandle, path);
        (Length, written) = (RandomAccess.GetLength(handle), File.GetLastWriteTimeUtc(handle));
    }

    public string Name { get; }

    /// <summary>Where another process may find the file; null for the copy of a pipe.</summary>
    public string? FullPath { get; }

    public long Length { get; }

    public static HeldFile Open(string path, CancellationToken cancellation)
    {
        Stream source = ByteSource.OpenRaw(path);
        if (source is FileStream { CanSeek: true } file)
        {
            return new HeldFile(path, file, Path.GetFullPath(Links.Locate(path)));
        }

        using (source)
        {
            return new HeldFile(ByteSource.NameOf(path), Spool(source, ByteSource.NameOf(path), cancellation), null);
        }
    }

    public FileSlice Slice(long start, long end) => new(handle, start, end);

    public InputException Changed() =>
        new(Name, "the file changed while the job was reading it; run the job again once the file is complete");

    public void CheckUnchanged()
    {
        if (RandomAccess.GetLength(handle) != Length || File.GetLastWriteTimeUtc(handle) != written)
        {
            throw Changed();
        }
    }

    /// <summary>A hash of a few windows spread over the file, which tells most other files from this one.</summary>
    public ulong SampleHash()
    {
        var hash = new XxHash3();
        byte[] window = new byte[WindowBytes];
        for (int i = 0; i < Windows; i++)
        {
            long start = Math.Max(0, Length - WindowBytes) * i / (Windows - 1);
            hash.Append(window.AsSpan(0, RandomAccess.Read(handle, window, start)));
        }

        return hash.GetCurrentHashAsUInt64();
    }

    /// <summary>The hash that a <see cref="FileSlice"/> has after one pass over this range.</summary>
    public ulong Hash(long start, long end, CancellationToken cancellation)
    {
        using FileSlice slice = Slice(start, end);
        byte[] buffer = new byte[Math.Clamp(end - start, 1, CopyBytes)];
        while (slice.Read(buffer) > 0)
        {
            cancellation.ThrowIfCancellationRequested();
        }

        return slice.Hash;
    }

    /// <summary>The first position from this one on that follows a line feed, or the end of the file.</summary>
    public long LineStart(long position)
    {
        byte[] window = new byte[WindowBytes];
        for (long at = position - 1; at < Length; at += WindowBytes)
        {
            int found = window.AsSpan(0, RandomAccess.Read(handle, window, at)).IndexOf((byte)'\n');
            if (found >= 0)
            {
                return Math.Min(Length, at + found + 1);
            }
        }

        return Length;
    }

    public void Dispose() => stream.Dispose();

    private static FileStream Spool(Stream source, string name, CancellationToken cancellation)
    {
        FileStream? copy = null;
        try
        {
            copy = CreateTemporary();
            byte[] buffer = new byte[CopyBytes];
            for (int count; (count = source.Read(buffer)) > 0;)
            {
                cancellation.ThrowIfCancellationRequested();
                copy.Write(buffer, 0, count);
            }

            (FileStream whole, copy) = (copy, null);
            return whole;
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            throw new InputException(name,
                $"a pipe must be copied to be read again, and the copy in {Path.GetTempPath()} "
                + $"failed ({error.Message}); set TMPDIR to a folder with room, or give a file", error);
        }
        finally
        {
            copy?.Dispose();
        }
    }

    // On Unix the name goes at once, so that not even a killed process leaves the file behind.
    private static FileStream CreateTemporary()
    {
        string path = Path.GetTempFileName();
        FileOptions options = OperatingSystem.IsWindows() ? FileOptions.DeleteOnClose : FileOptions.None;
        var file = new FileStream(path, FileMode.Open, FileAccess.ReadWrite, FileShare.Delete, bufferSize: 0, options);
        if (!OperatingSystem.IsWindows())
        {
            File.Delete(path);
        }

        return file;
    }
}
