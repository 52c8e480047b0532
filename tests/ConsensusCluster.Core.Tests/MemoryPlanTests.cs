namespace ConsensusCluster.Core.Tests;

public class MemoryPlanTests
{
    private static readonly MemoryEstimate Runs = new(1_000_000, 10_000_000, 16) { Runs = 16 };

    [Fact]
    public void AJobGetsTheMostThreadsThatFit()
    {
        long held = 50_000_000, forFive = held + (long)Runs.BeyondInputs(5) + 1;

        Assert.Equal((5, 4, 3), (
            MemoryPlan.Threads(Runs, 32, held, forFive),
            MemoryPlan.Threads(Runs, 32, held + 2, forFive),
            MemoryPlan.Threads(Runs, 3, held, forFive)));
    }

    [Fact]
    public void OneThatDoesNotFitOnOneThreadIsRefused()
    {
        ArgumentException refusal = Assert.Throws<ArgumentException>(() => MemoryPlan.Threads(Runs, 8, 0, 100_000_000));

        Assert.True(MemoryPlan.IsShortage(refusal));
        Assert.Matches("^this job needs about [0-9]+ MB of memory, but 100 MB is available", refusal.Message);
    }

    [Fact]
    public void WorkersTakeTheRunsScratchSpaceOffTheCoordinator() =>
        Assert.True((Runs with { HasWorkers = true }).BeyondInputs(16) < Runs.BeyondInputs(16) / 4);

    [Fact]
    public void SamplesTellInputsThatAgreeFromThoseThatDoNot()
    {
        const int N = 20_000;
        Partition blocks = Planted.Blocks(N, 1000);
        Graph path = Graph.FromEdges(N, Enumerable.Range(1, N - 1).Select(vertex => (vertex - 1, vertex)));

        InputVariety clean = InputVariety.Sampled([blocks, blocks], path);
        InputVariety noisy = InputVariety.Sampled(Planted.NoisyCopies(blocks, 16, 0.5, new Random(1)), path);

        Assert.InRange(clean.Signatures, 20, N / 20);
        Assert.InRange(clean.CrossingShare, 0, 0.01);
        Assert.InRange(noisy.Signatures, 0.99 * N, N);
        Assert.InRange(noisy.CrossingShare, 0.99, 1);
    }
}
