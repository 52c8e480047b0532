using System.Buffers;
using System.Runtime.Intrinsics;
using ConsensusCluster.Core;

namespace ConsensusCluster.Formats;

/// <summary>Handles whole lines, each ending in a line feed, of which the first has the given number.</summary>
internal delegate void BlockHandler(ReadOnlySpan<byte> lines, long firstLine);

/// <summary>The length of the part of some whole lines that can be handled without the lines below them.</summary>
internal delegate int BlockCutter(ReadOnlySpan<byte> lines);

/// <summary>
/// The lines of a text, one at a time or in blocks for several threads. Every kind of line end reads as a line feed.
/// </summary>
internal sealed class TextInput(ByteSource source, CancellationToken cancellation) : IDisposable
{
    private const int BlockBytes = 1 << 18;

    private byte[] buffer = ArrayPool<byte>.Shared.Rent(BlockBytes);

    // Unread bytes are start..end; of those, start..complete are whole lines.
    private int start, complete, end;
    private int lastLineStart;
    private long taken;
    private bool exhausted;

    public string Name => source.Name;

    public long? Length => source.Length;

    public CancellationToken Cancellation => cancellation;

    /// <summary>Where the next line starts in the file, if that is plain UTF-8 and was read line by line.</summary>
    public long? Offset => source.Length is null ? null : source.MarkBytes + taken;

    /// <summary>The number of the line last read.</summary>
    public long Line { get; private set; }

    public InputException Error(string cause) => new(Name, Line, cause);

    /// <summary>Unread whole lines, left unread: at least so many bytes of them, unless the text ends first.</summary>
    public ReadOnlySpan<byte> Peek(int bytes = 1)
    {
        while (complete - start < bytes && Fill())
        {
        }

        return buffer.AsSpan(start, complete - start);
    }

    /// <summary>Reads a line, without its end. It is valid until the next call.</summary>
    public bool TryReadLine(out ReadOnlySpan<byte> line)
    {
        ReadOnlySpan<byte> lines = Peek();
        if (lines.IsEmpty)
        {
            line = [];
            return false;
        }

        line = lines[..lines.IndexOf((byte)'\n')];
        lastLineStart = start;
        start += line.Length + 1;
        taken += line.Length + 1;
        Line++;
        return true;
    }

    /// <summary>Reads the next line that is neither blank nor a comment, trimmed.</summary>
    public bool TryReadContent(out ReadOnlySpan<byte> line)
    {
        while (TryReadLine(out line))
        {
            line = Token.Trim(line);
            if (!line.IsEmpty && !Token.IsComment(line))
            {
                return true;
            }
        }

        return false;
    }

    /// <summary>Joins the next line to the one just read, for a quoted field that holds a line break.</summary>
    public bool TryExtendLine(ref ReadOnlySpan<byte> line)
    {
        int before = start - lastLineStart;
        start = lastLineStart;
        ReadOnlySpan<byte> lines = Peek(before + 1);
        lastLineStart = start;
        int more = lines[before..].IndexOf((byte)'\n') + 1;
        start += before + more;
        taken += more;
        line = lines[..(before + more - 1)];
        Line += more > 0 ? 1 : 0;
        return more > 0;
    }

    /// <summary>Passes over whole lines that the caller has taken from <see cref="Peek"/>.</summary>
    public void Skip(int bytes, int lines) => (start, taken, Line) = (start + bytes, taken + bytes, Line + lines);

    public void SkipLines(long count)
    {
        for (long i = 0; i < count && TryReadLine(out _); i++)
        {
        }
    }

    /// <summary>
    /// Hands the rest of the text, block by block, to a handler for each thread. Only reading is serial.
    /// </summary>
    public void ReadBlocks(int threads, Func<BlockHandler> makeHandler, BlockCutter? cut = null)
    {
        long blocks = Length is { } length ? 1 + (length / (2 * BlockBytes)) : int.MaxValue;
        var handlers = new BlockHandler[Math.Min(new Parallelism(threads).ThreadCount, blocks)];
        for (int lane = 0; lane < handlers.Length; lane++)
        {
            handlers[lane] = makeHandler();
        }

        var gate = new Lock();
        var failure = new FirstFailure();
        new Parallelism(handlers.Length).For(handlers.Length, lane =>
        {
            byte[] own = ArrayPool<byte>.Shared.Rent(BlockBytes);
            long firstLine = 0;
            try
            {
                while (!failure.Happened)
                {
                    ReadOnlySpan<byte> lines;
                    lock (gate)
                    {
                        firstLine = Line + 1;
                        lines = TakeBlock(ref own, cut);
                    }

                    if (lines.IsEmpty)
                    {
                        break;
                    }

                    handlers[lane](lines, firstLine);
                }
            }
            catch (Exception error)
            {
                failure.Record(firstLine, error);
            }

            Release(own);
        });
        failure.Throw();
    }

