using CsCheck;

namespace ConsensusCluster.Core.Tests;

public class PartitionDistancesTests
{
    [Fact]
    public void ATableFollowsTheDefinitions() => Gen.Select(Gen.Int[2, 39], Property.Seeds).Check(200, recipe =>
    {
        (int vertices, int seed) = recipe;
        var random = new Random(seed);
        Partition[] inputs = [.. Enumerable.Range(0, 3).Select(_ => Planted.Arbitrary(vertices, random))];
        PartitionDistances[][] table = PartitionDistances.Table(new Ensemble(inputs), new Parallelism(2));
        foreach ((int a, int b) in Planted.Pairs(3).Where(pair => !inputs[pair.U].Equals(inputs[pair.V])))
        {
            PartitionDistances expected = ByDefinition(inputs[a], inputs[b]);
            AssertClose(expected, table[a][b]);
            AssertClose(expected, table[b][a]);
            AssertClose(expected, PartitionDistances.Between(inputs[a], inputs[b]));
        }
    });

    [Theory]
    [InlineData(0, 1)]
    [InlineData(1, 1)]
    [InlineData(9, 1)]
    [InlineData(9, 3)]
    [InlineData(9, 9)]
    public void EqualPartitionsAreAlikeEvenWhereTheFormulasDivideByZero(int vertices, int size) =>
        Assert.Equal(new PartitionDistances(0, 0, 0, 0, 1, 1),
            PartitionDistances.Between(Planted.Blocks(vertices, size), Planted.Blocks(vertices, size)));

    [Fact]
    public void PairsPassThirtyTwoBitsAndLabelsSixteen()
    {
        const long Vertices = 200_000;
        PartitionDistances distances =
            PartitionDistances.Between(Planted.Blocks((int)Vertices, 2), Planted.Blocks((int)Vertices, (int)Vertices));
        Assert.Equal((Vertices * (Vertices - 1) / 2) - (Vertices / 2), distances.Mirkin);
        Assert.Equal(Vertices - 2, distances.SplitJoin);
        Assert.Equal(Math.Log(Vertices / 2), distances.VariationOfInformation, 1e-9);
    }

    [Fact]
    public void RefusesPartitionsOfDifferentVertices() =>
        Assert.Throws<ArgumentException>(() => PartitionDistances.Between(Planted.Blocks(4, 2), Planted.Blocks(6, 2)));

    private static void AssertClose(PartitionDistances expected, PartitionDistances actual)
    {
        Assert.Equal((expected.Mirkin, expected.SplitJoin), (actual.Mirkin, actual.SplitJoin));
        Assert.Equal(expected.RandDistance, actual.RandDistance, 1e-12);
        Assert.Equal(expected.VariationOfInformation, actual.VariationOfInformation, 1e-12);
        Assert.Equal(expected.AdjustedRand, actual.AdjustedRand, 1e-12);
        Assert.Equal(expected.NormalizedMutualInformation, actual.NormalizedMutualInformation, 1e-12);
    }

    private static PartitionDistances ByDefinition(Partition a, Partition b)
    {
        int n = a.VertexCount;
        (bool A, bool B)[] pairs =
            [.. Planted.Pairs(n).Select(pair => (a[pair.U] == a[pair.V], b[pair.U] == b[pair.V]))];
        int mirkin = pairs.Count(pair => pair.A != pair.B);
        double inA = pairs.Count(pair => pair.A), inB = pairs.Count(pair => pair.B), chance = inA * inB / pairs.Length;

        KeyValuePair<(int A, int B), int>[] cells =
            [.. Enumerable.Range(0, n).CountBy(vertex => (a[vertex], b[vertex]))];
        int matched = cells.GroupBy(cell => cell.Key.A).Concat(cells.GroupBy(cell => cell.Key.B))
            .Sum(line => line.Max(cell => cell.Value));
        double Entropy(IEnumerable<int> sizes) => -sizes.Sum(size => (double)size / n * Math.Log((double)size / n));
        double entropies = Entropy(a.Sizes.ToArray()) + Entropy(b.Sizes.ToArray()), mutual =
            entropies - Entropy(cells.Select(cell => cell.Value));

        return new PartitionDistances(
            mirkin,
            (double)mirkin / pairs.Length,
            (2 * n) - matched,
            entropies - (2 * mutual),
            (pairs.Count(pair => pair.A && pair.B) - chance) / (((inA + inB) / 2) - chance),
            2 * mutual / entropies);
    }
}
