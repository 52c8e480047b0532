namespace ConsensusCluster.Core.Tests;

public class LargeSearchTests
{
    private const int Count = 12_000;

    private static readonly PointSet Cells = Clouds.Blobs(Count, 10, 6);

    public static TheoryData<string, int> Kinds => new()
    {
        { "cells", 15 },
        { "cells", 2 },
        { "cells", 300 },
        { "noise", 15 },
        { "line", 15 },
        { "offset", 15 },
        { "scales", 15 },
    };

    [Theory]
    [MemberData(nameof(Kinds))]
    public void RecallIsHighAndItsEstimateIsRight(string kind, int neighbours)
    {
        PointSet points = kind switch
        {
            "noise" => Clouds.Blobs(Count, 30, 1),
            "line" => Clouds.Of(Count, 1, (point, _) => point),
            "offset" => Cells.Changed((_, feature, x) => feature == 3 ? 1.7e9 : x),
            "scales" => Cells.Changed((point, _, x) => Math.ScaleB(x, 8 * (point % 6))),
            _ => Cells,
        };

        NeighbourResult found = NeighbourSearch.Run(points, new() { Neighbours = neighbours });

        double recall = TrueRecall(points, found);
        Assert.InRange(recall, 0.975, 1);
        Assert.Equal(recall, found.Recall, 0.015);
        Assert.Empty(found.Findings);
    }

    [Fact]
    public void AnExactSearchPassesOverNoLeafThatMatters()
    {
        foreach (PointSet points in new[] { Clouds.Blobs(4000, 3, 20), Clouds.Lattice(4000, 2, 40) })
        {
            Assert.Equal(1, TrueRecall(points, NeighbourSearch.Run(points)));
        }
    }

    [Fact]
    public void ASearchThatMissesManySaysSo()
    {
        PointSet noise = Clouds.Blobs(Count, 30, 1);

        NeighbourResult found = NeighbourSearch.RunOn(new PickyHost(effort: 0), noise, new(), null, default);

        Assert.Equal(TrueRecall(noise, found), found.Recall, 0.05);
        Assert.Equal("low_recall", Assert.Single(found.Findings).Code);
    }

    [Theory]
    [InlineData(1)]
    [InlineData(2)]
    [InlineData(20)]
    public void ThousandsOfCopiesAllJoinTheFirstOfThem(int everyNth)
    {
        PointSet points = Cells.Changed((point, feature, x) => point % everyNth == 0 ? Cells[0][feature] : x);

        NeighbourResult found = NeighbourSearch.Run(points);

        int[] firstCopies = [.. Enumerable.Range(0, 15).Select(copy => copy * everyNth)];
        for (int point = 0; point < Count; point += everyNth)
        {
            Assert.Equal(firstCopies.Where(copy => copy != point).Take(14), found.NeighboursOf(point).ToArray());
        }

        Assert.InRange(TrueRecall(points, found), 0.975, 1);
    }

    /// <summary>The figure is the same on every processor; CI's differ from a developer's.</summary>
    [Fact]
    public void TheGraphIsTheSameForAnyThreadsPartsAndProcessor()
    {
        ulong[] prints =
        [
            Fingerprint(NeighbourSearch.Run(Cells, new() { Threads = 1 }).ToGraph(1)),
            Fingerprint(NeighbourSearch.Run(Cells, new() { Threads = 5 }).ToGraph(5)),
            Fingerprint(NeighbourSearch.RunOn(new PickyHost(), Cells, new(), null, default).ToGraph()),
        ];

        Assert.All(prints, print => Assert.Equal(1475328621794498120UL, print));
        Assert.NotEqual(prints[0], Fingerprint(NeighbourSearch.Run(Cells, new() { Seed = 2 }).ToGraph()));
    }

    [Fact]
    public void ProgressRisesToAllPointsAndCancellationStopsIt()
    {
        List<int> all = [], cut = [];
        using var stop = new CancellationTokenSource();

        NeighbourSearch.Run(Cells, progress: all.Add);
        Assert.ThrowsAny<OperationCanceledException>(() => NeighbourSearch.Run(Cells, new() { Threads = 1 }, done =>
        {
            cut.Add(done);
            stop.Cancel();
        }, stop.Token));

        Assert.Equal(all.Order(), all);
        Assert.Equal(Count, all[^1]);
        Assert.Single(cut);
    }

    private static double TrueRecall(PointSet points, NeighbourResult found) =>
        Enumerable.Range(0, 200).Select(i => i * 59 % points.Count).Average(point =>
            NeighbourOracle.Nearest(points, point, found.PerPoint)
                .Intersect(found.NeighboursOf(point).ToArray()).Count())
        / found.PerPoint;

    private static ulong Fingerprint(Graph graph)
    {
        ulong print = 0;
        for (int vertex = 0; vertex < graph.VertexCount; vertex++)
        {
            for (int i = 0; i < graph.EarlierNeighbours(vertex).Length; i++)
            {
                int bits = BitConverter.SingleToInt32Bits(graph.EarlierWeights(vertex)[i]);
                print = BitHash.Scramble(print + BitHash.Pack(graph.EarlierNeighbours(vertex)[i], bits));
            }
        }

        return print;
    }

    /// <summary>Builds its index afresh, cuts the work into other parts, and takes them backwards.</summary>
    private sealed class PickyHost(int? effort = null) : INeighbourHost
    {
        public void Search(
            PointSet points, NeighbourOptions options, IReadOnlyList<NeighbourTask> tasks,
            Action<NeighbourRows> onFinished, CancellationToken cancellation)
        {
            var index = new NeighbourIndex(points, options, new Parallelism(3));
            int parts = 3 * tasks.Count, asked = tasks[0].Effort;
            for (int part = parts - 1; part >= 0; part--)
            {
                onFinished(index.Search(new(part, parts, asked < 0 ? asked : effort ?? asked), cancellation));
            }
        }
    }
}
