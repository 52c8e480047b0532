namespace ConsensusCluster.Core.Tests;

public sealed class MergeBoundTests
{
    [Fact]
    public void NoMergeThatGainsIsRuledOut() => Instances.Check(300, 40, (instance, random) =>
    {
        decimal share = random.GetItems([0.1m, 0.333m, 0.5m, 0.8m], 1)[0];
        int[] labels = Partition.FromLabels(instance.Inputs[0]).Labels.ToArray();
        MergeBound bound = BoundOf(instance, labels, share);

        var gaining = instance.Pairs.Where(pair => labels[pair.U] != labels[pair.V])
            .GroupBy(pair => (Math.Min(labels[pair.U], labels[pair.V]), Math.Max(labels[pair.U], labels[pair.V])))
            .Where(pairs => pairs.Sum(pair =>
                instance.Joining(pair.U, pair.V) - (share * instance.Judging(pair.U, pair.V))) > 0);
        Assert.All(gaining, pairs => Assert.True(bound.MayGain(pairs.Key.Item1, pairs.Key.Item2)));
    });

    [Fact]
    public void TightCommunitiesThatMostInputsPartAreRuledOut()
    {
        int[] apart = [0, 0, 1, 1, 2, 2], joined = [0, 0, 0, 0, 2, 2];

        MergeBound bound = BoundOf(new Instance(6, [], [apart, joined, joined]), apart, 0.5m);

        Assert.Equal((true, false, false), (bound.MayGain(0, 1), bound.MayGain(0, 2), bound.MayGain(1, 2)));
    }

    private static MergeBound BoundOf(Instance instance, int[] labels, decimal share)
    {
        SignatureIndex index = instance.Ensemble().Signatures;
        var vertices = new WeightedVertices(index.Table, index.OfVertex, [.. labels.Select(_ => 1)]);
        return new MergeBound(
            new Communities(vertices, labels), Objective.For(share, instance.Inputs.Length), new Parallelism(1));
    }
}
