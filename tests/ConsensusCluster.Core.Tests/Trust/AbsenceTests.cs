namespace ConsensusCluster.Core.Tests;

public sealed class AbsenceTests
{
    private const int Absent = -1;

    [Fact]
    public void APartialPartitionRemembersWhoIsAbsent()
    {
        var partial = Partition.FromPartialLabels([7, Absent, 7, 3, -5]);

        Assert.Equal([false, true, false, false, true], Enumerable.Range(0, 5).Select(partial.IsAbsent));
        Assert.Equal((2, 4), (partial.AbsentCount, partial.CommunityCount));
        Assert.Equal([0, 1, 0, 2, 3], partial.Labels.ToArray());
        Assert.Equal([2, 1, 1, 1], partial.Sizes.ToArray());
        Assert.Equal(partial, Partition.FromPartialLabels(partial.ToPartialLabels()));
        Assert.NotEqual(partial, Partition.FromPartialLabels([7, 1, 7, Absent, Absent]));
        Assert.NotEqual(partial, partial.WithAbsentAlone());
        Assert.Equal(Partition.FromLabels([7, Absent, 7, 3, -5]), partial.WithAbsentAlone());
    }

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public void HalfSamplesOfClearGroupsGiveThoseGroups(bool withGraph)
    {
        int[] groups = [.. Enumerable.Range(0, 400).Select(vertex => vertex % 8)];
        (int, int)[] edges = [.. Enumerable.Range(0, 400).SelectMany(v => new[] { (v, (v + 8) % 400), (v, v / 2) })];
        Instance instance = new Instance(400, edges, [.. Enumerable.Repeat(groups, 40)]).Subsampled(new Random(1), 0.5);
        ConsensusResult result = Consensus.Find(withGraph ? instance.Graph() : null, instance.Ensemble());

        Assert.Equal(Partition.FromLabels(groups), result.Partition);
        Assert.Equal(0, result.TotalDistance);
    }

    [Fact]
    public void AVertexThatNoInputSawStaysAloneWithoutAConfidence()
    {
        var instance = new Instance(4, [(0, 1), (1, 2), (2, 3)], [[0, 0, 0, Absent], [0, 0, Absent, Absent]]);
        Partition consensus = Consensus.Find(instance.Graph(), instance.Ensemble()).Partition;
        var assessment = new Assessment(instance.Ensemble(), consensus);

        Assert.Equal(Partition.FromLabels([0, 0, 0, 1]), consensus);
        Assert.Equal(1, instance.Ensemble().UnseenCount);
        Assert.Equal([1, 1, 1, double.NaN], instance.Vertices.Select(assessment.Confidence));
        Assert.Equal([1, double.NaN], assessment.Stability.ToArray());
    }

    [Fact]
    public void TwinsThatRepelEachOtherCanStillJoinAThird()
    {
        // Three inputs of five part 0 from 1, but did not see 2, which the other two join with both.
        int[] apart = [0, 1, Absent], together = [0, 0, 0];
        var instance = new Instance(3, [], [apart, apart, apart, together, together]);
        Assert.Equal(Partition.FromLabels(together), Consensus.Find(null, instance.Ensemble()).Partition);
    }

    [Fact]
    public void TheOrderOfTheInputsDoesNotMatter() => Instances.Check(100, 30, (instance, random) =>
    {
        int[][] shuffled = [.. instance.Inputs];
        random.Shuffle(shuffled);
        Assert.Equal(
            Consensus.Find(null, instance.Ensemble()).Partition,
            Consensus.Find(null, (instance with { Inputs = shuffled }).Ensemble()).Partition);
    });

    [Fact]
    public void DistancesAreThoseOfTheVerticesThatBothSaw() => Instances.Check(200, 40, (instance, _) =>
    {
        (int[] a, int[] b) = (instance.Inputs[0], instance.Inputs[1]);
        int[] both = [.. instance.Vertices.Where(vertex => a[vertex] >= 0 && b[vertex] >= 0)];
        PartitionDistances actual = PartitionDistances.Table(instance.Ensemble())[0][1];
        PartitionDistances expected = both.Length < 2 && both.Length < instance.VertexCount
            ? new PartitionDistances(0, double.NaN, 0, double.NaN, double.NaN, double.NaN)
            : PartitionDistances.Between(
                Partition.FromLabels(Sequence.Gather(a, both)), Partition.FromLabels(Sequence.Gather(b, both)));

        Assert.Equal((expected.Mirkin, expected.SplitJoin), (actual.Mirkin, actual.SplitJoin));
        Assert.Equal(expected.RandDistance, actual.RandDistance, 1e-12);
        Assert.Equal(expected.VariationOfInformation, actual.VariationOfInformation, 1e-12);
        Assert.Equal(expected.AdjustedRand, actual.AdjustedRand, 1e-12);
        Assert.Equal(expected.NormalizedMutualInformation, actual.NormalizedMutualInformation, 1e-12);
        Assert.Equal(
            both.Length < 2 && both.Length < instance.VertexCount ? 1 : expected.SplitJoin / (2.0 * both.Length),
            InputGroups.Of(instance.Ensemble()).Distance(0, 1));
    }, inputCount: 3);

    [Fact]
    public void HalvesAreComparedOnTheVerticesThatBothSaw()
    {
        int[] groups = [.. Enumerable.Range(0, 200).Select(vertex => vertex % 4)];
        Instance instance = new Instance(200, [], [.. Enumerable.Repeat(groups, 4)]).Subsampled(new Random(1), 0.3);
        List<HalvesAgreement> halves =
            SplitHalves.Compare(instance.Ensemble(), set => Consensus.Find(null, new Ensemble(set)).Partition);
        Assert.Equal([new HalvesAgreement(1, 1, 1), new HalvesAgreement(2, 1, 1)], halves);
    }
}
