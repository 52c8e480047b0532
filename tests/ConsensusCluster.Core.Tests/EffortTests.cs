namespace ConsensusCluster.Core.Tests;

// Hours are booked by hand, so that the tests' own milliseconds round away.
public class EffortTests
{
    [Theory]
    [InlineData(1)]
    [InlineData(3)]
    public void ALoopAddsAllItsItemsToTheWorkAndItsLongestToTheChain(int threads)
    {
        var parallelism = new Parallelism(threads);
        Effort began = EffortClock.Now;
        Spend(1);
        parallelism.For(4, item => Spend(item + 1));
        parallelism.For(1, _ => Spend(20));
        Assert.Equal((31, 21, 25), Hours(EffortClock.Since(began)));
    }

    [Fact]
    public void LoopsWithinLoopsShortenTheChain()
    {
        var parallelism = new Parallelism(2);
        Effort began = EffortClock.Now;
        parallelism.For(3, _ =>
        {
            Spend(1);
            parallelism.For(5, _ => Spend(2));
        });
        Assert.Equal((33, 0, 3), Hours(EffortClock.Since(began)));
    }

    [Fact]
    public async Task JobsInOneProcessDoNotSeeEachOther()
    {
        (int, int, int)[] found = await Task.WhenAll(Enumerable.Range(1, 4).Select(job => Task.Run(() =>
        {
            Effort began = EffortClock.Now;
            new Parallelism(4).For(100, _ => Spend(job));
            return Hours(EffortClock.Since(began));
        })));
        Assert.Equal([(100, 0, 1), (200, 0, 2), (300, 0, 3), (400, 0, 4)], found);
    }

    [Fact]
    public void TheClockRunsWhileItsThreadWorks()
    {
        Effort began = EffortClock.Now;
        _ = Partition.FromLabels(Sequence.UpTo(100_000));
        Assert.True(EffortClock.Since(began).Work > TimeSpan.Zero);
    }

    [Fact]
    public void WhatWorkersWouldCountForMergesIsNoValidation()
    {
        var ensemble = new Ensemble([Partition.FromLabels([0, 1])]);
        var objective = Objective.For(0.5m, 1);
        FoldedGraph folded = TwinFolding.Fold(Graph.FromEdges(2, [(0, 1)]), ensemble.Signatures, objective, default);
        var problem = new EdgeProblem(folded.Vertices, objective, new SlowEdges(folded.Edges)) { Merges = true };
        var search = new MedianSearch(problem, Sequence.UpTo(problem.Vertices.Count), ensemble.JoinedPairs);
        Effort began = EffortClock.Now;
        search.EndRound([], default);
        Assert.Equal((5, 0), (Hours(EffortClock.Since(began)).Work, (int)search.ValidationTime.TotalHours));
    }

    private static void Spend(int hours)
    {
        var time = TimeSpan.FromHours(hours);
        EffortClock.Add(new Effort(time, time, time));
    }

    private static (int Work, int Serial, int Chain) Hours(Effort effort) =>
        ((int)effort.Work.TotalHours, (int)effort.Serial.TotalHours, (int)effort.Chain.TotalHours);

    private sealed class SlowEdges(IFoldedEdges edges) : IFoldedEdges
    {
        public ulong Digest(Parallelism parallelism) => edges.Digest(parallelism);

        public LocalFoldedEdges InThisProcess()
        {
            Spend(5);
            return edges.InThisProcess();
        }
    }
}
