using CsCheck;

namespace ConsensusCluster.Core.Tests;

public class EvidenceTests
{
    private const string Seed = "0N0XIzNsQ0O2";

    [Fact]
    public void ThePortableLogarithmIsTheSystemsButForTheLastBits() => Gen.Double[-200, 200].Select(Math.Exp).Sample(
        x => Assert.Equal(Math.Log(x), PortableMath.Log(x), 1e-15 * Math.Max(1, Math.Abs(Math.Log(x)))),
        seed: Seed,
        iter: 2000);

    [Fact]
    public void TheEvidenceIsThePlainFormulas() => Gen.Select(Gen.Int[2, 5], Gen.Int[8, 14], Gen.Int[0, 999]).Sample(
        (blocks, size, seed) =>
        {
            var random = new Random(seed);
            int vertices = blocks * size;
            (int, int)[] edges =
            [
                .. Planted.Pairs(vertices).Where(pair =>
                    Math.Abs(pair.Item1 - pair.Item2) == 1
                        || random.NextDouble() < (pair.Item1 / size == pair.Item2 / size ? 0.9 : 0.03)),
            ];
            Partition partition = Planted.Blocks(vertices, size);
            double expected = PlainSaving(edges, partition);

            Assert.Equal(
                expected < 3 ? 0 : expected, new Evidence(Graph.FromEdges(vertices, edges)).Of(partition), 1e-6);
        },
        seed: Seed);

    [Theory]
    [InlineData(2, 3, 6, 1000, 900, 4, 1, 1)]
    [InlineData(3, 1, 1, 1000, 900, 10, 1)]
    [InlineData(4, 1, 1, 3, 2, 2, 2, 1)]
    [InlineData(0, 3, 3, 1, 1, 1)]
    public void FragmentsAreSmallBesideBothTheUsualCommunityAndTheGraph(
        int main, int fragments, int held, params int[] sizes)
    {
        int[] labels = [.. sizes.SelectMany((size, community) => Enumerable.Repeat(community, size))];
        Assert.Equal(new Fragments(main, fragments, held), Fragments.Of(Partition.FromLabels(labels)));
    }

    private static double PlainSaving((int U, int V)[] edges, Partition partition)
    {
        int n = partition.VertexCount, m = edges.Length, count = partition.CommunityCount, inside = 0;
        double saving = 0, squares = 0;
        for (int c = 0; c < count; c++)
        {
            int within = edges.Count(edge => partition[edge.U] == c && partition[edge.V] == c);
            double degree = edges.Count(edge => partition[edge.U] == c) + edges.Count(edge => partition[edge.V] == c);
            saving += (within * Math.Log(4.0 * m * within / (degree * degree))) + LogFactorial(partition.Sizes[c]);
            (inside, squares) = (inside + within, squares + (degree * degree));
        }

        saving += (m - inside) * Math.Log(2.0 * (m - inside) / ((2 * m) - (squares / (2 * m))));
        return saving - LogFactorial(n) - LogBinomial(n - 1, count - 1) - LogBinomial(count + inside - 1, inside);

        static double LogFactorial(int x) => Enumerable.Range(1, x).Sum(factor => Math.Log(factor));

        static double LogBinomial(int x, int k) => LogFactorial(x) - LogFactorial(k) - LogFactorial(x - k);
    }
}
