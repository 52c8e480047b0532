namespace ConsensusCluster.Core.Tests;

public class InputGroupsTests
{
    private readonly Random random = new(1);

    [Fact]
    public void TwoPlantedModesAreTwoGroups()
    {
        var ensemble = new Ensemble(TwoModes(600, 8));
        Assert.Equal([[0, 1, 2, 3, 4, 5, 6, 7], [8, 9, 10, 11, 12, 13, 14, 15]],
            InputGroups.Of(ensemble).Auto().Groups.OrderBy(group => group[0]));
    }

    [Fact]
    public void AnOutlierIsSetApart()
    {
        var ensemble =
            new Ensemble([Planted.Blocks(600, 1), .. Planted.NoisyCopies(Planted.Blocks(600, 30), 6, 0.05, random)]);
        Assert.Equal([[1, 2, 3, 4, 5, 6], [0]], InputGroups.Of(ensemble).Auto().Groups);
    }

    [Fact]
    public void EquallyAlikeRunsStayTogetherThoughTheSweepShattersThem()
    {
        InputGroups groups =
            InputGroups.Of(new Ensemble(Planted.NoisyCopies(Planted.Blocks(6000, 300), 16, 0.07, random)));
        Assert.Equal(16, groups.Sweep().First(grouping => grouping.Groups.Count > 1).Groups.Count);
        Assert.Single(groups.Auto().Groups);
    }

    [Fact]
    public void APairExactlyAtTheThresholdIsLinkedAndLinksChain()
    {
        InputGroups groups = InputGroups.Of(
            new Ensemble(Enumerable.Range(0, 3).Select(step => Planted.Labelled(20, v => v < 7 + (3 * step) ? 0 : 1))));
        Assert.Equal(0.15, groups.Distance(0, 1));
        Assert.Equal(0.3, groups.Distance(2, 0));
        Assert.Single(groups.Sweep().Single(grouping => grouping.Threshold == 0.15).Groups);
        Assert.Equal(3, groups.At(0.149).Groups.Count);
    }

    [Fact]
    public void EqualGroupsComeInAnOrderThatTheInputOrderCannotChange()
    {
        Partition[] inputs = TwoModes(600, 4);
        HashSet<Partition> First() =>
            [.. InputGroups.Of(new Ensemble(inputs)).Auto().Groups[0].Select(input => inputs[input])];
        HashSet<Partition> expected = First();
        Array.Reverse(inputs);
        Assert.Equal(expected, First());
    }

    [Theory]
    [InlineData(600, 8)]
    [InlineData(12_000, 40)]
    public void TheHintTellsModesFromNoiseWithOrWithoutSampling(int vertices, int copies)
    {
        Assert.True(GroupHint.SeemsDivided(new Ensemble(TwoModes(vertices, copies))));
        Assert.False(GroupHint.SeemsDivided(
            new Ensemble(Planted.NoisyCopies(Planted.Blocks(vertices, vertices / 20), 2 * copies, 0.05, random))));
    }

    [Theory]
    [InlineData(0.12, false)]
    [InlineData(0.5, true)]
    public void TheHintMentionsALoneInputOnlyIfItIsFarOff(double noise, bool expected)
    {
        Partition centre = Planted.Blocks(2000, 100);
        var ensemble =
            new Ensemble([Planted.Noisy(centre, noise, random), .. Planted.NoisyCopies(centre, 9, 0.01, random)]);
        Assert.Equal(2, InputGroups.Of(ensemble).Auto().Groups.Count);
        Assert.Equal(expected, GroupHint.SeemsDivided(ensemble));
    }

    private Partition[] TwoModes(int vertices, int copies) =>
    [
        .. Planted.NoisyCopies(Planted.Blocks(vertices, vertices / 20), copies, 0.05, random),
        .. Planted.NoisyCopies(Planted.Labelled(vertices, vertex => vertex % 20), copies, 0.05, random),
    ];
}
