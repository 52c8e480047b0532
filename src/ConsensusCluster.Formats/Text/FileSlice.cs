using System.IO.Hashing;
using Microsoft.Win32.SafeHandles;

namespace ConsensusCluster.Formats;

/// <summary>
/// A range of an open file as a stream with a position of its own. It hashes the bytes that it gives.
/// </summary>
internal sealed class FileSlice(SafeFileHandle file, long start, long end) : ForwardStream(Null)
{
    private readonly XxHash3 hash = new();

    public ulong Hash => hash.GetCurrentHashAsUInt64();

    public override bool CanSeek => true;

    public override long Length => end - start;

    public override int Read(Span<byte> buffer)
    {
        int wanted = (int)Math.Clamp(Length - Position, 0, buffer.Length);
        int count = wanted == 0 ? 0 : RandomAccess.Read(file, buffer[..wanted], start + Position);
        hash.Append(buffer[..count]);
        Position += count;
        return count;
    }

    public override long Seek(long offset, SeekOrigin origin) =>
        Position = offset + origin switch { SeekOrigin.Begin => 0, SeekOrigin.Current => Position, _ => Length };
}
