namespace ConsensusCluster.Core.Tests;

public sealed class HardShapeTests
{
    [Theory]
    [InlineData("path", 1)]
    [InlineData("path", 7)]
    [InlineData("grid", 1)]
    [InlineData("grid", 7)]
    [InlineData("star", 1)]
    [InlineData("star", 7)]
    public void OneCommunityFormsInFewRounds(string shape, int stripes)
    {
        Instance instance = shape switch
        {
            "path" => HardShapes.Path(90_000, stripes),
            "grid" => HardShapes.Grid(300, stripes),
            _ => HardShapes.Star(90_000, stripes),
        };

        ConsensusResult result = Consensus.Find(instance.Graph(), instance.Ensemble());

        Assert.Equal(1, result.Partition.CommunityCount);
        Assert.InRange(result.Rounds, 1, 30);
    }

    [Fact]
    public void TotalDistanceHoldsPast32Bits()
    {
        const int N = 200_000;
        Instance instance = HardShapes.Path(N, stripes: N);
        Assert.Equal(N * (N - 1L) / 2, Consensus.Find(instance.Graph(), instance.Ensemble()).TotalDistance);
    }
}
