using CsCheck;

namespace ConsensusCluster.Core.Tests;

public class SlicingTests
{
    private const string Seed = "0N0XIzNsQ0O2";

    private static readonly double[] Memories = [0, 0.05, 0.5, 1];

    [Theory]
    [InlineData(null, "3|1|1|2.5|-0", "0|1|2.5|3")]
    [InlineData("3600", "0|3599|3600|36000|-1", "-3600|0|3600|36000")]
    [InlineData("0.1", "0.3|0.29|0.7", "0.2|0.3|0.7")]
    [InlineData("1e3", "1699999999999999|1700000000000000", "1699999999999000|1700000000000000")]
    [InlineData("1h", "0|3599|7200", "0|7200")]
    [InlineData("1d", "2024-02-29T23:59:59|2024-03-01|2024-03-01T00:30:00+02:00", "2024-02-29|2024-03-01")]
    [InlineData("4h", "2024-02-29 03:59|2024-02-29 04:00:00.123456789Z", "2024-02-29T00:00:00|2024-02-29T04:00:00")]
    [InlineData("1w", "2024-03-03|2024-03-04|2024-03-10", "2024-02-26|2024-03-04")]
    [InlineData("3mo", "2024-03-31|2024-04|1969-12-31", "1969-10-01|2024-01-01|2024-04-01")]
    [InlineData("1y", "2023-12-31T23:59:59|2024-12-31|2024-01-01", "2023-01-01|2024-01-01")]
    [InlineData("10 years", "1999-12-31|2000-01-01|9999-12-31", "1990-01-01|2000-01-01|9990-01-01")]
    public void SlicesBeginAtMultiplesOfTheWidth(string? width, string times, string names) =>
        Assert.Equal(names, string.Join('|', Timeline.FromEdges(At(times), width).Names));

    [Theory]
    [InlineData("0", "1|2", "is not a width")]
    [InlineData("1.5y", "1|2", "is not a width")]
    [InlineData("d", "1|2", "is not a width")]
    [InlineData("5m", "1|2", "write 5min or 5mo")]
    [InlineData("1y", "1995|2019", "takes numbers to be seconds")]
    [InlineData("1d", "1700000000000|1800000000000", "takes numbers to be seconds")]
    public void AWidthThatCannotBeMeantIsRefused(string width, string times, string cause) =>
        Assert.Contains(cause, Assert.Throws<ArgumentException>(() => Timeline.FromEdges(At(times), width)).Message);

    [Fact]
    public void ThousandsOfTinySlicesAreRefusedWithAWidthThatWorks()
    {
        TimedEdges edges = Series.Edges(100, [.. Enumerable.Range(0, 3000).Select(i => (i % 99, 99, 20.0 * i))]);

        Assert.EndsWith("--slice 1000", Assert.Throws<ArgumentException>(() => Timeline.FromEdges(edges)).Message);
        Assert.Equal(60, Timeline.FromEdges(edges, "1000").Names.Count);
    }

    [Theory]
    [InlineData(2, 0, 1, "an end")]
    [InlineData(1, double.NaN, 1, "the time NaN")]
    [InlineData(1, 0, -1, "the weight -1")]
    [InlineData(1, 0, double.PositiveInfinity, "must be finite")]
    public void AFaultyEdgeIsNamed(int target, double time, double weight, string cause)
    {
        TimedEdges edges = Series.Edges(2, (0, 1, 0), (0, target, time)) with { Weights = (double[])[1, weight] };

        string message = Assert.Throws<ArgumentException>(() => Timeline.FromEdges(edges)).Message;

        Assert.StartsWith("edge 2 of 2", message);
        Assert.Contains(cause, message);
    }

    [Fact]
    public void EmptyGraphsArePassedOver()
    {
        var timeline = Timeline.FromGraphs(
            [Graph.FromEdges(2, [(0, 1)]), Graph.FromEdges(9, []), Graph.FromEdges(4, [(1, 3)])]);

        Assert.Equal(["0", "2"], timeline.Names);
        Assert.Equal([1, 3], timeline.Slices[1].Vertices);
        Assert.Equal("empty_slices", Assert.Single(timeline.Findings).Code);
    }

    [Fact]
    public void ABlendIsThePlainSumOfTheContactsInReach() => Gen.Select(
        Gen.Select(Gen.Int[0, 9], Gen.Int[0, 9], Gen.Int[0, 24], Gen.Int[1, 5]).Array[30, 150],
        Gen.Int[0, 3].Select(choice => Memories[choice]),
        Gen.Int[0, 99]).Sample(
        (rows, memory, pick) =>
        {
            TimedEdges edges = Series.Edges(10, [.. rows.Select(row => (row.Item1, row.Item2, (double)row.Item3))]);
            var timeline = Timeline.FromEdges(edges with { Weights = rows.Select(r => (double)r.Item4).ToArray() });
            int centre = pick % timeline.Slices.Length, reach = memory switch { 0 => 0, 0.05 => 1, 0.5 => 3, _ => 8 };

            var blend = new Blend(timeline.Slices, centre, memory);

            Dictionary<(int, int), float> expected = rows
                .Select(row => (Row: row, Steps: Math.Abs(timeline.SliceAt(row.Item3) - centre)))
                .Where(near => near.Row.Item1 != near.Row.Item2 && near.Steps <= reach)
                .GroupBy(near => Ordered(blend.PositionOf(near.Row.Item1), blend.PositionOf(near.Row.Item2)))
                .ToDictionary(pair => pair.Key, pair => (float)pair.Sum(n => n.Row.Item4 * Math.Pow(memory, n.Steps)));
            Assert.Equal(expected.Count, blend.Graph.EdgeCount);
            foreach (((int later, int earlier), float weight) in expected)
            {
                int place = blend.Graph.EarlierNeighbours(later).IndexOf(earlier);
                Assert.NotEqual(-1, place);
                Assert.Equal(weight, blend.Graph.IsWeighted ? blend.Graph.EarlierWeights(later)[place] : 1, 1e-4);
            }

            static (int, int) Ordered(int u, int v) => (Math.Max(u, v), Math.Min(u, v));
        },
        seed: Seed,
        iter: 200);

    private static TimedEdges At(string times)
    {
        bool areDates = false;
        (int, int, double)[] edges = [.. times.Split('|').Select(text =>
            (0, 1, Times.TryParse(text, out double time, out areDates) ? time : throw new FormatException(text)))];
        return Series.Edges(2, edges) with { TimesAreDates = areDates };
    }
}
