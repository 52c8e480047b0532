namespace ConsensusCluster.Core.Tests;

public class TrackingTests
{
    [Fact]
    public void ThinSlicesOfAFixedPartitionBorrowAndHaveNoEvents()
    {
        string[] slices = [.. Enumerable.Repeat("abcde", 10)];
        var timeline = Timeline.FromEdges(Series.Draw(slices, 24, 0.12, 0.012));
        var options = new TrackOptions { Truth = Series.Truth(slices, 24) };

        TrackResult chosen = Tracking.Run(timeline, options);
        TrackResult alone = Tracking.Run(timeline, options with { Memory = 0 });

        Assert.InRange(chosen.Memory, 0.6, 0.9);
        Assert.Empty(chosen.Events);
        Assert.Equal([24, 24, 24, 24, 24], chosen.Core.Select(group => group.Count));
        Assert.InRange(MeanAri(chosen), 0.99, 1);
        Assert.InRange(MeanAri(alone), 0, 0.8);
    }

    [Fact]
    public void PlantedEventsAreFoundWhenTheyHappen()
    {
        string[] slices =
            ["aabcd-", "aabcd-", "axbcd-", "axbcd-", "axbbd-", "axbbde", "axbb-e", "axbbde", "-xbbde", "-xbbde"];

        TrackResult result = Tracking.Run(
            Timeline.FromEdges(Series.Draw(slices, 14, 0.6, 0.02)), new() { Truth = Series.Truth(slices, 14) });

        Assert.Equal("2 Split 0>0+4; 4 Merge 1+2>1; 5 Birth >5; 8 Death 4>", Series.InWords(result.Events));
        Assert.Equal(1, MeanAri(result));
    }

    [Fact]
    public void ManySmallClustersGetAHighResolution()
    {
        string[] slices = [.. Enumerable.Repeat(string.Concat(Enumerable.Range('0', 60).Select(c => (char)c)), 2)];
        var timeline = Timeline.FromEdges(Series.Draw(slices, 5, 0.8, 0.008));
        var options = new TrackOptions { Truth = Series.Truth(slices, 5) };

        Assert.InRange(MeanAri(Tracking.Run(timeline, options)), 0.95, 1);
        Assert.InRange(MeanAri(Tracking.Run(timeline, options with { Resolution = 1 })), 0, 0.8);
    }

    [Fact]
    public void ClustersThatShowOnlyInTheWeightsAreFound()
    {
        string[] slices = ["abc", "abc", "abc"];
        TimedEdges all = Series.Draw(slices, 10, 1, 1);
        double[] weights =
            [.. all.Sources.ToArray().Zip(all.Targets.ToArray(), (u, v) => u / 10 == v / 10 ? 1 : 0.1)];

        TrackResult result = Tracking.Run(
            Timeline.FromEdges(all with { Weights = weights }), new() { Truth = Series.Truth(slices, 10) });

        Assert.Empty(result.Findings);
        Assert.Equal(1, MeanAri(result));
    }

    [Fact]
    public void NoiseIsCalledNoise()
    {
        TrackResult result = Tracking.Run(Timeline.FromEdges(Series.Draw(["a", "a", "a", "a"], 100, 0.08, 0)));

        Assert.Equal("no_structure", Assert.Single(result.Findings).Code);
        Assert.Equal((0, 1), (result.Memory, result.Resolution));
    }

    [Fact]
    public void WithoutMemoryASliceIsWhatThePipelineMakesOfIt()
    {
        var timeline = Timeline.FromEdges(Series.Draw(["abc", "abb"], 20, 0.3, 0.1));
        var graph = Graph.FromEdges(60, timeline.Slices[1].Pairs.Select(TimeSlice.Ends));

        TrackedSlice slice = Tracking.Run(timeline, new() { Memory = 0, Resolution = 1 }).Slices[1];

        GroupConsensus expected = ConsensusPipeline.Run(graph, []).Main;
        Assert.Equal(expected.Partition, Partition.FromLabels(slice.Clusters.Span));
        Assert.Equal(Enumerable.Range(0, 60).Select(expected.Assessment.Confidence), slice.Confidence.ToArray());
    }

    [Fact]
    public void NeitherThreadsNorTheOrderOfTheRowsMatter()
    {
        TimedEdges edges = Series.Draw(["abc", "abc", "ab-", "abb"], 20, 0.2, 0.05);
        var backwards = new TimedEdges(60, Reverse(edges.Targets), Reverse(edges.Sources), Reverse(edges.Times));

        Assert.Equal(Rows(edges, threads: 1), Rows(backwards, threads: 3));

        static T[] Reverse<T>(ReadOnlyMemory<T> values) => [.. values.ToArray().Reverse()];

        static IEnumerable<(int, int, double)> Rows(TimedEdges edges, int threads) =>
            Tracking.Run(Timeline.FromEdges(edges), new() { Threads = threads }).Slices
                .SelectMany(s => s.Vertices.ToArray().Zip(s.Clusters.ToArray(), s.Confidence.ToArray()));
    }

    [Theory]
    [InlineData(1.5, 1, "--memory must be from 0 to 1")]
    [InlineData(double.NaN, 1, "--memory must be from 0 to 1")]
    [InlineData(0, 0, "--resolution must be a number above 0")]
    public void SettingsOutOfRangeAreRefused(double memory, double resolution, string cause) => Assert.StartsWith(
        cause,
        Assert.Throws<ArgumentException>(() => Tracking.Run(
            Timeline.FromEdges(Series.Edges(2, (0, 1, 0))),
            new() { Memory = memory, Resolution = resolution })).Message);

    private static double MeanAri(TrackResult result) => result.Slices.Average(slice => slice.Accuracy!.AdjustedRand);
}
