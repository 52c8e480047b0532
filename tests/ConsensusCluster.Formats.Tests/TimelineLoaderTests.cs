using ConsensusCluster.Core;

namespace ConsensusCluster.Formats.Tests;

public sealed class TimelineLoaderTests : IDisposable
{
    private readonly TempFolder folder = new();

    public void Dispose() => folder.Dispose();

    [Theory]
    [InlineData("time,source,target\n2,b,c\n1,a,b\n1,b,a\n", null, "1: b-a 2; 2: c-b 1")]
    [InlineData("from\tto\tweight\tyear\r\nNew York\tb\t2.5\t1999\r\n", null, "1999: b-New York 2.5")]
    [InlineData("# src dst t\n\n10 9 5\n# more\n9 8 6\n", null, "5: 10-9 1; 6: 9-8 1")]
    [InlineData("1 2 3 100\n1 2 4 100\n", "4", "100: 2-1 7")]
    [InlineData("20\t1\t2\t3B\t3B\n40\t1\t3\t3B\t1A\n", "1", "20: 2-1 1; 40: 3-1 1")]
    [InlineData(",when,who,whom\n0,2024-03-01,a,b\n1,2024-03-02,a,b\n", "when", "2024-03-01: b-a 1; 2024-03-02: b-a 1")]
    [InlineData("\"t\" \"x\" \"y\"\n\"1\" 7 \"a\" \"b\"\n\"2\" 7 \"a\" \"c\"\n", null, "7: b-a 1, c-a 1")]
    [InlineData("time,year,source,target\n5,2024,a,b\n", null, "5: b-a 1")]
    public void AnEdgeListWithTimesIsRead(string text, string? time, string expected) =>
        Assert.Equal(expected, InWords(TimelineLoader.Load(Request(text) with { Time = time })));

    [Theory]
    [InlineData("time,source,target\n1,a,b\nNA,a,c\n", 3, "'NA' in 'time' is neither a number nor an ISO date")]
    [InlineData("time,source,target\n03/04/2024,a,b\n", 2, "neither a number nor an ISO date")]
    [InlineData("time,source,target\n2024-02-30,a,b\n", 2, "neither a number nor an ISO date")]
    [InlineData("time,source,target\n2024,a,b\n2024-03-01,a,b\n", 3, "both numbers and dates")]
    [InlineData("time,source,target\n1,a,b\n1,a,b\n2,a\n", 4, "no vertex in 'target'")]
    [InlineData("time,source,target\n1,a,b\n1,a,b\n2,Smith, J,b\n", 4, "has 4 fields, not 3")]
    [InlineData("time,source,target,weight\n1,a,b,1\n1,a,c,-2\n", 3, "--negative drop")]
    [InlineData("time,source,target,weight\n1,a,b,1\n1,a,c,inf\n", 3, "not a finite number")]
    [InlineData("source,target\na,b\n", 0, "name the column of times with --time")]
    [InlineData("1 2 3\n2 3 4\n", 0, "name the column of times with --time")]
    [InlineData("year,day,source,target\n1,2,a,b\n", 0, "could each be the time")]
    [InlineData("time,source\n1,a\n", 0, "need a column each")]
    [InlineData("time,source,target\n", 0, "no edges")]
    [InlineData("time i j\n2024-03-01 10:00:00 a b\n2024-03-01 11:00:00 a b\n", 0, "write a T")]
    public void AFaultIsNamedWithItsLine(string text, int line, string cause)
    {
        InputException error = Assert.Throws<InputException>(() => TimelineLoader.Load(Request(text)));

        Assert.Contains(cause, error.Message);
        Assert.Equal((folder.PathOf("edges.txt"), line), (error.File, error.Line));
    }

    [Fact]
    public void FlagsPickColumnsAndDropEdges()
    {
        TimelineRequest request = Request("time,source,target,via,cost\n1,a,b,c,2\n1,a,b,d,-1\n");
        var reading = new InputRequest { EdgeColumns = ["source", "via", "5"], Negative = NegativeEdges.Drop };

        Assert.Equal("1: c-a 2", InWords(TimelineLoader.Load(request with { Reading = reading })));
    }

    [Fact]
    public void FilesAsAShellListsThemAreTakenByTheirNumbers()
    {
        string[] files =
        [
            folder.Write("week-1.csv", "source,target\na,b\na,b\n"),
            folder.Write("week-10.csv", "source,target\nc,a\n"),
            folder.Write("week-2.csv", "source,target\nb,c\n"), folder.Write("week-3.csv", "source,target\n"),
            folder.Write("week-4.csv", ""),
        ];
        var reading = new InputRequest { Repeats = RepeatedEdges.Sum };

        Assert.Equal("1: b-a 2; 2: c-b 1; 10: c-a 1", InWords(TimelineLoader.Load(new(files, reading))));
        Assert.Equal("2: c-b 1; 1: b-a 2", InWords(TimelineLoader.Load(new([files[2], files[0]], reading))));
    }

    [Theory]
    [InlineData("vertex,label\na,x\nb,x\nc,y\nd,y\nelsewhere,z\n", 1, 1)]
    [InlineData("label,time,vertex\nx,3,a\nx,3,b\ny,3,c\ny,3,d\nx,12,a\ny,12,b\nx,12,c\ny,12,d\nx,99,a\n", 1, -0.5)]
    public void TheTruthHoldsThroughoutOrInItsSlice(string truth, double first, double second)
    {
        TimelineRequest request = Request("time,source,target\n1,a,b\n2,c,d\n11,a,b\n19,c,d\n");
        var reading = new InputRequest { Truth = folder.Write("truth.csv", truth) };

        LoadedTimeline loaded = TimelineLoader.Load(request with { Slice = "10", Reading = reading });

        TrackResult result = Tracking.Run(loaded.Timeline, new() { Truth = loaded.Truth, Memory = 0, Resolution = 1 });
        Assert.Equal([first, second], result.Slices.Select(slice => Math.Round(slice.Accuracy!.AdjustedRand, 9)));
    }

    [Fact]
    public void ATruthOfOtherTimesIsRefused()
    {
        var reading = new InputRequest { Truth = folder.Write("truth.csv", "time,vertex,label\n5,a,x\n") };
        TimelineRequest request = Request("time,source,target\n1,a,b\n") with { Reading = reading };

        Assert.Contains(
            "the time of a slice", Assert.Throws<InputException>(() => TimelineLoader.Load(request)).Message);
    }

    private static string InWords(LoadedTimeline loaded) => string.Join("; ", loaded.Timeline.Slices.Zip(
        loaded.Timeline.Names,
        (slice, name) => $"{name}: " + string.Join(", ", slice.Pairs.Select(TimeSlice.Ends).Zip(
            slice.Weights,
            (ends, w) => FormattableString.Invariant($"{loaded.Ids[ends.Later]}-{loaded.Ids[ends.Earlier]} {w}")))));

    private TimelineRequest Request(string text) => new([folder.Write("edges.txt", text)], new InputRequest());
}
