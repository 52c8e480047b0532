using System.IO.Compression;

namespace ConsensusCluster.Formats;

/// <summary>
/// <see cref="GZipStream"/> ends quietly when its input is cut short. So a small member of our own is appended:
/// its text comes out last only if everything before it was whole.
/// </summary>
internal sealed class WholeGzipStream(Stream zipped)
    : ForwardStream(new GZipStream(new SealedStream(zipped), CompressionMode.Decompress))
{
    private readonly byte[] buffered = new byte[1 << 16];
    private int start, end;

    private static ReadOnlySpan<byte> Seal => "\0end of gzip\0"u8;

    public override int Read(Span<byte> buffer)
    {
        if (end - start <= Seal.Length)
        {
            buffered.AsSpan(start..end).CopyTo(buffered);
            (start, end) = (0, end - start);
            end += Inner.ReadAtLeast(buffered.AsSpan(end), buffered.Length - end, throwOnEndOfStream: false);
            if (end <= Seal.Length)
            {
                return buffered.AsSpan(0, end).SequenceEqual(Seal) ? 0 : throw new InvalidDataException();
            }
        }

        int count = Math.Min(buffer.Length, end - start - Seal.Length);
        buffered.AsSpan(start, count).CopyTo(buffer);
        start += count;
        return count;
    }

    private sealed class SealedStream(Stream zipped) : ForwardStream(zipped)
    {
        private MemoryStream? seal;

        public override int Read(Span<byte> buffer)
        {
            int count = seal is null ? Inner.Read(buffer) : 0;
            return count > 0 || buffer.IsEmpty ? count : (seal ??= ZipSeal()).Read(buffer);
        }

        private static MemoryStream ZipSeal()
        {
            var member = new MemoryStream();
            using (var zip = new GZipStream(member, CompressionMode.Compress, leaveOpen: true))
            {
                zip.Write(Seal);
            }

            member.Position = 0;
            return member;
        }
    }
}
