using PureHDF.Filters;

namespace ConsensusCluster.Formats;

/// <summary>
/// Undoes h5py's <c>compression="lzf"</c>: runs of literal bytes, and copies of bytes already written.
/// </summary>
internal sealed class LzfFilter : IH5Filter
{
    public ushort FilterId => 32000;

    public string Name => "lzf";

    public static byte[] Decompress(ReadOnlySpan<byte> packed, int capacity)
    {
        var output = new List<byte>(capacity);
        for (int at = 0; at < packed.Length;)
        {
            // The top three bits are 0 for literals, and otherwise the length of a copy, with 7 for "see the next
            // byte".
            int control = packed[at++], length = control >> 5;
            if (length == 0)
            {
                output.AddRange(packed.Slice(at, control + 1));
                at += control + 1;
                continue;
            }

            length += 2 + (length == 7 ? packed[at++] : 0);
            int distance = ((control & 31) << 8) + packed[at++] + 1;
            for (; length > 0; length--)
            {
                output.Add(output[^distance]);
            }
        }

        return [.. output];
    }

    // h5py stores a chunk as it is when LZF cannot shrink it.
    public Memory<byte> Filter(FilterInfo info) =>
        info.Buffer.Length == info.ChunkSize ? info.Buffer : Decompress(info.Buffer.Span, info.ChunkSize);

    public uint[] GetParameters(uint[] chunkDimensions, uint typeSize, Dictionary<string, object>? options) => [];
}
