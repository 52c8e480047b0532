namespace ConsensusCluster.Core.Tests;

public class BaselineTests
{
    private static readonly Partition Truth = Planted.Blocks(300, 30);

    private readonly Random random = new(1);

    [Fact]
    public void BoemLeavesNoMoveThatGains()
    {
        for (int trial = 0; trial < 60; trial++)
        {
            Partition centre = Planted.Arbitrary(18, random);
            var ensemble = new Ensemble(Planted.NoisyCopies(centre, random.Next(1, 8), 0.5, random));
            Partition found = Run(BaselineMethod.Boem, ensemble).Partition;
            IEnumerable<Partition> oneMoveAway =
                from moved in Enumerable.Range(0, found.VertexCount)
                from target in Enumerable.Range(0, found.CommunityCount + 1)
                select Planted.Labelled(found.VertexCount, vertex => vertex == moved ? target : found[vertex]);
            Assert.Equal(ensemble.TotalDistance(found), oneMoveAway.Min(ensemble.TotalDistance));
        }
    }

    [Fact]
    public void BoemAndLfRecoverWhatNoInputHolds()
    {
        var ensemble = new Ensemble(Planted.NoisyCopies(Truth, 15, 0.1, random));
        Assert.DoesNotContain(Truth, ensemble.Partitions);
        Assert.Equal(Truth, Run(BaselineMethod.Boem, ensemble).Partition);
        BaselineResult lf = Run(BaselineMethod.LancichinettiFortunato, ensemble);
        Assert.Equal((Truth, true), (lf.Partition, lf.Converged));
    }

    [Fact]
    public void LfSaysSoWhenItsRunsCannotAgree()
    {
        DetectionRun[] runs = [new(DetectionAlgorithm.Louvain, 1), new(DetectionAlgorithm.Leiden, 2, QualityFunction.ConstantPotts, 5)];
        var ensemble = new Ensemble(Planted.NoisyCopies(Truth, 4, 0.1, random));
        BaselineResult result = Baseline.Run(BaselineMethod.LancichinettiFortunato, ensemble, new BaselineOptions { Runs = runs, MaxRounds = 3 });
        Assert.Equal((3, false), (result.Rounds, result.Converged));
        Assert.Contains("did not converge", result.Note, StringComparison.Ordinal);
    }

    [Fact]
    public void LfDropsLightPairsUnlessTheyAreAllThatAVertexHas()
    {
        int[][] labels = [[0, 0, 0, 1, 2], [0, 0, 1, 1, 2], [0, 0, 1, 1, 2], [0, 0, 1, 2, 2]];
        Graph graph = LancichinettiFortunato.ConsensusGraph(new Ensemble(labels.Select(row => Partition.FromLabels(row))), new Parallelism(1));
        Assert.Equal([(0, 1), (2, 3), (3, 4)], Planted.Edges(graph));
        Assert.Equal([1, 0.5f, 0.25f], [graph.EarlierWeights(1)[0], graph.EarlierWeights(3)[0], graph.EarlierWeights(4)[0]]);
    }

    [Fact]
    public void KirkleyNewmanAnswersWithTheCentreOfTheLargerMode()
    {
        Partition other = Planted.Labelled(300, vertex => vertex % 10);
        var ensemble = new Ensemble([other, .. Planted.NoisyCopies(other, 5, 0.05, random), Truth, .. Planted.NoisyCopies(Truth, 9, 0.05, random)]);
        BaselineResult result = Run(BaselineMethod.KirkleyNewman, ensemble);
        Assert.Equal((Truth, 6), (result.Partition, result.ChosenInput));
        Assert.Contains("2 representatives, of 10, 6 inputs", result.Note, StringComparison.Ordinal);
    }

    [Theory]
    [InlineData(new[] { 10, 10, 10 }, new[] { 10, 10, 10 }, 2211)]
    [InlineData(new[] { 20, 10 }, new[] { 15, 15 }, 11)]
    [InlineData(new[] { 3, 2 }, new[] { 1, 1, 1, 1, 1 }, 10)]
    [InlineData(new[] { 9 }, new[] { 4, 3, 2 }, 1)]
    public void TheEstimateIsNearTheTrueNumberOfTables(int[] rows, int[] columns, int count) =>
        Assert.Equal(Math.Log(count), ContingencyTables.LogCount(rows, columns), 0.1);

    [Fact]
    public void BestInputHasTheLeastDistanceToTheOthers()
    {
        Partition[] inputs = [.. Enumerable.Range(0, 9).Select(_ => Planted.Arbitrary(50, random))];
        Partition? expected = inputs.MinBy(input => inputs.Sum(other => PartitionDistances.Between(input, other).Mirkin));
        Assert.Equal(expected, Run(BaselineMethod.BestInput, new Ensemble(inputs)).Partition);
    }

    [Fact]
    public void NoMethodDependsOnThreadsOrInputOrder()
    {
        Partition[] inputs = Planted.NoisyCopies(Truth, 6, 0.5, random);
        Assert.All(Enum.GetValues<BaselineMethod>(), method => Assert.Equal(
            Baseline.Run(method, new Ensemble(inputs), new BaselineOptions { Threads = 1 }).Partition,
            Baseline.Run(method, new Ensemble(Enumerable.Reverse(inputs)), new BaselineOptions { Threads = 3 }).Partition));
    }

    [Fact]
    public void QuadraticMethodsRefuseALargeInputWithItsSize()
    {
        var ensemble = new Ensemble([Planted.Blocks(100_000, 50_000), Planted.Blocks(100_000, 25_000)]);
        var options = new BaselineOptions { MemoryLimit = 1_000_000_000 };
        string Refusal(BaselineMethod method) => Assert.Throws<InputTooLargeException>(() => Baseline.Run(method, ensemble, options)).Message;
        Assert.Contains("40.0 GB", Refusal(BaselineMethod.Boem), StringComparison.Ordinal);
        Assert.Contains("101.2", Refusal(BaselineMethod.LancichinettiFortunato), StringComparison.Ordinal);
    }

    private static BaselineResult Run(BaselineMethod method, Ensemble ensemble) => Baseline.Run(method, ensemble, new BaselineOptions());
}
