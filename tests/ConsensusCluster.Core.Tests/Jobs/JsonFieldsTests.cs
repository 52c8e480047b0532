using System.Text.Json;

namespace ConsensusCluster.Core.Tests;

public class JsonFieldsTests
{
    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public void ALongSummaryGoesBitByBitAndALineAtOnce(bool indented)
    {
        using var output = new WatchedStream();
        var clusters = new ResultTable([new WholeColumn("size", Sequence.UpTo(50_000))]);

        JsonFields.Write(output, [("clusters", clusters)], indented);

        using var read = JsonDocument.Parse(output.ToArray());
        JsonElement rows = read.RootElement.GetProperty("clusters");
        Assert.Equal(Sequence.UpTo(50_000), rows.EnumerateArray().Select(row => row.GetProperty("size").GetInt32()));
        Assert.Equal((byte)'\n', output.ToArray()[^1]);
        Assert.InRange(output.LongestWrite, indented ? 1 : output.Length, indented ? 100_000 : output.Length);
    }

    private sealed class WatchedStream : MemoryStream
    {
        public long LongestWrite { get; private set; }

        public override void Write(ReadOnlySpan<byte> buffer)
        {
            LongestWrite = Math.Max(LongestWrite, buffer.Length);
            base.Write(buffer);
        }
    }
}
