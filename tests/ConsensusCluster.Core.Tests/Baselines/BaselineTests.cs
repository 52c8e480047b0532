namespace ConsensusCluster.Core.Tests;

public class BaselineTests
{
    private static readonly Partition Truth = Planted.Blocks(300, 30);

    private readonly Random random = new(1);

    [Fact]
    public void BoemImprovesOnTheBestInputUntilNoMoveGains() => Instances.Check(60, 18, (instance, _) =>
    {
        Ensemble ensemble = instance.Ensemble();
        Partition found = Run(BaselineMethod.Boem, ensemble).Partition;
        IEnumerable<Partition> oneMoveAway =
            from moved in instance.Vertices
            from target in Enumerable.Range(0, found.CommunityCount + 1)
            select Planted.Labelled(found.VertexCount, vertex => vertex == moved ? target : found[vertex]);
        Assert.Equal(instance.TotalDistance(found), oneMoveAway.Min(ensemble.TotalDistance));
        Assert.InRange(instance.TotalDistance(found), 0, ensemble.Partitions.Min(instance.TotalDistance));
    });

    [Fact]
    public void BoemMakesNoMoveWhenTheBestInputIsTheMedian()
    {
        var ensemble = new Ensemble([Planted.Blocks(300, 60), Truth, Truth]);
        BaselineResult result = Run(BaselineMethod.Boem, ensemble);
        Assert.Equal((Truth, 0), (result.Partition, result.Rounds));
    }

    [Fact]
    public void MethodsThatNeedEveryVertexSaySo()
    {
        var ensemble = new Ensemble([Partition.FromPartialLabels([0, 0, -1]), Partition.FromLabels([0, 0, 1])]);
        string Refusal(BaselineMethod method) =>
            Assert.Throws<AbsentVerticesException>(() => Run(method, ensemble)).Message;
        Assert.StartsWith("lf needs inputs", Refusal(BaselineMethod.LancichinettiFortunato), StringComparison.Ordinal);
        Assert.StartsWith("kirkley-newman needs", Refusal(BaselineMethod.KirkleyNewman), StringComparison.Ordinal);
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
        DetectionRun[] runs =
            [new(DetectionAlgorithm.Louvain, 1), new(DetectionAlgorithm.Leiden, 2, QualityFunction.ConstantPotts, 5)];
        var ensemble = new Ensemble(Planted.NoisyCopies(Truth, 4, 0.1, random));
        BaselineResult result = Baseline.Run(
            BaselineMethod.LancichinettiFortunato, ensemble, new BaselineOptions { Runs = runs, MaxRounds = 3 });
        Assert.Equal((3, false), (result.Rounds, result.Converged));
        Assert.Contains("did not converge", result.Note, StringComparison.Ordinal);
    }

    [Fact]
    public void LfDropsLightPairsUnlessTheyAreAllThatAVertexHas()
    {
        int[][] labels = [[0, 0, 0, 1, 2], [0, 0, 1, 1, 2], [0, 0, 1, 1, 2], [0, 0, 1, 2, 2]];
        Graph graph = LancichinettiFortunato.ConsensusGraph(
            new Ensemble(labels.Select(row => Partition.FromLabels(row))), new Parallelism(1));
        Assert.Equal([(0, 1), (2, 3), (3, 4)], Planted.Edges(graph));
        Assert.Equal(
            [1, 0.5f, 0.25f], [graph.EarlierWeights(1)[0], graph.EarlierWeights(3)[0], graph.EarlierWeights(4)[0]]);
    }

    [Fact]
    public void BestInputHasTheLeastDistanceToTheOthers() => Instances.Check(40, 50, (instance, _) =>
    {
        Ensemble ensemble = instance.Ensemble();
        BaselineResult result = Run(BaselineMethod.BestInput, ensemble);
        Assert.Equal(ensemble.Partitions.Min(instance.TotalDistance), instance.TotalDistance(result.Partition));
        Assert.Equal(Partition.FromLabels(instance.Inputs[result.ChosenInput!.Value]), result.Partition);
    });

    [Fact]
    public void NoMethodDependsOnThreadsOrInputOrder()
    {
        Partition[] inputs = Planted.NoisyCopies(Truth, 6, 0.5, random);
        Assert.All(Enum.GetValues<BaselineMethod>(), method => Assert.Equal(
            Baseline.Run(method, new Ensemble(inputs), new BaselineOptions { Threads = 1 }).Partition,
            Baseline.Run(method, new Ensemble(Enumerable.Reverse(inputs)), new BaselineOptions { Threads = 3 })
                .Partition));
    }

    [Fact]
    public void QuadraticMethodsRefuseALargeInputWithItsSize()
    {
        var ensemble = new Ensemble([Planted.Blocks(100_000, 50_000), Planted.Blocks(100_000, 25_000)]);
        var options = new BaselineOptions { MemoryLimit = 1_000_000_000 };
        string Refusal(BaselineMethod method) =>
            Assert.Throws<InputTooLargeException>(() => Baseline.Run(method, ensemble, options)).Message;
        Assert.Contains("40.0 GB", Refusal(BaselineMethod.Boem), StringComparison.Ordinal);
        Assert.Contains("101.2", Refusal(BaselineMethod.LancichinettiFortunato), StringComparison.Ordinal);
    }

    private static BaselineResult Run(BaselineMethod method, Ensemble ensemble) =>
        Baseline.Run(method, ensemble, new BaselineOptions());
}