    public void Dispose()
    {
        Release(buffer);
        buffer = [];
    }

    private static void Release(byte[] array)
    {
        if (array.Length == BlockBytes)
        {
            ArrayPool<byte>.Shared.Return(array);
        }
    }

    // A search for each carriage return would cost more than parsing a short line.
    private static void BlankWindowsLineEnds(Span<byte> text)
    {
        Vector128<byte> returns = Vector128.Create((byte)'\r'), feeds = Vector128.Create((byte)'\n');
        for (int at = 0; at + 18 <= text.Length; at += 16)
        {
            Vector128<byte> here = Vector128.LoadUnsafe(ref text[at]), next = Vector128.LoadUnsafe(ref text[at + 1]);
            Vector128<byte> endsLine = Vector128.Equals(next, feeds)
                | (Vector128.Equals(next, returns) & Vector128.Equals(Vector128.LoadUnsafe(ref text[at + 2]), feeds));
            Vector128.ConditionalSelect(Vector128.Equals(here, returns) & endsLine, Vector128.Create((byte)' '), here)
                .StoreUnsafe(ref text[at]);
        }
    }

    // Trades buffers with the caller, so that only the unfinished last line is copied.
    private ReadOnlySpan<byte> TakeBlock(scoped ref byte[] own, BlockCutter? cut)
    {
        ReadOnlySpan<byte> lines = cut is null ? Peek() : PeekRecords(cut);
        Line += lines.Count((byte)'\n');
        if (own.Length < buffer.Length)
        {
            own = new byte[buffer.Length];
        }

        int rest = start + lines.Length;
        buffer.AsSpan(rest, end - rest).CopyTo(own);
        (buffer, own) = (own, buffer);
        (start, complete, end) = (0, complete - rest, end - rest);
        return lines;
    }

    private ReadOnlySpan<byte> PeekRecords(BlockCutter cut)
    {
        for (int wanted = 1; ;)
        {
            ReadOnlySpan<byte> lines = Peek(wanted);
            int length = lines.Length < wanted ? lines.Length : cut(lines);
            if (length > 0 || lines.IsEmpty)
            {
                return lines[..length];
            }

            wanted = lines.Length + 1;
        }
    }

    private bool Fill()
    {
        if (exhausted)
        {
            return false;
        }

        cancellation.ThrowIfCancellationRequested();
        MakeRoom();
        int fresh = Math.Max(complete, end - 1);
        int room = Math.Min(buffer.Length - end - 1, Limits.LineBytes + 1 - (end - complete));
        int count = source.Read(buffer.AsSpan(end, room));
        end += count;
        exhausted = count < room;
        if (exhausted && end > 0 && buffer[end - 1] == 0x1A)
        {
            end--;
        }

        if (exhausted && end > complete && buffer[end - 1] != '\n')
        {
            buffer[end++] = (byte)'\n';
        }

        Normalise(Math.Min(fresh, end));
        complete += buffer.AsSpan(complete, end - complete).LastIndexOf((byte)'\n') + 1;
        return true;
    }

    private void MakeRoom()
    {
        if (end - complete > Limits.LineBytes || end - start > 2 * Limits.LineBytes)
        {
            throw new InputException(
                Name, LineAt(complete), $"the line is longer than the limit of {Limits.LineBytes >> 20} MB");
        }

        // The buffer doubles, but only until the longest line that is allowed would fit.
        int size = (int)Math.Min(2L * buffer.Length, (long)complete - start + Limits.LineBytes + BlockBytes);
        bool grows = end - start > buffer.Length / 2 && size > buffer.Length;
        byte[] target = grows ? GC.AllocateUninitializedArray<byte>(size) : buffer;
        buffer.AsSpan(start, end - start).CopyTo(target);
        (buffer, complete, end, start) = (target, complete - start, end - start, 0);
    }

    // A carriage return becomes a space before a line feed and a line feed elsewhere. The last byte waits for its
    // successor.
    private void Normalise(int from)
    {
        Span<byte> text = buffer.AsSpan(0, end);
        if (text[from..].Contains((byte)'\r'))
        {
            BlankWindowsLineEnds(text[from..]);
        }

        for (int at = from, skip; (skip = text[at..].IndexOfAny((byte)'\r', (byte)0)) >= 0; at++)
        {
            at += skip;
            if (text[at] == 0)
            {
                throw new InputException(Name, LineAt(at), "this is binary data, not text");
            }

            if (at + 1 < text.Length)
            {
                text[at] = text[at + 1] is (byte)'\n' || text[(at + 1)..].StartsWith("\r\n"u8) ? (byte)' ' : (byte)'\n';
            }
        }
    }

    private long LineAt(int position) => Line + 1 + buffer.AsSpan(start, position - start).Count((byte)'\n');
}
