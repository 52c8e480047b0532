using System.Text;
using static System.FormattableString;

namespace ConsensusCluster.Formats.Tests;

/// <summary>Writes FCS files plainly from the standard, sharing no code with the reader.</summary>
internal sealed record FcsWriter(FcsWriter.Channel[] Channels, double[][] Events)
{
    public const int DataStart = 8192;

    public string Version { get; init; } = "3.1";

    public char Type { get; init; } = 'F';

    public string ByteOrder { get; init; } = "1,2,3,4";

    public char Delimiter { get; init; } = '/';

    /// <summary>Keywords to add or replace; null removes one.</summary>
    public Dictionary<string, string?> Keywords { get; init; } = [];

    /// <summary>What the HEADER says of the data, given the true offsets.</summary>
    public Func<int, int, (int First, int Last)> HeaderOffsets { get; init; } = (first, last) => (first, last);

    /// <summary>The same for the keywords.</summary>
    public Func<int, int, (int First, int Last)> TextOffsets { get; init; } = (first, last) => (first, last);

    /// <summary>Channels from <c>detector=stain</c> or <c>detector</c>, with one event of 100, 200, ...</summary>
    public static FcsWriter Of(params string[] channels) => new(
        [.. channels.Select(name => name.Split('='))
            .Select(parts => new Channel(parts[0], parts.ElementAtOrDefault(1)))],
        [[.. channels.Select((_, at) => 100.0 * (at + 1))]]);

    public byte[] ToBytes()
    {
        byte[] data = [.. Events.SelectMany(cell => cell.SelectMany((value, at) => Store(value, Channels[at].Bits)))];
        (int first, int last) = TextOffsets(DataStart, DataStart + data.Length - 1);
        var all = new Dictionary<string, string?>
        {
            ["$MODE"] = "L",
            ["$DATATYPE"] = $"{Type}",
            ["$BYTEORD"] = ByteOrder,
            ["$PAR"] = $"{Channels.Length}",
            ["$TOT"] = $"{Events.Length}",
            ["$BEGINDATA"] = Version == "2.0" ? null : $"{first}",
            ["$ENDDATA"] = Version == "2.0" ? null : $"{last}",
        };
        foreach ((int at, Channel channel) in Channels.Index())
        {
            string key = $"$P{at + 1}";
            (all[key + "N"], all[key + "S"]) = (channel.Name, channel.Stain);
            (all[key + "B"], all[key + "R"]) = (channel.Bits == 0 ? "*" : $"{channel.Bits}", $"{channel.Range}");
            (all[key + "E"], all[key + "G"]) = (Invariant($"{channel.Decades},0"), Invariant($"{channel.Gain}"));
        }

        Keywords.ToList().ForEach(keyword => all[keyword.Key] = keyword.Value);
        byte[] text = Encoding.UTF8.GetBytes(Delimiter + string.Concat(all.Where(keyword => keyword.Value is not null)
            .Select(keyword => $"{keyword.Key}{Delimiter}{Escape(keyword.Value!)}{Delimiter}")));
        (first, last) = HeaderOffsets(DataStart, DataStart + data.Length - 1);
        byte[] header =
            Encoding.ASCII.GetBytes($"FCS{Version}    {58,8}{57 + text.Length,8}{first,8}{last,8}{0,8}{0,8}");
        return [.. header, .. text, .. new byte[DataStart - header.Length - text.Length], .. data];
    }

    private string Escape(string value) => value.Replace($"{Delimiter}", $"{Delimiter}{Delimiter}");

    private byte[] Store(double value, int bits)
    {
        if (Type == 'A')
        {
            return Encoding.ASCII.GetBytes(bits == 0 ? $"{value} \n" : $"{value}".PadLeft(bits, '0'));
        }

        ulong word = Type switch
        {
            'F' => BitConverter.SingleToUInt32Bits((float)value),
            'D' => BitConverter.DoubleToUInt64Bits(value),
            _ => (ulong)value,
        };
        byte[] rising = [.. Enumerable.Range(0, bits / 8).Select(at => (byte)(word >> (8 * at)))];
        return ByteOrder switch
        {
            "4,3,2,1" or "2,1" => [.. Enumerable.Reverse(rising)],
            "3,4,1,2" when rising.Length == 4 => [rising[2], rising[3], rising[0], rising[1]],
            _ => rising,
        };
    }

    internal sealed record Channel(string Name, string? Stain = null)
    {
        public int Bits { get; init; } = 32;

        public int Range { get; init; } = 262_144;

        public double Decades { get; init; }

        public double Gain { get; init; } = 1;
    }
}
