namespace ConsensusCluster.Core.Tests;

public class BridgeTests
{
    private const int Rows = 20, Each = 9;

    // Rows of nine pieces. Each piece's nearest are in its own row, as are those of counts with a zero.
    private static readonly PointSet Places =
        Cells.Of(Rows * Each, 2, (piece, feature) => feature == 0 ? piece % Each : Math.Pow(1.5, piece / Each) * 20);

    [Fact]
    public void PiecesThatAreComponentsOfTheirOwnAreAllBridged()
    {
        List<(int First, int Second)> bridges = Find(linkedTo: piece => piece);

        var reached = new DisjointSets(Places.Count);
        bridges.ForEach(bridge => reached.Join(bridge.First, bridge.Second));
        Assert.Single(reached.Labels().Distinct());
    }

    [Fact]
    public void WholeComponentsThatLieApartGetNoBridge() => Assert.Empty(Find(linkedTo: piece => piece / Each * Each));

    private static List<(int, int)> Find(Func<int, int> linkedTo)
    {
        int[] all = Sequence.UpTo(Places.Count);
        var weights = new CommunityWeights(
            all.Length, Array.ConvertAll(all, piece => new CommunityLink(piece, linkedTo(piece), 1, 1)));
        return Bridges.Of(Places, new Pieces(Partition.FromLabels(all), all), weights, CancellationToken.None);
    }
}
