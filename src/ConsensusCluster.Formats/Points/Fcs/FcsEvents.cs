using System.Buffers;
using System.Runtime.CompilerServices;
using ConsensusCluster.Core;

namespace ConsensusCluster.Formats;

/// <summary>The DATA segment of an FCS file: each event's value on each channel, as it is stored.</summary>
internal sealed class FcsEvents
{
    private readonly PointBytes bytes;
    private readonly FcsChannel[] channels;
    private readonly long first;
    private readonly int eventBytes;

    /// <summary>
    /// Text between delimiters has no fixed places, so it is read at once. Such files are old and small.
    /// </summary>
    private readonly double[]? delimited;

    public FcsEvents(PointBytes bytes, FcsSegments segments, FcsChannel[] channels, List<Finding> findings)
    {
        (this.bytes, this.channels, eventBytes) = (bytes, channels, channels.Sum(channel => channel.Bytes));
        if (Array.TrueForAll(channels, channel => channel.Bytes > 0))
        {
            (first, Count) = segments.FindEvents(eventBytes, findings);
            return;
        }

        delimited = eventBytes == 0 ? ReadDelimited(segments.FindText()) : throw segments.Keywords.Faulty("$P1B");
        Count = segments.Keywords.Whole("$TOT") ?? (delimited.Length / channels.Length);
        if (Count * channels.Length != delimited.Length)
        {
            throw new InputException(bytes.Name, $"the FCS file is damaged: it has {delimited.Length} values "
                + $"for {Words.Count(Count, "event")} of {Words.Count(channels.Length, "channel")}");
        }
    }

    public long Count { get; }

    /// <summary>The stored values of consecutive events, one event after another.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Read(int firstEvent, Span<double> values)
    {
        if (delimited is not null)
        {
            delimited.AsSpan(firstEvent * channels.Length, values.Length).CopyTo(values);
            return;
        }

        int length = values.Length / channels.Length * eventBytes;
        byte[] stored = ArrayPool<byte>.Shared.Rent(length);
        using (Stream stream = bytes.Open())
        {
            bytes.Read(stream, first + ((long)firstEvent * eventBytes), stored.AsSpan(0, length));
        }

        for (int at = 0, value = 0; at < length;)
        {
            foreach (FcsChannel channel in channels)
            {
                values[value++] = channel.Stored(stored.AsSpan(at, channel.Bytes));
                at += channel.Bytes;
            }
        }

        ArrayPool<byte>.Shared.Return(stored);
    }

    private double[] ReadDelimited(FcsSegments.Extent data)
    {
        const int MostBytes = 256 << 20;
        byte[] text = data.Length <= MostBytes
            ? new byte[data.Length]
            : throw new InputException(bytes.Name, "over 256 MB of events as text are not read; export it as FCS 3.1");
        using Stream stream = bytes.Open();
        bytes.Read(stream, data.First, text);
        var values = new List<double>();
        foreach (Range word in ((ReadOnlySpan<byte>)text).SplitAny(" \t,\r\n"u8))
        {
            if (text.AsSpan(word) is [_, ..] number)
            {
                values.Add(channels[0].Stored(number));
            }
        }

        return [.. values];
    }
}
