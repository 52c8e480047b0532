using System.Text;

namespace ConsensusCluster.Formats;

/// <summary>
/// The bytes of a file, a pipe or standard input: unzipped, without a byte-order mark, and UTF-16 turned into UTF-8.
/// </summary>
internal sealed class ByteSource : IDisposable
{
    public const string MuData =
        "a MuData file, which is not read; save one modality, as with mudata.read(path)['rna'].write_h5ad(file)";

    private const int UserBlock = 512, HeadBytes = UserBlock + 8, TarMark = 257;

    private Stream stream;

    private ByteSource(string name, Stream stream)
    {
        Name = name;
        this.stream = stream;
        Length = stream.CanSeek ? stream.Length : null;
    }

    public string Name { get; }

    /// <summary>The number of bytes to come, where it is known without reading them.</summary>
    public long? Length { get; private set; }

    public bool IsHdf5 { get; private set; }

    /// <summary>The length of the byte-order mark that was skipped.</summary>
    public int MarkBytes { get; private set; }

    public static string NameOf(string path) => path == "-" ? "standard input" : path;

    public static Stream OpenRaw(string path) => path == "-" ? Console.OpenStandardInput() : OpenFile(path);

    public static ByteSource Open(string path) => Open(NameOf(path), OpenRaw(path));

    /// <summary>Bytes from the middle of a plain file, which no mark at their start may be taken to describe.</summary>
    public static ByteSource Plain(string name, Stream bytes) => new(name, bytes);

    public static ByteSource Open(string name, Stream raw)
    {
        var source = new ByteSource(name, raw);
        try
        {
            source.Unwrap();
            return source;
        }
        catch
        {
            source.Dispose();
            throw;
        }
    }

    /// <summary>Fills the buffer, unless the input ends first.</summary>
    public int Read(Span<byte> buffer)
    {
        try
        {
            return stream.ReadAtLeast(buffer, buffer.Length, throwOnEndOfStream: false);
        }
        catch (Exception error) when (error is IOException or InvalidDataException)
        {
            throw new InputException(
                Name,
                error is IOException ? $"cannot be read: {error.Message}" : "the gzip data is damaged or cut short",
                error);
        }
    }

    /// <summary>About how many lines a large plain file has, from windows spread over it; 0 for any other.</summary>
    public long EstimateLines()
    {
        const int Windows = 32, WindowBytes = 1 << 12;
        if (Length is not (> 1 << 20 and long length))
        {
            return 0;
        }

        long position = stream.Position, lines = 0;
        byte[] window = new byte[WindowBytes];
        for (int i = 0; i < Windows; i++)
        {
            stream.Position = (length - WindowBytes) * ((2 * i) + 1) / (2 * Windows);
            lines += window.AsSpan(0, Read(window)).Count((byte)'\n');
        }

        stream.Position = position;
        return (long)((double)length * lines / (Windows * WindowBytes));
    }

    /// <summary>The content as a stream that can seek, which for a pipe or gzip means a copy in memory.</summary>
    public Stream Seekable()
    {
        if (!stream.CanSeek)
        {
            var copy = new MemoryStream();
            byte[] buffer = new byte[1 << 16];
            for (int count; (count = Read(buffer)) > 0;)
            {
                if (copy.Length + count > 1 << 30)
                {
                    throw new InputException(
                        Name, "an AnnData file of over 1 GB must be a plain file, not gzipped or piped");
                }

                copy.Write(buffer, 0, count);
            }

            stream.Dispose();
            stream = copy;
        }

        stream.Position = 0;
        return stream;
    }

    public void Dispose() => stream.Dispose();

    private static FileStream OpenFile(string path)
    {
        if (Links.IsFolder(path))
        {
            FileNames.RefuseZarr(path);
            throw new InputException(path, "this is a folder, not a file");
        }

        try
        {
            return new FileStream(Links.Locate(path), FileMode.Open, FileAccess.Read, FileShare.ReadWrite,
                bufferSize: 0);
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException or ArgumentException)
        {
            throw new InputException(path, error switch
            {
                FileNotFoundException or DirectoryNotFoundException or ArgumentException => "no such file",
                UnauthorizedAccessException => "permission denied",
                _ => $"cannot be read: {error.Message}",
            }, error);
        }
    }

