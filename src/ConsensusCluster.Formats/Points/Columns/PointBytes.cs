namespace ConsensusCluster.Formats;

internal enum PointFormat
{
    Text,
    Fcs,
    NumPy,
    Parquet,
    AnnData,
}

/// <summary>
/// The bytes of a file of points, which can be opened again and again. A pipe, and a binary format that is gzipped,
/// are held in memory for that.
/// </summary>
internal sealed class PointBytes
{
    private const int HeadBytes = 10;

    private readonly string path;
    private readonly ArraySegment<byte>? held;

    public PointBytes(string path)
    {
        (this.path, Name) = (path, ByteSource.NameOf(path));
        try
        {
            using (Stream raw = ByteSource.OpenRaw(path))
            {
                held = raw.CanSeek ? default(ArraySegment<byte>?) : Hold(raw);
            }

            byte[] head = Head(Open());
            bool isZipped = head is [0x1F, 0x8B, ..];
            Kind = KindOf(isZipped ? Head(Unzipped()) : head);
            if (isZipped && Kind != PointFormat.Text)
            {
                using Stream unzipped = Unzipped();
                held = Hold(unzipped);
            }
        }
        catch (Exception error) when (error is IOException or InvalidDataException)
        {
            throw new InputException(Name, error is IOException
                ? $"cannot be read: {error.Message}" : "the gzip data is damaged or cut short", error);
        }

        if (Kind == PointFormat.Text && FileNames.Extension(path) is ".fcs" or ".npy" or ".parquet" or ".h5ad")
        {
            throw new InputException(Name, $"it does not start as a {FileNames.Extension(path)} file does");
        }
    }

    public string Name { get; }

    public PointFormat Kind { get; }

    /// <summary>A stream that can seek. Text may still be gzipped.</summary>
    public Stream Open() =>
        held is { } bytes ? new MemoryStream(bytes.Array!, 0, bytes.Count, writable: false) : ByteSource.OpenRaw(path);

    /// <summary>Fills a buffer from a stream of <see cref="Open"/>.</summary>
    public void Read(Stream stream, long position, Span<byte> buffer)
    {
        try
        {
            stream.Position = position;
            stream.ReadExactly(buffer);
        }
        catch (IOException error)
        {
            throw new InputException(
                Name, error is EndOfStreamException ? "the file is cut short" : $"cannot be read: {error.Message}");
        }
    }

    private static PointFormat KindOf(ReadOnlySpan<byte> head) => head switch
    {
        [(byte)'F', (byte)'C', (byte)'S', _, (byte)'.', _, (byte)' ', (byte)' ', ..] => PointFormat.Fcs,
        [0x93, (byte)'N', (byte)'U', (byte)'M', (byte)'P', (byte)'Y', ..] => PointFormat.NumPy,
        [(byte)'P', (byte)'A', (byte)'R', (byte)'1', 0x15, ..] => PointFormat.Parquet,
        [0x89, (byte)'H', (byte)'D', (byte)'F', ..] => PointFormat.AnnData,
        _ => PointFormat.Text,
    };

    private static byte[] Head(Stream opened)
    {
        using Stream stream = opened;
        byte[] head = new byte[HeadBytes];
        return head[..stream.ReadAtLeast(head, head.Length, throwOnEndOfStream: false)];
    }

    // A method of its own, so that plain files never load the compression library.
    private WholeGzipStream Unzipped() => new(Open());

    private ArraySegment<byte> Hold(Stream stream)
    {
        const int MostBytes = 1 << 30;
        using var copy = new MemoryStream();
        byte[] buffer = new byte[1 << 16];
        for (int count; (count = stream.Read(buffer)) > 0;)
        {
            if (copy.Length + count > MostBytes)
            {
                throw new InputException(Name, "over 1 GB of points must be a plain file, not piped or gzipped");
            }

            copy.Write(buffer, 0, count);
        }

        return new ArraySegment<byte>(copy.GetBuffer(), 0, (int)copy.Length);
    }
}