    private static string? ForeignKind(ReadOnlySpan<byte> head) => head switch
    {
        [0x50, 0x4B, 3, 4, ..] => "a zip archive or an Excel workbook; unpack it, or save it as CSV",
        [0xD0, 0xCF, 0x11, 0xE0, ..] => "an Excel workbook; save it as CSV",
        [0x42, 0x5A, 0x68, _, 0x31, 0x41, 0x59, ..] or [0xFD, 0x37, 0x7A, 0x58, ..] or [0x28, 0xB5, 0x2F, 0xFD, ..] =>
            "compressed, but not with gzip; unpack it, or pipe it in",
        [0x58, 0x0A, 0, 0, ..] or [0x52, 0x44, 0x58, _, 0x0A, ..] =>
            "an R data file; export it with writeMM or write.csv",
        [0x37, 0x7A, 0xBC, 0xAF, ..] or [0x52, 0x61, 0x72, 0x21, 0x1A, ..] or [0x50, 0x4B, 5, 6, ..] =>
            "an archive; unpack it, and name the file inside",
        _ when head.Length > TarMark + 8 && head[TarMark..].StartsWith("ustar"u8) && head[TarMark - 1] == 0 =>
            "a tar archive; unpack it, and name the file inside",
        [0x93, 0x4E, 0x55, 0x4D, 0x50, 0x59, ..] => $"a NumPy array file; {Wording.UsePoints}, or export it as text",
        [0x46, 0x43, 0x53, _, 0x2E, _, 0x20, 0x20, 0x20, 0x20, ..] => "an FCS file; give it with --points",
        [0x80, >= 2 and <= 5, ..] => "a Python pickle; export it as text",
        [0x50, 0x41, 0x52, 0x31, 0x15, ..] or [0x41, 0x52, 0x52, 0x4F, 0x57, 0x31, 0, ..] =>
            $"a Parquet or Arrow table; {Wording.UsePoints}, or export it as CSV",
        _ when head.StartsWith("MATLAB "u8) && head.IndexOf("MAT-file"u8) is > 0 and < 16 =>
            "a MATLAB file; export it as Matrix Market or CSV",
        _ when head.StartsWith("MuData (format"u8) => MuData,
        _ => null,
    };

    private void Unwrap()
    {
        byte[] head = PeekHead();
        if (head is [0x1F, 0x8B, ..])
        {
            Unzip();
            head = PeekHead();
        }

        if (ForeignKind(head) is { } kind)
        {
            throw new InputException(Name, $"this is {kind}");
        }

        static bool IsSignature(ReadOnlySpan<byte> bytes) => bytes is [0x89, (byte)'H', (byte)'D', (byte)'F', ..];
        IsHdf5 = IsSignature(head) || (head.Length == HeadBytes && IsSignature(head.AsSpan(UserBlock)));
        if (IsHdf5)
        {
            return;
        }

        (Encoding? encoding, int mark) = head switch
        {
            [0xEF, 0xBB, 0xBF, ..] => (null, 3),
            [0xFF, 0xFE, 0, 0, ..] => (Encoding.UTF32, 4),
            [0xFF, 0xFE, ..] => (Encoding.Unicode, 2),
            [0xFE, 0xFF, ..] => (Encoding.BigEndianUnicode, 2),
            [> 0, 0, > 0, 0, ..] => (Encoding.Unicode, 0),
            [0, > 0, 0, > 0, ..] => (Encoding.BigEndianUnicode, 0),
            _ => ((Encoding?)null, 0),
        };
        MarkBytes = Read(head.AsSpan(0, mark));
        if (encoding is not null)
        {
            (stream, Length) = (Encoding.CreateTranscodingStream(stream, encoding, Encoding.UTF8), null);
        }
    }

    // A method of its own, so that plain files never load the compression library.
    private void Unzip() => (stream, Length) = (new WholeGzipStream(stream), null);

    private byte[] PeekHead()
    {
        byte[] head = new byte[HeadBytes];
        Array.Resize(ref head, Read(head));
        if (stream.CanSeek && stream.Position >= head.Length)
        {
            stream.Position -= head.Length;
        }
        else
        {
            stream = new ReplayStream(head, stream);
        }

        return head;
    }

    /// <summary>Gives back bytes that were already taken from a stream, then the rest of it.</summary>
    private sealed class ReplayStream(ReadOnlyMemory<byte> taken, Stream rest) : ForwardStream(rest)
    {
        public override int Read(Span<byte> buffer)
        {
            if (taken.IsEmpty)
            {
                return Inner.Read(buffer);
            }

            int count = Math.Min(taken.Length, buffer.Length);
            taken.Span[..count].CopyTo(buffer);
            taken = taken[count..];
            return count;
        }
    }
}
